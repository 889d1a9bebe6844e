using CBalance, LinearAlgebra, SparseArrays, Test

const SQUARE = [1.0 200 0 3; 0 2 50 0; 0.01 0 0 7; 4 0.5 0 0]
const WIDE = [1.0 2 0; 4 5 60]
const TYPES = (Float32, Float64, ComplexF32, ComplexF64)

row_sums(B::AbstractMatrix) = vec(sum(abs.(Matrix(B)); dims = 2))
col_sums(B::AbstractMatrix) = vec(sum(abs.(Matrix(B)); dims = 1))
typed(T::Type, A::Matrix) = Matrix{T}(T <: Complex ? A * cis(1.0) : A)
forms(A::Matrix{T}) where {T} = (A, sparse(A), SparseMatrixCSC{T,Int32}(sparse(A)))

"The exception that `f()` throws, or `missing`."
function thrown(f::Function)
    try
        f()
    catch exception
        return exception
    end
    return missing
end

include("arrays.jl")

@testset "CBalance" begin
    @testset "balance $T" for T in TYPES
        for A in forms(typed(T, SQUARE)), solve in (balance, ipm_balance)
            F = solve(A; tol = 1e-10)
            expected = Matrix(A) .* exp.(F.logd' .- F.logd)
            @test F.report.converged
            @test row_sums(expected) ≈ col_sums(expected) rtol = 1e-6
            @test typeof(apply(F, A)) == typeof(A)
            @test Matrix(apply(F, A)) ≈ expected
        end
    end

    @testset "scale $T" for T in TYPES
        for A in forms(typed(T, WIDE)), solve in (scale, ipm_scale)
            F = solve(A, [2, 4], [1, 2, 3]; tol = 1e-10)
            expected = Matrix(A) .* exp.(F.logx .+ F.logy')
            @test row_sums(expected) ≈ [2, 4] rtol = 1e-6
            @test col_sums(expected) ≈ [1, 2, 3] rtol = 1e-6
            @test Matrix(apply(F, A)) ≈ expected
        end
    end

    @testset "flow $T" for T in (Float32, Float64)
        demand = [3, -1, 2, -4]
        for A in forms(typed(T, SQUARE))
            F = flow(A, demand; tol = 1e-12)
            expected = Matrix(A) .* exp.(F.x .- F.x')
            @test row_sums(expected) - col_sums(expected) ≈ demand rtol = 1e-6
            @test Matrix(apply(F, A)) ≈ expected
        end
    end

    @testset "eigenvalues $T" for T in TYPES
        A = typed(T, SQUARE)
        E = geev(A; left = true)
        @test A == typed(T, SQUARE)
        @test A * E.vectors ≈ E.vectors * Diagonal(E.values)
        @test E.left' * A ≈ Diagonal(E.values) * E.left'
        @test geev(sparse(A); right = false).values == E.values

        B = copy(A)
        ilo, ihi, d = gebal!('S', B)
        @test (ilo, ihi) == (1, 4)
        @test B == A .* d' ./ d
        @test B != A
    end

    @testset "error bound $T" for T in TYPES
        n = 20
        chain = Matrix{T}(diagm(-1 => fill(4.0, n - 1), 1 => fill(0.25, n - 1)))
        truth = [2 * cospi(k / (n + 1)) for k in n:-1:1]
        E = geev(chain; measure_error = true)
        @test maximum(abs.(sort(E.values; by = real) - truth)) <= E.value_error * maximum(truth)
        @test E.value_error < 1000 * eps(real(T))
        w, vr, vl, report = E
        @test w === E.values && vr === E.vectors && vl === E.left && report === E.report

        # A symmetric matrix is balanced already, so the library needs no bound.
        @test isnan(geev(T[2 1; 1 2]).value_error)
        @test isnan(balance(chain).report.statistics[:value_error])
    end

    @testset "a rotated Jordan block" begin
        H = Matrix{Float64}(I, 32, 32) .- 1 / 16
        E = geev(H * diagm(0 => ones(32), 1 => ones(31)) * H; measure_error = true)
        @test E.report.converged
        @test E.value_error > 0.1
        @test occursin("no diagonal similarity", E.report.message)
    end

    @testset "storage" begin
        S = sparse(SQUARE)
        @test CBalance.compressed(S) === S
        @test balance(S').logd ≈ balance(Matrix(SQUARE')).logd
        @test balance([0 4; 1 0]).logd ≈ balance(sparse([0 4; 1 0])).logd
        logs = log.(WIDE)
        @test apply(scale(logs; log_input = true, tol = 1e-12), logs) ≈
              apply(scale(WIDE; tol = 1e-12), WIDE)

        expected = apply(balance(S), S)
        push!(S.rowval, 0)
        push!(S.nzval, NaN)
        @test apply(balance(S), S) == expected
        empty!(S.nzval)
        @test_throws ArgumentError balance(S)
    end

    @testset "handle" begin
        h = Handle(tol = 1e-10, method = :newton)
        F = balance(SQUARE; handle = h)
        G = balance(SQUARE; handle = h, start = F.logd, tol = 1e-3)
        @test G.report.statistics[:analysis_reused] == 1
        @test G.report.statistics[:newton_steps] == 0
        @test CBalance.get_number(h, :tol) == 1e-10
        @test CBalance.indices(h, :row_blocks) == [1, 1, 1, 1]

        fits = [scale(WIDE, [2, 4], c; handle = h) for c in ([1, 2, 3], [1, 2, 3], [1, 1.5, 3.5])]
        @test [fit.report.statistics[:analysis_reused] for fit in fits] == [0, 1, 0]

        # Julia's own SuiteSparse may be the one that serves the library.
        @test balance(SQUARE; handle = h, solver = :cholmod).logd ≈ F.logd
        close(h)
        close(h)
        @test !isopen(h)
        @test_throws ArgumentError balance(SQUARE; handle = h)
    end

    @testset "failures" begin
        @test_throws DimensionMismatch balance(WIDE)
        @test_throws DimensionMismatch scale(WIDE, [1, 1, 1], [1, 2])
        @test_throws DimensionMismatch apply(balance(SQUARE), ones(2, 2))
        @test_throws ArgumentError balance([1 NaN; 1 1])
        @test_throws ArgumentError balance(SQUARE; tolerance = 1)
        @test_throws ArgumentError scale(WIDE; layout = :csr)

        F = @test_logs (:warn,) balance(SQUARE; method = :sweeps, max_steps = 1)
        @test !F.report.converged

        failure = thrown(() -> scale(WIDE, [5, 1], [1, 2, 3]))
        @test failure isa InfeasibleError
        @test (failure.rows, failure.cols) in (([1], [1, 2]), ([2], [3]))
        @test abs(failure.deficit) ≈ 2
        @test !isempty(failure.message)
        @test occursin("NaN", thrown(() -> balance([1 NaN; 1 1])).msg)
        @test !isempty(F.report.message)
    end

    include("structure.jl")
    include("dense.jl")
    include("progress.jl")
    include("eigen.jl")
    include("interface.jl")
    include("labels.jl")
    include("signed.jl")
    include("soft.jl")
    include("max_norm.jl")
    include("pencil.jl")
end
