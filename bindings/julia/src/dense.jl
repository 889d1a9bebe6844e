# Scaling of full matrices, which needs no index arrays.

"Whether `A` lies in memory as LAPACK's matrices do."
by_columns(::AbstractMatrix)::Bool = false

function by_columns(A::StridedMatrix{<:Scalar})::Bool
    return stride(A, 1) == 1 && size(A, 1) <= stride(A, 2) <= typemax(Int32)
end

"Whether the solver must read every position of `A`. Among `logs` a zero is an entry."
function is_full(A::AbstractMatrix, logs::Bool)::Bool
    wraps_sparse(A) && return false
    return logs || all(bandwidths(A) .>= size(A) .- 1)
end

"Scale `A` by the routine that suits its storage, and return the status."
function scale_stored(h::Handle, A::AbstractMatrix, r::Targets, c::Targets, logx::Vector{Float64},
                      logy::Vector{Float64})::Cint
    logs = reads_logs(h)
    if !is_full(A, logs) || maximum(size(A)) > typemax(Int32)
        return xscale(h, operand(A, logs), r, c, logx, logy)
    elseif A isa Transposed{<:AbstractMatrix} && by_columns(parent(A))
        return scale_transposed(h, A, r, c, logx, logy)
    end
    return xgescale(h, by_columns(A) ? A : dense(A), r, c, logx, logy)
end

"""
Scale the parent of `A`, with the sides exchanged. Where the library derives the targets of the
columns from those of the rows, gives the sides different penalties, refuses an argument by its name,
or seeks a witness among the rows first, it must see `A` itself.
"""
function scale_transposed(h::Handle, A::Transposed, r::Targets, c::Targets, logx::Vector{Float64},
                          logy::Vector{Float64})::Cint
    m, n = size(A)
    default = r === C_NULL && c === C_NULL
    derived = get_number(h, :rescale_cols) != 0 || (default && get_number(h, :skip_empty) != 0)
    alike = get_number(h, :row_penalty) == get_number(h, :col_penalty)
    if alike && !derived && !isempty(A)
        rows, cols = default ? (ones(m), fill(m / n, n)) : (r, c)
        status = xgescale(h, parent(A), cols, rows, logy, logx)
        h.exchanged = status >= 0 && status != INFEASIBLE
        h.exchanged && return status
    end
    return xscale(h, operand(A, reads_logs(h)), r, c, logx, logy)
end
