# Scalings that make the largest entries 1, for use before a linear solve.

"""
    equilibrate(A; start, handle, progress, options...) -> Scaling

Find `logx` and `logy` such that the largest modulus of every row and column of `XAY` is 1, by
Ruiz's iteration. `A` has any shape and pattern, and an empty row or column gets the factor 1.
`start` is an earlier result, or `(logx, logy)`.

`max_steps` asks for a few passes, and reaching it gives no warning. With `powers_of_two = true`,
[`apply`](@ref) is exact and the result is within a factor 2. `symmetric = true` takes one triangle.
See [`CBalance`](@ref) for the other keywords.

```julia
A = [1e6 1; 1 1e-12]
apply(equilibrate(A; max_steps = 3, powers_of_two = true), A)
```
"""
function equilibrate(A; start = nothing, form::Symbol = :auto, handle::OptionalHandle = nothing,
                     progress = nothing, options...)::Scaling
    return with_options(handle, options; warm_start = !isnothing(start)) do h
        T, logs = two_sided_table(h, A, form, false), reads_logs(h)
        logx, logy = initial_pair(start, T)
        status = supervise(xequilibrate, h, progress, operand(T.matrix, logs), logx, logy)
        intended = 0 < get_number(h, :max_steps) <= get_number(h, :sweeps)
        Scaling(logx, logy, logs, conclude(h, status; intended = intended), false, T.rows, T.cols)
    end
end

index_type(::Operand{T,Ti}) where {T,Ti} = Ti

"""
    matching(A; handle, progress, options...) -> Matching

Find a largest set of entries, no two in one row or column, whose moduli have the greatest product,
and `logx` and `logy` such that `XAY` has modulus 1 on that set and at most 1 elsewhere, as MC64's
job 5 does. A structurally singular `A` is no error: its unmatched rows have `match[i] == 0`.
`powers_of_two` and `symmetric` are as in [`equilibrate`](@ref).

```julia
A = [1 4000; 30 2]
F = matching(A)
apply(F, A)[:, F.match]  # has 1 on the diagonal
```
"""
function matching(A; form::Symbol = :auto, handle::OptionalHandle = nothing, progress = nothing,
                  options...)::Matching
    return with_options(handle, options) do h
        T, logs = two_sided_table(h, A, form, false), reads_logs(h)
        S, (logx, logy) = operand(T.matrix, logs), initial_pair(nothing, T)
        match = zeros(index_type(S), size(S, 1))
        report = conclude(h, supervise(xmatch, h, progress, S, match, logx, logy))
        rank = report.converged ? count(!iszero, match) : missing
        Matching(match, rank, logx, logy, logs, report, T.rows, T.cols)
    end
end
