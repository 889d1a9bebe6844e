"""
    CBalance.Balancing

The result of [`balance`](@ref): `logd`, with `B[i, j] = A[i, j] * exp(logd[j] - logd[i])`, and a
[`report`](@ref CBalance.Report). `log_input` says whether `A` held logarithms.
"""
struct Balancing
    logd::Vector{Float64}
    log_input::Bool
    report::Report
end

"""
    CBalance.Scaling

The result of [`scale`](@ref): `logx` and `logy`, with `B[i, j] = A[i, j] * exp(logx[i] + logy[j])`,
and a [`report`](@ref CBalance.Report). `log_input` says whether `A` held logarithms.
"""
struct Scaling
    logx::Vector{Float64}
    logy::Vector{Float64}
    log_input::Bool
    report::Report
end

"""
    CBalance.Flow

The result of [`flow`](@ref): `x`, with the flows `B[i, j] = A[i, j] * exp(x[i] - x[j])`, and a
[`report`](@ref CBalance.Report). `log_input` says whether `A` held logarithms.
"""
struct Flow
    x::Vector{Float64}
    log_input::Bool
    report::Report
end

const Factors = Union{Balancing,Scaling,Flow}

reads_logs(h::Handle) = get_number(h, :log_input) != 0

function balance_by(routine::Function, A::AbstractMatrix; start::OptionalVector = nothing,
                    handle::OptionalHandle = nothing, progress = nothing, options...)
    logd = initial(start, order(A))
    return with_options(handle, options; warm_start = !isnothing(start)) do h
        status = supervise(routine, h, progress, operand(A, reads_logs(h)), logd)
        Balancing(logd, reads_logs(h), conclude(h, status))
    end
end

function scale_by(routine::Function, A::AbstractMatrix, r::OptionalVector, c::OptionalVector;
                  start::Union{Tuple{AbstractVector,AbstractVector},Nothing} = nothing,
                  handle::OptionalHandle = nothing, progress = nothing, options...)
    m, n = size(A)
    first_x, first_y = something(start, (nothing, nothing))
    logx, logy = initial(first_x, m), initial(first_y, n)
    return with_options(handle, options; warm_start = !isnothing(start)) do h
        status = supervise(routine, h, progress, A, targets(r, m, "r"), targets(c, n, "c"), logx,
                           logy)
        Scaling(logx, logy, reads_logs(h), conclude(h, status))
    end
end

"""
    balance(A; start, handle, progress, options...) -> Balancing

Find `logd` such that each row of `D⁻¹AD` has the norm of its column, the diagonal left out.
`start` is an earlier `logd`. See [`CBalance`](@ref) for the other keywords.

```julia
A = [0 1e6; 1e-6 0]
apply(balance(A), A)  # ≈ [0 1; 1 0]
```
"""
balance(A::AbstractMatrix; keywords...) = balance_by(xbalance, A; keywords...)

"""
    ipm_balance(A; start, handle, progress, options...) -> Balancing

[`balance`](@ref), by the interior point method.
"""
ipm_balance(A::AbstractMatrix; keywords...) = balance_by(xipm_balance, A; keywords...)

"""
    scale(A[, r, c]; start, handle, progress, options...) -> Scaling

Find `logx` and `logy` such that the rows of `XAY` sum to `r` and its columns to `c`, by default 1
and `m / n`. `start` is an earlier `(logx, logy)`. Throws `InfeasibleError` if there are none.
See [`CBalance`](@ref) for the other keywords.

```julia
counts = [40 30 20; 35 50 100]
fitted = apply(scale(counts, [150, 250], [100, 100, 200]), counts)
```
"""
function scale(A::AbstractMatrix, r::OptionalVector = nothing, c::OptionalVector = nothing;
               keywords...)
    return scale_by(scale_stored, A, r, c; keywords...)
end

"""
    ipm_scale(A[, r, c]; start, handle, progress, options...) -> Scaling

[`scale`](@ref), by the interior point method.
"""
function ipm_scale(A::AbstractMatrix, r::OptionalVector = nothing, c::OptionalVector = nothing;
                   keywords...)
    routine(h::Handle, A::AbstractMatrix, vectors...)::Cint =
        xipm_scale(h, operand(A, reads_logs(h)), vectors...)
    return scale_by(routine, A, r, c; keywords...)
end

"""
    flow(A, demand; start, handle, progress, options...) -> Flow

Find `x` such that, of the flows `A[i, j] * exp(x[i] - x[j])`, the outflow less the inflow at each
vertex is its `demand`. `start` is an earlier `x`. Throws `InfeasibleError` if there is none.
See [`CBalance`](@ref) for the other keywords.
"""
function flow(A::AbstractMatrix{<:Real}, demand::AbstractVector{<:Real};
              start::OptionalVector = nothing, handle::OptionalHandle = nothing,
              progress = nothing, options...)
    n = order(A)
    x = initial(start, n)
    return with_options(handle, options; warm_start = !isnothing(start)) do h
        status = supervise(xflow, h, progress, operand(A, reads_logs(h)),
                           doubles(demand, n, "demand"), x)
        Flow(x, reads_logs(h), conclude(h, status))
    end
end

function write_entries!(b::Vector, h::Handle, F::Balancing, S::SparseMatrixCSC)
    return xapply_balance(h, S, doubles(F.logd, order(S), "logd"), b)
end

function write_entries!(b::Vector, h::Handle, F::Flow, S::SparseMatrixCSC)
    return xapply_balance(h, S, -doubles(F.x, order(S), "x"), b)
end

function write_entries!(b::Vector, h::Handle, F::Scaling, S::SparseMatrixCSC)
    m, n = size(S)
    return xapply_scale(h, S, doubles(F.logx, m, "logx"), doubles(F.logy, n, "logy"), b)
end

"""
    apply(F, A) -> B

The balanced or scaled matrix, or that of the flows, with no overflow on the way.

`B` is sparse if `A` is or wraps a sparse matrix. A `Diagonal`, `Bidiagonal` or `Tridiagonal` keeps
its type, a `SymTridiagonal` becomes a `Tridiagonal`, and a wrapper of one of these becomes sparse.
Anything else gives a `Matrix`, as those four do if `F` was found with `log_input`.
"""
function apply(F::Factors, A::AbstractMatrix)
    S = compressed(A, F.log_input)
    # The values of a transposed matrix are a copy already, which the result can overwrite.
    b = A isa Transposed{<:Matrix} ? S.nzval : zeros(eltype(S), nnz(S))
    with_options(nothing, [:log_input => F.log_input]) do h
        check(h, write_entries!(b, h, F, S))
    end
    return with_entries(A, S, b, F.log_input)
end
