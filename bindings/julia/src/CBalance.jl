"""
Balancing and scaling of sparse and dense matrices, through the cbalance library.
"""
module CBalance

using Libdl: dlopen, dlsym
using SparseArrays: SparseMatrixCSC, issparse, nnz, sparse

export balance, scale, ipm_balance, ipm_scale, flow, apply, gebal!, geev
export Handle, InfeasibleError

include("library.jl")
include("handle.jl")
include("routines.jl")
include("storage.jl")
include("factors.jl")
include("eigen.jl")

end
