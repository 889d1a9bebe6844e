const OptionalHandle = Union{Handle,Nothing}

"`B[i, j] = A[i, j] * exp(logd[j] - logd[i])`."
struct Balancing
    logd::Vector{Float64}
    log_input::Bool
    report::Report
end

"`B[i, j] = A[i, j] * exp(logx[i] + logy[j])`."
struct Scaling
    logx::Vector{Float64}
    logy::Vector{Float64}
    log_input::Bool
    report::Report
end

"`B[i, j] = A[i, j] * exp(x[i] - x[j])`."
struct Flow
    x::Vector{Float64}
    log_input::Bool
    report::Report
end

const Factors = Union{Balancing,Scaling,Flow}

function Base.show(io::IO, ::MIME"text/plain", F::Factors)
    print(io, nameof(typeof(F)), F.report.converged ? "" : ", not converged,", " with residual ",
          F.report.statistics[:residual])
    isempty(F.report.message) || print(io, "\n", F.report.message)
    return nothing
end

reads_logs(h::Handle) = get_number(h, :log_input) != 0

function balance_by(routine::Function, A::AbstractMatrix; start::OptionalVector = nothing,
                    handle::OptionalHandle = nothing, options...)
    logd = initial(start, order(A))
    return with_options(handle, options; warm_start = !isnothing(start)) do h
        report = conclude(h, routine(h, compressed(A), logd))
        Balancing(logd, reads_logs(h), report)
    end
end

function scale_by(routine::Function, A::AbstractMatrix, r::OptionalVector, c::OptionalVector;
                  start::Union{Tuple{AbstractVector,AbstractVector},Nothing} = nothing,
                  handle::OptionalHandle = nothing, options...)
    m, n = size(A)
    first_x, first_y = something(start, (nothing, nothing))
    logx, logy = initial(first_x, m), initial(first_y, n)
    return with_options(handle, options; warm_start = !isnothing(start)) do h
        status = routine(h, compressed(A), targets(r, m, "r"), targets(c, n, "c"), logx, logy)
        report = conclude(h, status)
        Scaling(logx, logy, reads_logs(h), report)
    end
end

"""
    balance(A; start, handle, options...) -> Balancing

Find `logd` such that each row of `D⁻¹AD` has the norm of its column, the diagonal left out.
`start` is an earlier `logd`.
"""
balance(A::AbstractMatrix; keywords...) = balance_by(xbalance, A; keywords...)

"`balance`, by the interior point method."
ipm_balance(A::AbstractMatrix; keywords...) = balance_by(xipm_balance, A; keywords...)

"""
    scale(A[, r, c]; start, handle, options...) -> Scaling

Find `logx` and `logy` such that the rows of `XAY` sum to `r` and its columns to `c`, by default 1
and `m / n`. `start` is an earlier `(logx, logy)`. Throws `InfeasibleError` if there are none.
"""
function scale(A::AbstractMatrix, r::OptionalVector = nothing, c::OptionalVector = nothing;
               keywords...)
    return scale_by(xscale, A, r, c; keywords...)
end

"`scale`, by the interior point method."
function ipm_scale(A::AbstractMatrix, r::OptionalVector = nothing, c::OptionalVector = nothing;
                   keywords...)
    return scale_by(xipm_scale, A, r, c; keywords...)
end

"""
    flow(A, demand; start, handle, options...) -> Flow

Find `x` such that, of the flows `A[i, j] * exp(x[i] - x[j])`, the outflow less the inflow at each
vertex is its `demand`. `start` is an earlier `x`. Throws `InfeasibleError` if there is none.
"""
function flow(A::AbstractMatrix{<:Real}, demand::AbstractVector{<:Real};
              start::OptionalVector = nothing, handle::OptionalHandle = nothing, options...)
    n = order(A)
    x = initial(start, n)
    return with_options(handle, options; warm_start = !isnothing(start)) do h
        report = conclude(h, xflow(h, compressed(A), doubles(demand, n, "demand"), x))
        Flow(x, reads_logs(h), report)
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
"""
function apply(F::Factors, A::AbstractMatrix)
    S = compressed(A)
    b = zeros(eltype(S), nnz(S))
    with_options(nothing, [:log_input => F.log_input]) do h
        check(h, write_entries!(b, h, F, S))
    end
    return with_entries(A, S, b)
end
