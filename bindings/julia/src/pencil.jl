# Balancing of a pencil A - λB, and its inverse for eigenvectors.

"""
    CBalance.BalancedPencil

The result of [`ggbal`](@ref): the balanced `A` and `B`; `ilo`, `ihi`, `lscale` and `rscale`, as
from LAPACK's xGGBAL; and a [`report`](@ref CBalance.Report). It destructures as `A, B = P`.
"""
struct BalancedPencil{T<:Scalar,R<:Real}
    A::Matrix{T}
    B::Matrix{T}
    ilo::Int
    ihi::Int
    lscale::Vector{R}
    rscale::Vector{R}
    report::Report
end

Base.iterate(P::BalancedPencil, state::Int = 1) = iterate((P.A, P.B), state)
Base.length(::BalancedPencil)::Int = 2

"The matrix of `B`, with its rows and columns in the order of those of `A`."
function aligned(B::Table, A::Table)::AbstractMatrix
    n = order(A.matrix)
    size(B.matrix) == (n, n) ||
        throw(DimensionMismatch("B is $(join(size(B.matrix), " by ")), but A is $n by $n"))
    lines(wanted::Labels, given::Labels)::Vector{Int} =
        only_counts(wanted) || only_counts(given) ? (1:n) : pairing(wanted, "A", given, "B")
    return B.matrix[lines(A.rows, B.rows), lines(A.cols, B.cols)]
end

"""
    ggbal(A, B; job = 'B', handle, progress, options...) -> BalancedPencil

Balance the pencil `A - λB` before an eigen-solve, by exchanges and powers of 2. The `job` `'P'`
permutes, `'S'` scales, `'B'` does both and `'N'` neither. `A` and `B` are not changed. If both have
labels, `B` is put in the order of `A`. [`ggbak`](@ref) transforms eigenvectors back.

```julia
P = ggbal(A, B)
values, vectors = eigen(P.A, P.B)
ggbak(P, vectors)  # the eigenvectors of A - λB
```
"""
function ggbal(A, B; job::AbstractChar = 'B', form::Symbol = :auto,
               handle::OptionalHandle = nothing, progress = nothing, options...)::BalancedPencil
    table = read_table(A; form = form)
    pair = (table.matrix, aligned(read_table(B; form = form), table))
    T = scalar_type(promote_type(eltype.(pair)...))
    a, b = Matrix{T}.(pair)
    ilo, ihi = Ref{Int32}(0), Ref{Int32}(0)
    lscale, rscale = zeros(real(T), order(a)), zeros(real(T), order(a))
    report = with_options(handle, options) do h
        conclude(h, supervise(xggbal, h, progress, Cchar(job), a, b, ilo, ihi, lscale, rscale))
    end
    return BalancedPencil(a, b, Int(ilo[]), Int(ihi[]), lscale, rscale, report)
end

"""
    ggbak(P::BalancedPencil, V; side = :right) -> W

The eigenvectors of the pencil that [`ggbal`](@ref) was given, from those of `P.A - λ * P.B`, as
LAPACK's xGGBAK finds them. `V` is a vector or has them as columns, and `side` is `:right` or
`:left`. They are not normalised.
"""
function ggbak(P::BalancedPencil, V::AbstractVecOrMat{<:Number}; side::Symbol = :right)::Array
    side in (:right, :left) || refuse("side must be :right or :left")
    scales, n = side === :right ? P.rscale : P.lscale, order(P.A)
    size(V, 1) == n || throw(DimensionMismatch("V has $(size(V, 1)) rows, not $n"))
    W = Array{promote_type(eltype(V), eltype(scales))}(V)
    W[P.ilo:P.ihi, :] .*= scales[P.ilo:P.ihi]
    for i in [(P.ilo - 1):-1:1; (P.ihi + 1):n]
        k = Int(scales[i])
        W[[i, k], :] = W[[k, i], :]
    end
    return W
end
