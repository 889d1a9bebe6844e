# Eigenvalues with the conventions of LinearAlgebra. These functions are the package's own, and are
# not exported, so that LinearAlgebra's keep their meaning.

"""
    CBalance.Eigensystem

The result of [`CBalance.eigen`](@ref): `values`, `vectors` as columns, `value_error` as in
[`geev`](@ref), and a [`report`](@ref CBalance.Report). It destructures as `values, vectors = E`,
and `LinearAlgebra.Eigen(E)` converts it.
"""
struct Eigensystem{V<:Number,T<:Number}
    values::Vector{V}
    vectors::Matrix{T}
    value_error::Float64
    report::Report
end

Base.iterate(E::Eigensystem, state::Int = 1) = iterate((E.values, E.vectors), state)
Base.length(::Eigensystem)::Int = 2
LinearAlgebra.Eigen(E::Eigensystem) = LinearAlgebra.Eigen(E.values, E.vectors)

const SortKey = Union{Function,Nothing}

real_then_imaginary(λ::Number)::Tuple{Real,Real} = reim(λ)

function sorted(E::Eigensystem, sortby::SortKey)::Eigensystem
    sortby === nothing && return E
    p = sortperm(E.values; by = sortby)
    vectors = isempty(E.vectors) ? E.vectors : E.vectors[:, p]
    return Eigensystem(E.values[p], vectors, E.value_error, E.report)
end

# With orthonormal vectors, the residual's norm bounds the error of every eigenvalue. The second
# term allows for the rounding of the residual itself.
function hermitian_error(A::Matrix, values::Vector{R}, vectors::Matrix)::Float64 where {R<:Real}
    largest = norm(values, Inf)
    largest == 0 && return 0.0
    return norm(A * vectors - vectors * Diagonal(values)) / largest + length(values) * eps(R)
end

# A Hermitian matrix is balanced already, and only a Hermitian solver promises real eigenvalues and
# orthonormal vectors.
function hermitian_eigensystem(h::Handle, A::Matrix, with_vectors::Bool)::Eigensystem
    statistics = Dict(name => NaN for name in library_names("statistic"))
    if with_vectors
        values, vectors = LinearAlgebra.eigen(Hermitian(A))
        if get_number(h, :measure_error) != 0
            statistics[:value_error] = hermitian_error(A, values, vectors)
        end
    else
        values, vectors = LinearAlgebra.eigvals(Hermitian(A)), similar(A, order(A), 0)
    end
    report = Report(true, "the matrix is Hermitian, and needs no balancing", statistics)
    return Eigensystem(values, vectors, statistics[:value_error], report)
end

function eigensystem(A, with_vectors::Bool; sortby::SortKey = real_then_imaginary,
                     form::Symbol = :auto, handle::OptionalHandle = nothing, progress = nothing,
                     options...)::Eigensystem
    M = dense(read_table(A; form = form, square = true).matrix)
    E = with_options(handle, options) do h
        !isempty(M) && ishermitian(M) && all(isfinite, M) &&
            return hermitian_eigensystem(h, M, with_vectors)
        G = geev(M; right = with_vectors, handle = h, progress = progress)
        return Eigensystem(G.values, G.vectors, G.value_error, G.report)
    end
    return sorted(E, sortby)
end

"""
    CBalance.eigen(A; sortby, handle, progress, options...) -> Eigensystem

The eigenvalues and right eigenvectors of `A`, by [`geev`](@ref), with the conventions of
`LinearAlgebra.eigen`. They are sorted by `sortby`, by default `λ -> (real(λ), imag(λ))`, or not at
all if it is `nothing`. They are real if `A` and all its eigenvalues are. A Hermitian matrix goes to
`LinearAlgebra`, and has real eigenvalues and orthonormal vectors.

```julia
values, vectors = CBalance.eigen([0 4; 1 0])  # values ≈ [-2, 2]
```
"""
eigen(A; keywords...)::Eigensystem = eigensystem(A, true; keywords...)

"""
    CBalance.eigvals(A; sortby, handle, progress, options...) -> Vector

The `values` of [`CBalance.eigen`](@ref), without the work for the vectors.
"""
eigvals(A; keywords...)::Vector = eigensystem(A, false; keywords...).values

"""
    CBalance.eigvecs(A; sortby, handle, progress, options...) -> Matrix

The `vectors` of [`CBalance.eigen`](@ref).
"""
eigvecs(A; keywords...)::Matrix = eigen(A; keywords...).vectors
