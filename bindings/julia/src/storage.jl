# Turns arguments into the arrays that the library reads, and checks the lengths that it cannot see.

function scalar_type(::Type{T}) where {T<:Number}
    T <: Scalar && return T
    return T <: Real ? Float64 : ComplexF64
end

"`A` as a `Matrix` of one of the library's types: itself, if it is one."
dense(A::AbstractMatrix) = convert(Matrix{scalar_type(eltype(A))}, A)

"`A` in compressed columns of the library's types: itself, if it is so."
function compressed(A::SparseMatrixCSC{<:Scalar,<:Index})
    # The arrays may be longer than nnz(A), and their owner may have resized them.
    valid = length(A.colptr) > size(A, 2) && A.colptr[1] == 1 &&
            nnz(A) <= min(length(A.rowval), length(A.nzval))
    valid || throw(ArgumentError("the arrays of the sparse matrix do not fit its colptr"))
    return A
end

function compressed(A::AbstractMatrix)
    if issparse(A)
        return convert(SparseMatrixCSC{scalar_type(eltype(A)),Int64}, sparse(A))
    end
    # Zeros stay stored: the values then need no copy, and with log_input a zero is an entry.
    m, n = size(A)
    colptr = Int64[1 + m * j for j in 0:n]
    rowval = repeat(collect(Int64, 1:m), n)
    return SparseMatrixCSC(m, n, colptr, rowval, vec(dense(A)))
end

"The matrix with the pattern of `S = compressed(A)` and the entries `b`, sparse if `A` is."
function with_entries(A::AbstractMatrix, S::SparseMatrixCSC, b::Vector)
    m, n = size(S)
    issparse(A) || return reshape(b, m, n)
    return SparseMatrixCSC(m, n, S.colptr[1:(n + 1)], S.rowval[1:length(b)], b)
end

function order(A::AbstractMatrix)::Int
    m, n = size(A)
    m == n || throw(DimensionMismatch("the matrix is $m by $n, not square"))
    return n
end

"A copy of `v`, which must have `n` entries."
function doubles(v::AbstractVector{<:Real}, n::Int, name::String)::Vector{Float64}
    length(v) == n || throw(DimensionMismatch("$name has $(length(v)) entries, not $n"))
    return collect(Float64, v)
end

const OptionalVector = Union{AbstractVector{<:Real},Nothing}

targets(v::OptionalVector, n::Int, name::String) = v === nothing ? C_NULL : doubles(v, n, name)
initial(v::OptionalVector, n::Int) = v === nothing ? zeros(n) : doubles(v, n, "start")
