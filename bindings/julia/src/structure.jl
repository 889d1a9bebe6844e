# Where the entries of LinearAlgebra's structured matrices and lazy wrappers lie.

const Band = Union{Diagonal,Bidiagonal,Tridiagonal,SymTridiagonal}
const Transposed{P} = Union{Adjoint{<:Any,P},Transpose{<:Any,P}}
const Mirrored = Union{Symmetric,Hermitian}
const Upper = Union{UpperTriangular,UnitUpperTriangular}
const Lower = Union{LowerTriangular,UnitLowerTriangular}
const Wrapper = Union{Adjoint,Transpose,Mirrored,Upper,Lower,UpperHessenberg,SubArray}
const MatrixView{I} = SubArray{<:Any,2,<:AbstractMatrix,<:Tuple{I,I}}

# What issparse says of wrappers depends on Julia's version.
wraps_sparse(A::AbstractArray)::Bool = issparse(A)
wraps_sparse(A::Wrapper)::Bool = wraps_sparse(parent(A))
wraps_sparse(::Band)::Bool = false

wraps_band(A::AbstractArray)::Bool = A isa Band
wraps_band(A::Wrapper)::Bool = wraps_band(parent(A))

"""
`A`, which wraps a sparse matrix, as a `SparseMatrixCSC`. `sparse` visits every position of a
wrapper that it has no method for, so they are taken off one at a time.
"""
sparse_form(A::AbstractMatrix)::SparseMatrixCSC = sparse(A)
sparse_form(A::SparseMatrixCSC)::SparseMatrixCSC = A
sparse_form(v::AbstractVector)::SparseMatrixCSC = SparseMatrixCSC(sparse(v))
sparse_form(A::Adjoint)::SparseMatrixCSC = copy(Adjoint(sparse_form(parent(A))))
sparse_form(A::Transpose)::SparseMatrixCSC = copy(Transpose(sparse_form(parent(A))))
sparse_form(A::UpperHessenberg)::SparseMatrixCSC = triu(sparse_form(parent(A)), -1)

for W in (:Symmetric, :Hermitian)
    @eval sparse_form(A::$W)::SparseMatrixCSC = sparse($W(sparse_form(parent(A)), Symbol(A.uplo)))
end

for W in (:UpperTriangular, :UnitUpperTriangular, :LowerTriangular, :UnitLowerTriangular)
    @eval sparse_form(A::$W)::SparseMatrixCSC = sparse($W(sparse_form(parent(A))))
end

function sparse_form(A::MatrixView{AbstractVector})::SparseMatrixCSC
    return sparse_form(parent(A))[parentindices(A)...]
end

"`(lower, upper)`, such that `A[i, j]` is zero unless `-upper <= i - j <= lower`."
bandwidths(A::AbstractVecOrMat)::Dims{2} = (size(A, 1), size(A, 2))
bandwidths(::Diagonal)::Dims{2} = (0, 0)
bandwidths(A::Bidiagonal)::Dims{2} = A.uplo == 'U' ? (0, 1) : (1, 0)
bandwidths(::Union{Tridiagonal,SymTridiagonal})::Dims{2} = (1, 1)
bandwidths(A::Union{Adjoint,Transpose})::Dims{2} = reverse(bandwidths(parent(A)))
bandwidths(A::Upper)::Dims{2} = (0, max(0, bandwidths(parent(A))[2]))
bandwidths(A::Lower)::Dims{2} = (max(0, bandwidths(parent(A))[1]), 0)
bandwidths(A::UpperHessenberg)::Dims{2} = (1, bandwidths(parent(A))[2])

function bandwidths(A::Mirrored)::Dims{2}
    width = maximum(bandwidths(parent(A)))
    return (width, width)
end

function bandwidths(A::MatrixView{AbstractUnitRange})::Dims{2}
    rows, cols = parentindices(A)
    shift = first(cols) - first(rows)
    return bandwidths(parent(A)) .+ (shift, -shift)
end

function diagonal(B::SparseMatrixCSC{T}, k::Int)::Vector{T} where {T}
    return T[B[i + max(0, -k), i + max(0, k)] for i in 1:(size(B, 1) - abs(k))]
end

"`B`, which has the band of `A`, in the storage that suits `A`."
stored_like(A::AbstractMatrix, B::SparseMatrixCSC)::AbstractMatrix = wraps_band(A) ? B : Matrix(B)
stored_like(::Diagonal, B::SparseMatrixCSC)::Diagonal = Diagonal(diagonal(B, 0))

function stored_like(A::Bidiagonal, B::SparseMatrixCSC)::Bidiagonal
    return Bidiagonal(diagonal(B, 0), diagonal(B, A.uplo == 'U' ? 1 : -1), Symbol(A.uplo))
end

function stored_like(::Union{Tridiagonal,SymTridiagonal}, B::SparseMatrixCSC)::Tridiagonal
    return Tridiagonal(diagonal(B, -1), diagonal(B, 0), diagonal(B, 1))
end
