ramp(n::Int, offset::Real)::Vector{Float64} = [2 + sin(offset + i) for i in 1:n]
tridiagonal(n::Int)::Tridiagonal = Tridiagonal(ramp(n - 1, 0), ramp(n, 1), ramp(n - 1, 2))

"Matrices of order `n` with O(n) entries, each with the type that `apply` should return."
function thin_matrices(n::Int)::Vector{Pair{AbstractMatrix,Type}}
    d, e, T = ramp(n, 3), ramp(n - 1, 4), tridiagonal(n)
    S = sparse(T)
    Z = S * cis(1.0)
    wrapped = Any[T', transpose(Bidiagonal(d, e, :U)), Symmetric(T), UnitLowerTriangular(T),
                  view(tridiagonal(n + 1), 2:(n + 1), 1:n), Z', transpose(Z), Symmetric(S),
                  Hermitian(Z, :L), UpperTriangular(S), UnitLowerTriangular(S),
                  Adjoint(UnitUpperTriangular(Z)), UpperHessenberg(S), view(S, :, 1:n),
                  view(S', n:-1:1, collect(1:n)), Symmetric(view(S, 1:n, 1:n), :L)]
    bands = Any[Diagonal(d), Bidiagonal(d, e, :U), Bidiagonal(d, e, :L), T]
    # Later versions of Julia transpose a band eagerly.
    kept(A::AbstractMatrix)::Type = A isa CBalance.Band ? typeof(A) : SparseMatrixCSC
    return [[A => kept(A) for A in [bands; wrapped]]; SymTridiagonal(d, e) => Tridiagonal]
end

function scaling(m::Int, n::Int)::CBalance.Scaling
    return CBalance.Scaling(ramp(m, 5), -ramp(n, 6), false, balance(SQUARE).report)
end

"Row `i` of `A` scaled by `F`, near the diagonal."
function scaled_near(F::CBalance.Scaling, A::AbstractMatrix, i::Int)::Vector
    @nospecialize
    return [A[i, j] * exp(F.logx[i] + F.logy[j]) for j in (i - 2):(i + 2)]
end

"`A` read entry by entry, which needs nothing of the package."
function entries(@nospecialize(A::AbstractMatrix))::Matrix
    return eltype(A)[A[i, j] for i in 1:size(A, 1), j in 1:size(A, 2)]
end

@testset "structured matrices agree with dense ones" begin
    Z = SQUARE * cis(1.0)
    full = Any[Z', transpose(Z), UpperTriangular(SQUARE), UnitLowerTriangular(SQUARE), Hermitian(Z),
               UpperHessenberg(SQUARE), view(SQUARE, 2:4, 1:3), [0 4; 1 0]']
    for (A, result) in [thin_matrices(6); [A => Matrix for A in full]]
        M = entries(A)
        F = scaling(size(M)...)
        B = apply(F, A)
        @test B isa result
        @test entries(B) ≈ M .* exp.(F.logx .+ F.logy')
        @test balance(A).logd ≈ balance(M).logd atol = 1e-6
        @test entries(A) == M
    end
    @test apply(scale(Diagonal([4.0])), Diagonal([4.0])) isa Diagonal
    @test apply(scale(sparsevec([2.0, 6])'), sparsevec([2.0, 6])') ≈ [0.5 0.5]
end

@testset "structured matrices are not made dense" begin
    n = 10^5
    F = scaling(n, n)
    for (A, _) in thin_matrices(n)
        @test (@allocated apply(F, A)) < 1000n
        @test [apply(F, A)[n ÷ 2, n ÷ 2 + k] for k in -2:2] ≈ scaled_near(F, A, n ÷ 2)
    end

    T = Tridiagonal(fill(0.01, 10^6 - 1), ramp(10^6, 0), fill(0.02, 10^6 - 1))
    B = apply(scale(T; tol = 1e-2), T)
    @test B isa Tridiagonal
    @test maximum(abs, B.d + [0; B.dl] + [B.du; 0] .- 1) <= 1e-2
end

@testset "transposes are read in place" begin
    M = [2 + sin(i * j) for i in 1:300, j in 1:200]
    for A in (M, sparse(M))
        plain, transposed = [(scale(X); @allocated scale(X)) for X in (A, A')]
        @test transposed < plain + sizeof(M) ÷ 10
        r, c = fill(3.0, 200), fill(2.0, 300)
        B = M' .* (F -> exp.(F.logx .+ F.logy'))(scale(A', r, c))
        @test row_sums(B) ≈ r rtol = 1e-7
        @test col_sums(B) ≈ c rtol = 1e-7
    end
    F = scale(M')
    apply(F, M')
    @test (@allocated apply(F, M')) < 1.7 * sizeof(M)

    demand = [3, -1, 2, -4]
    @test flow(sparse(SQUARE)', demand).x ≈ flow(Matrix(SQUARE'), demand).x
    failure = thrown(() -> scale(WIDE', [1, 2, 3], [5, 1]))
    @test (failure.cols, failure.rows) in (([1], [1, 2]), ([2], [3]))

    h = Handle()
    balance(SQUARE'; handle = h)
    @test balance(SQUARE; handle = h).logd == balance(SQUARE).logd
    balance(SQUARE'; handle = h)
    @test geev(SQUARE; handle = h).vectors == geev(SQUARE).vectors
end

@testset "a zero logarithm is an entry" begin
    T = tridiagonal(5)
    @test apply(scale(T; log_input = true), T) ≈ apply(scale(exp.(Matrix(T))), exp.(Matrix(T)))

    logs = sparse([1, 2, 1, 2], [1, 1, 2, 2], [0.0, 1, 0, 3])
    for A in (logs', view(logs, :, :), Symmetric(logs))
        K = exp.(entries(A))
        @test apply(scale(A; log_input = true, tol = 1e-12), A) ≈ apply(scale(K; tol = 1e-12), K)
    end
end
