@testset "eigen $T" for T in TYPES
    A = typed(T, SQUARE)
    E = CBalance.eigen(A)
    values, vectors = E
    @test values === E.values && vectors === E.vectors
    @test typeof(values) == typeof(eigvals(A))
    @test values ≈ eigvals(A)
    @test A * vectors ≈ vectors * Diagonal(values)
    @test norm.(eachcol(vectors)) ≈ ones(4)
    @test CBalance.eigvals(A) == values
    @test CBalance.eigvecs(A) == vectors

    # As LinearAlgebra does, even for a repeated eigenvalue.
    u = T <: Complex ? T[1, im, 2, -im] : T[1, -1, 2, 3]
    H = u * u' + I
    values, vectors = E = CBalance.eigen(H; measure_error = true)
    @test values isa Vector{real(T)}
    @test vectors' * vectors ≈ I
    truth = [1, 1, 1, 1 + sum(abs2, u)]
    @test maximum(abs, values - truth) / last(truth) <= E.value_error < 100 * eps(real(T))
    @test CBalance.eigvals(H) ≈ truth
end

@testset "eigen's conventions" begin
    @test CBalance.eigvals([0 4; 1 0]) isa Vector{Float64}
    @test CBalance.eigvals([0 -4; 1 0]) ≈ [-2im, 2im]
    @test CBalance.eigvals(SQUARE; sortby = nothing) == geev(SQUARE).values
    values, vectors = CBalance.eigen(SQUARE; sortby = λ -> -abs(λ))
    @test issorted(abs.(values); rev = true)
    @test SQUARE * vectors ≈ vectors * Diagonal(values)
    @test Matrix(Eigen(CBalance.eigen(SQUARE))) ≈ SQUARE
    @test size(CBalance.eigen(zeros(0, 0)).vectors) == (0, 0)
    @test CBalance.eigen(zeros(2, 2); measure_error = true).value_error == 0
    @test_throws DimensionMismatch CBalance.eigen(WIDE)
    @test_throws ArgumentError CBalance.eigen([1 Inf; Inf 1])
    @test_throws ArgumentError CBalance.eigen([2 1; 1 2]; tolerance = 1)

    n = 100
    chain = Tridiagonal(fill(4.0, n - 1), zeros(n), fill(0.25, n - 1))
    E = CBalance.eigen(chain; measure_error = true)
    @test E.values isa Vector{Float64}
    @test maximum(abs, E.values - 2cospi.((n:-1:1) / (n + 1))) <= 2 * E.value_error < 1e-11
end

@testset "geev's named tuple" begin
    E = geev(SQUARE; left = true)
    @test E isa NamedTuple
    @test keys(E) == (:values, :vectors, :left, :report, :value_error)
    @test E[1] === E[:values] && E[4] === E.report
end
