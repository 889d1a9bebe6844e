"""
    CBalance.Balancing

The result of [`balance`](@ref): `logd`, with `B[i, j] = A[i, j] * exp(logd[j] - logd[i])`, and a
[`report`](@ref CBalance.Report). `log_input` says whether `A` held logarithms. `labels` are
those of `A`, or `nothing`.
"""
struct Balancing
    logd::Vector{Float64}
    log_input::Bool
    report::Report
    labels::Labels
end

Balancing(logd, log_input, report) = Balancing(logd, log_input, report, nothing)

"""
    CBalance.Scaling

The result of [`scale`](@ref) or [`equilibrate`](@ref): `logx` and `logy`, with
`B[i, j] = A[i, j] * exp(logx[i] + logy[j])`, and a [`report`](@ref CBalance.Report). `log_input`
says whether `A` held logarithms. If `signed`, a negative entry is divided by its factors.
`row_labels` and `col_labels` are `A`'s, or `nothing`.
"""
struct Scaling
    logx::Vector{Float64}
    logy::Vector{Float64}
    log_input::Bool
    report::Report
    signed::Bool
    row_labels::Labels
    col_labels::Labels
end

function Scaling(logx, logy, log_input, report)
    return Scaling(logx, logy, log_input, report, false, nothing, nothing)
end

"""
    CBalance.Matching

The result of [`matching`](@ref). `match[i]` is the column of row `i`, or 0 if it has none. `rank`
is the structural rank, or `missing` if the call did not converge. The other fields are those of a
[`Scaling`](@ref CBalance.Scaling), and `match` counts columns in the order of `col_labels`.
"""
struct Matching
    match::Vector{Int}
    rank::Union{Int,Missing}
    logx::Vector{Float64}
    logy::Vector{Float64}
    log_input::Bool
    report::Report
    row_labels::Labels
    col_labels::Labels
end

"""
    CBalance.Flow

The result of [`flow`](@ref): `x`, with the flows `B[i, j] = A[i, j] * exp(x[i] - x[j])`, and a
[`report`](@ref CBalance.Report). `log_input` says whether `A` held logarithms. `labels` are
those of `A`, or `nothing`.
"""
struct Flow
    x::Vector{Float64}
    log_input::Bool
    report::Report
    labels::Labels
end

Flow(x, log_input, report) = Flow(x, log_input, report, nothing)

const TwoSided = Union{Scaling,Matching}
const Factors = Union{Balancing,TwoSided,Flow}

is_signed(F::Factors)::Bool = F isa Scaling && F.signed

reads_logs(h::Handle) = get_number(h, :log_input) != 0

"The table of a call on `h`, which is searched for totals unless `totals` is `false`."
function checked_table(h::Handle, A, form::Symbol, totals::Union{Bool,Nothing}, square::Bool)::Table
    totals === true && refuse("totals can only be false: remove the totals from A")
    T = read_table(A; form = form, square = square)
    # A bare square matrix may well be singular.
    is_matrix = square && T.rows === nothing && T.cols === nothing
    totals === false || reads_logs(h) || is_matrix || check_totals(T)
    return T
end

labelled(values::Vector{Float64}, labels::Labels)::Margin = Margin(values, labels, true)

"The factors of `F`, with their labels."
margins(F::Balancing)::Margin = labelled(F.logd, F.labels)
margins(F::Flow)::Margin = labelled(F.x, F.labels)
margins(F::TwoSided)::Tuple = (labelled(F.logx, F.row_labels), labelled(F.logy, F.col_labels))

initial(::Nothing, ::Labels, n::Int)::Vector{Float64} = zeros(n)
initial(start, wanted::Labels, n::Int)::Vector{Float64} = factors_along(start, wanted, n, "start")
initial(F::Factors, wanted::Labels, n::Int)::Vector{Float64} = initial(margins(F), wanted, n)

both_starts(::Nothing)::Tuple = (nothing, nothing)
both_starts(start::Tuple{Any,Any})::Tuple = start
both_starts(start::NamedTuple)::Tuple = (start.logx, start.logy)
both_starts(F::TwoSided)::Tuple = margins(F)

"The table of a call that finds `logx` and `logy`, with the labels that those have."
function two_sided_table(h::Handle, A, form::Symbol, totals::Union{Bool,Nothing})::Table
    square = get_number(h, :symmetric) != 0
    T = checked_table(h, A, form, totals, square)
    return square ? Table(T.matrix, vertices(T), vertices(T), T.restore) : T
end

function initial_pair(start, T::Table)::NTuple{2,Vector{Float64}}
    return map(initial, both_starts(start), (T.rows, T.cols), size(T.matrix))
end

function balance_by(routine::Function, A; start = nothing, form::Symbol = :auto, totals = nothing,
                    handle::OptionalHandle = nothing, progress = nothing, options...)
    return with_options(handle, options; warm_start = !isnothing(start)) do h
        T = checked_table(h, A, form, totals, true)
        logd = initial(start, vertices(T), order(T.matrix))
        status = supervise(routine, h, progress, operand(T.matrix, reads_logs(h)), logd)
        Balancing(logd, reads_logs(h), conclude(h, status), vertices(T))
    end
end

function scale_by(routine::Function, A, r, c; start = nothing, form::Symbol = :auto,
                  totals = nothing, handle::OptionalHandle = nothing, progress = nothing,
                  options...)
    return with_options(handle, options; warm_start = !isnothing(start)) do h
        T = two_sided_table(h, A, form, totals)
        (m, n), rows, cols = size(T.matrix), T.rows, T.cols
        logx, logy = initial_pair(start, T)
        status = supervise(routine, h, progress, T.matrix, targets(r, A, rows, m, "r"),
                           targets(c, A, cols, n, "c"), logx, logy)
        report = naming_witness(() -> conclude(h, status), rows, cols)
        Scaling(logx, logy, reads_logs(h), report, get_number(h, :signed) != 0, rows, cols)
    end
end

function targets(v, A, wanted::Labels, n::Int, name::String)::Targets
    v === nothing && return C_NULL
    if A isa AbstractMatrix && is_offset(A) && wanted isa Vector{Int} && !only_counts(wanted) &&
       margin(v, name, wanted).labels === nothing
        throw(DimensionMismatch("$name has the indices 1:$n, but A has $(wanted[1]):$(wanted[n])" *
                                ". Give it the same axis, or pass plain arrays"))
    end
    return along(v, wanted, n, name)
end

"""
    balance(A; start, handle, progress, options...) -> Balancing

Find `logd` such that each row of `D⁻¹AD` has the norm of its column, the diagonal left out.
`start` is an earlier result, or its `logd`. See [`CBalance`](@ref) for the other keywords.

```julia
A = [0 1e6; 1e-6 0]
apply(balance(A), A)  # ≈ [0 1; 1 0]
```
"""
balance(A; keywords...) = balance_by(xbalance, A; keywords...)

"""
    ipm_balance(A; start, handle, progress, options...) -> Balancing

[`balance`](@ref), by the interior point method.
"""
ipm_balance(A; keywords...) = balance_by(xipm_balance, A; keywords...)

"""
    scale(A[, r, c]; start, handle, progress, options...) -> Scaling

Find `logx` and `logy` such that the rows of `XAY` sum to `r` and its columns to `c`, by default 1
and `m / n`. `start` is an earlier result, or `(logx, logy)`. Throws `InfeasibleError` if there are
none. With `signed = true`, entries and targets may be negative (GRAS). A finite `row_penalty` or
`col_penalty` makes that margin soft.
See [`CBalance`](@ref) for the other keywords.

```julia
counts = [40 30 20; 35 50 100]
fitted = apply(scale(counts, [150, 250], [100, 100, 200]), counts)
```
"""
function scale(A, r = nothing, c = nothing; keywords...)
    return scale_by(scale_stored, A, r, c; keywords...)
end

"""
    ipm_scale(A[, r, c]; start, handle, progress, options...) -> Scaling

[`scale`](@ref), by the interior point method.
"""
function ipm_scale(A, r = nothing, c = nothing; keywords...)
    routine(h::Handle, A::AbstractMatrix, vectors...)::Cint =
        xipm_scale(h, operand(A, reads_logs(h)), vectors...)
    return scale_by(routine, A, r, c; keywords...)
end

"""
    flow(A, demand; start, handle, progress, options...) -> Flow

Find `x` such that, of the flows `A[i, j] * exp(x[i] - x[j])`, the outflow less the inflow at each
vertex is its `demand`. `start` is an earlier result, or its `x`. Throws `InfeasibleError` if there
is none. See [`CBalance`](@ref) for the other keywords.
"""
function flow(A, demand; start = nothing, form::Symbol = :auto, totals = nothing,
              handle::OptionalHandle = nothing, progress = nothing, options...)
    return with_options(handle, options; warm_start = !isnothing(start)) do h
        T = checked_table(h, A, form, totals, true)
        eltype(T.matrix) <: Real || refuse("A must be real for a flow")
        demand === nothing && refuse("a flow needs a demand")
        n, names = order(T.matrix), vertices(T)
        x = initial(start, names, n)
        status = supervise(xflow, h, progress, operand(T.matrix, reads_logs(h)),
                           targets(demand, A, names, n, "demand"), x)
        Flow(x, reads_logs(h), naming_witness(() -> conclude(h, status), names, nothing), names)
    end
end

function write_entries!(b::Vector, h::Handle, F::Union{Balancing,Flow}, T::Table,
                        S::SparseMatrixCSC)
    logs = factors_along(margins(F), vertices(T), order(S), "F")
    return xapply_balance(h, S, F isa Flow ? -logs : logs, b)
end

function write_entries!(b::Vector, h::Handle, F::TwoSided, T::Table, S::SparseMatrixCSC)
    (m, n), (logx, logy) = size(S), margins(F)
    set_option!(h, :signed, is_signed(F))
    return xapply_scale(h, S, factors_along(logx, T.rows, m, "F.logx"),
                        factors_along(logy, T.cols, n, "F.logy"), b)
end

"""
    apply(F, A; form) -> B

The balanced or scaled matrix, or that of the flows, with no overflow on the way.

`B` is sparse if `A` is or wraps a sparse matrix. A `Diagonal`, `Bidiagonal` or `Tridiagonal` keeps
its type, a `SymTridiagonal` becomes a `Tridiagonal`, and a wrapper of one of these becomes sparse.
Anything else gives a `Matrix`, as those four do if `F` was found with `log_input`.

Factors are matched with the labels of `A`. A named array keeps its labels and their order, and a
table comes back as a named tuple of its columns, or as a vector of its rows if it was one.
"""
function apply(F::Factors, table; form::Symbol = :auto)
    square = !(F isa TwoSided) || (F.row_labels !== nothing && F.row_labels === F.col_labels)
    T = read_table(table; form = form, square = square)
    A = T.matrix
    S = compressed(A, F.log_input)
    # The values of a transposed matrix are a copy already, which the result can overwrite.
    b = A isa Transposed{<:Matrix} ? S.nzval : zeros(eltype(S), nnz(S))
    with_options(nothing, [:log_input => F.log_input]) do h
        check(h, write_entries!(b, h, F, T, S))
    end
    return T.restore(with_entries(A, S, b, F.log_input))
end
