# Turns arguments into the arrays that the library reads, and checks the lengths that it cannot see.

function scalar_type(::Type{T}) where {T<:Number}
    T <: Scalar && return T
    return T <: Real ? Float64 : ComplexF64
end

"`A` as a `Matrix` of one of the library's types: itself, if it is one."
dense(A::AbstractMatrix) = convert(Matrix{scalar_type(eltype(A))}, A)

"`A` in compressed columns of the library's types: itself, if it is so."
function compressed(A::SparseMatrixCSC{<:Scalar,<:Index}, logs::Bool = false)
    # The arrays may be longer than nnz(A), and their owner may have resized them.
    valid = length(A.colptr) > size(A, 2) && A.colptr[1] == 1 &&
            nnz(A) <= min(length(A.rowval), length(A.nzval))
    valid || throw(ArgumentError("the arrays of the sparse matrix do not fit its colptr"))
    return A
end

"""
`A` in compressed columns of the library's types. If it holds `logs`, a zero is an entry, so only a
sparse matrix can leave any out.
"""
function compressed(A::AbstractMatrix, logs::Bool = false)::SparseMatrixCSC
    T = scalar_type(eltype(A))
    wraps_sparse(A) && return convert(SparseMatrixCSC{T,Int64}, sparse_form(A))
    m, n = size(A)
    lower, upper = logs ? (m, n) : bandwidths(A)
    rows(j::Int)::UnitRange{Int} = max(1, j - upper):min(m, j + lower)
    count = mapreduce(length ∘ rows, +, 1:n; init = 0)
    return compress_band(T, max(count, m, n) < typemax(Int32) ? Int32 : Int64, A, rows, count)
end

"The `count` entries of `A` that lie in `rows(j)` of each column `j`, zeros included."
function compress_band(::Type{T}, ::Type{Ti}, A::AbstractMatrix, rows::Function,
                       count::Int)::SparseMatrixCSC{T,Ti} where {T,Ti}
    m, n = size(A)
    whole = count == length(A)
    colptr, rowval = ones(Ti, n + 1), Vector{Ti}(undef, count)
    nzval = whole ? vec(dense(A)) : Vector{T}(undef, count)
    k = 1
    for j in 1:n
        for i in rows(j)
            rowval[k] = i
            whole || (nzval[k] = A[i, j])
            k += 1
        end
        colptr[j + 1] = k
    end
    return SparseMatrixCSC(m, n, colptr, rowval, nzval)
end

const InPlace{T} = Union{Matrix{T},SparseMatrixCSC{T,<:Index}}

"A matrix with the moduli of `A`, as a solver reads it."
operand(A::AbstractMatrix, logs::Bool)::Operand = compressed(A, logs)

function operand(A::Union{Adjoint{T,<:InPlace{T}},Transpose{T,<:InPlace{T}}},
                 logs::Bool)::Operand where {T<:Scalar}
    return Transpose(compressed(parent(A), logs))
end

"The matrix with the pattern of `S = compressed(A, logs)` and the entries `b`, stored as `A` is."
function with_entries(A::AbstractMatrix, S::SparseMatrixCSC, b::Vector, logs::Bool)::AbstractMatrix
    m, n = size(S)
    if wraps_sparse(A)
        return SparseMatrixCSC(m, n, S.colptr[1:(n + 1)], S.rowval[1:length(b)], b)
    end
    (logs || !wraps_band(A)) && length(b) == length(A) && return reshape(b, m, n)
    return stored_like(A, SparseMatrixCSC(m, n, S.colptr, S.rowval, b))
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
