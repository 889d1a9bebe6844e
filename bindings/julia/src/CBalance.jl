"""
    CBalance

Balancing and scaling of sparse, structured and dense matrices, through the cbalance library.

- [`balance`](@ref), [`scale`](@ref) and [`flow`](@ref) find factors, and [`apply`](@ref) uses them.
- [`equilibrate`](@ref) and [`matching`](@ref) find factors before a linear solve.
- [`ggbal`](@ref) balances a pencil, and [`ggbak`](@ref) transforms its eigenvectors back.
- [`CBalance.eigen`](@ref), [`CBalance.eigvals`](@ref) and [`CBalance.eigvecs`](@ref) stand in for
  those of `LinearAlgebra`. [`geev`](@ref) and [`gebal!`](@ref) follow LAPACK.

All but `apply` and `ggbak` take these keywords:

- The library's options, such as `tol = 1e-10`, `norm = 2`, `method = :newton` or `max_seconds = 5`.
- `handle`: a [`Handle`](@ref), whose options and analysis the call uses.
- `progress`: `true` for a bar on `stderr`, an `IO` for a bar there, or a function
  `(phase::Symbol, step::Int64, residual::Float64)`. If the function returns `:stop`, the call
  returns its best iterate. If it throws, the call is cancelled and throws the same.

Labels are matched, or the call is refused. A matrix has them if it is a named array, has offset
axes, or is a table such as a named tuple of vectors. Targets, demands and starts may be named
arrays, dictionaries, named tuples, pairs or tables of two columns. `form = :wide` or `:long` says
how to read a table, and `totals = false` tells `scale`, `balance` and `flow` that no row or column
is a total of the others.

Ctrl-C cancels a call, which then throws `InterruptException`.
"""
module CBalance

using Libdl: RTLD_DEEPBIND, RTLD_LAZY, dlopen, dlsym
import LinearAlgebra
using LinearAlgebra: Adjoint, Bidiagonal, Diagonal, Hermitian, LowerTriangular, SymTridiagonal,
                     Symmetric, Transpose, Tridiagonal, UnitLowerTriangular, UnitUpperTriangular,
                     UpperHessenberg, UpperTriangular, ishermitian, norm, triu
using SparseArrays: SparseMatrixCSC, issparse, nnz, sparse

export balance, scale, ipm_balance, ipm_scale, flow, apply, gebal!, geev
export equilibrate, matching, ggbal, ggbak
export Handle, InfeasibleError

include("library.jl")
include("handle.jl")
include("progress.jl")
include("routines.jl")
include("structure.jl")
include("storage.jl")
include("dense.jl")
include("labels.jl")
include("margins.jl")
include("tables.jl")
include("totals.jl")
include("factors.jl")
include("max_norm.jl")
include("lapack.jl")
include("pencil.jl")
include("eigen.jl")
include("show.jl")

end
