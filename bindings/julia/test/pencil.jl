@testset "ggbal" begin
    # Row 2 and column 3 each isolate an eigenvalue.
    A0 = [1.0 2 0 3 1; 0 0 0 4 0; 2 1 5 1 3; 3 1 0 2 7; 1 4 0 1 2]
    B0 = [2.0 0 0 1 0; 0 0 0 1 0; 0 1 2 0 0; 0 3 0 0 1; 1 0 0 0 4]
    disguise = 2.0 .^ ([20, -5, 0, -18, 3] .+ [0, 15, -7, 2, -12]')
    A, B = A0 .* disguise, B0 .* disguise
    for T in TYPES, job in (T == Float64 ? "BPSN" : "B")
        a, b = typed(T, A), typed(T, B)
        P = ggbal(a, b; job = job)
        X, Y = (ggbak(P, Matrix{T}(I, 5, 5); side = side) for side in (:left, :right))
        @test P.A isa Matrix{T} && Tuple(P) == (X' * a * Y, X' * b * Y)
        @test (P.ilo, P.ihi) == (job in "BP" ? (2, 4) : (1, 5))
        norms = row_sums((abs2.(P.A) + abs2.(P.B))[P.ilo:P.ihi, P.ilo:P.ihi])
        @test job in "PN" || maximum(norms) < 256 * minimum(norms)
    end

    P = ggbal(sparse(A), B)
    values, vectors = eigen(P.A, P.B)
    V = ggbak(P, vectors)
    @test all(minimum(abs.(values .- λ)) < 1e-10 for λ in eigvals(A0, B0))
    @test A * V ≈ B * V * Diagonal(values)
    @test ggbak(P, vectors[:, 2]) == V[:, 2]
    @test startswith(plain(P), "Balanced pencil of order 5, with ilo = 2 and ihi = 4")
    @test repr(P) == "BalancedPencil(order 5, block 2:4)"

    names, p = string.('a':'e'), [2, 3, 1, 5, 4]
    @test ggbal(Named(A, (names, names)), Named(B[p, :], (names[p], names))).B == P.B
    @test eltype(ggbal([1 2; 3 4], [im 0; 0 1]).A) == ComplexF64
    @test isempty(ggbak(ggbal(zeros(0, 0), zeros(0, 0)), zeros(0, 0)))
    @test_throws DimensionMismatch ggbal(A, B[1:4, :])
    @test_throws DimensionMismatch ggbak(P, ones(4))
    @test refused(() -> ggbal(A, B; job = 'X'), "job")
    @test refused(() -> ggbal(A, B * NaN), "(b)")
end
