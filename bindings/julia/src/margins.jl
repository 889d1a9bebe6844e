# The forms in which Julia holds one number for each row or column.

"Numbers, and their labels if they have any. Those of an array are `ordered`."
struct Margin
    values::Vector{Float64}
    labels::Labels
    ordered::Bool
end

"The columns of a named tuple of vectors, a vector of named tuples or a data frame, or `nothing`."
function columns(table)::Union{NamedTuple,Nothing}
    names = Tuple(propertynames(table))
    found = map(name -> getproperty(table, name), names)
    is_table = !isempty(names) && all(name -> name isa Symbol, names) &&
               all(v -> v isa AbstractVector && axes(v, 1) == 1:length(found[1]), found)
    return is_table ? NamedTuple{names}(found) : nothing
end

function columns(rows::AbstractVector{<:NamedTuple})::Union{NamedTuple,Nothing}
    isempty(rows) && return nothing
    names = keys(first(rows))
    return NamedTuple{names}(map(name -> [row[name] for row in rows], names))
end

is_numeric(column::AbstractVector)::Bool = all(x -> x isa Union{Number,Missing}, column)

function numbers(values, name::String)::Vector{Float64}
    all(x -> x isa Real, values) || refuse("$name must hold real numbers, and none may be missing")
    return Float64[x for x in values][:]
end

"`v` as a `Margin`. The labels that are `wanted` tell a column of numeric labels from the values."
function margin(v, name::String, wanted::Labels)::Margin
    table = v isa AbstractDict ? nothing : columns(v)
    table === nothing || return table_margin(table, name, wanted)
    v isa Union{NamedTuple,AbstractDict} && return pair_margin(collect(pairs(v)), name)
    v isa Union{Tuple,Base.Generator,Base.Iterators.Zip} && return margin([v...], name, wanted)
    refuse("$name must be a vector, a dictionary, a named tuple, pairs or a table of two columns")
end

function margin(v::AbstractArray, name::String, wanted::Labels)::Margin
    if !(eltype(v) <: Real) && !isempty(v)
        all(x -> x isa NamedTuple, v) && return table_margin(columns([v...]), name, wanted)
        all(x -> x isa Union{Pair,Tuple{Any,Any}}, v) && return pair_margin([v...], name)
    end
    long = findall(!isequal(1), collect(size(v)))
    length(long) <= 1 || throw(DimensionMismatch("$name must have one row or one column"))
    return Margin(numbers((v[k] for k in UnitRange(eachindex(IndexLinear(), v))), name),
                  labels(v, isempty(long) ? 1 : long[1]), !is_offset(v))
end

margin(v::Margin, ::String, ::Labels)::Margin = v

function pair_margin(found::Vector, name::String)::Margin
    return Margin(numbers(last.(found), name), first.(found), false)
end

function table_margin(table::NamedTuple, name::String, wanted::Labels)::Margin
    length(table) == 2 || refuse("$name must have a column of labels and one of numbers, but has ",
                                 listed(collect(keys(table))), ". Select those two")
    fit(column::AbstractVector)::Tuple{Bool,Int} =
        (!is_numeric(column), count(!iszero, places(something(wanted, []), collect(column))))
    key = fit(table[2]) > fit(table[1]) ? 2 : 1
    return Margin(numbers(table[3 - key], name), collect(table[key]), false)
end

"`given` without a value that has no line among `wanted` and is the total of the others."
function without_total(given::Margin, wanted::Vector)::Margin
    extra = findall(iszero, places(given.labels, wanted))
    is_total = length(extra) == 1 && length(given.values) == length(wanted) + 1 &&
               isapprox(2 * given.values[extra[1]], sum(given.values); rtol = 1e-6)
    is_total || return given
    kept = eachindex(given.values) .!= extra[1]
    return Margin(given.values[kept], given.labels[kept], given.ordered)
end

"""
One number of `v` for each of the `n` lines of `A` that have the labels `wanted`, in their order.
With `total`, `v` may also hold their sum.
"""
function along(v, wanted::Labels, n::Int, name::String; total::Bool = true)::Vector{Float64}
    v isa Vector{<:Real} && return doubles(v, n, name)
    given = margin(v, name, wanted)
    given.labels === nothing && return doubles(given.values, n, name)
    if only_counts(wanted)
        wanted = collect(1:n)
        if given.ordered && any(iszero, places(wanted, given.labels))
            @warn "$name has labels, but A has none to match, so they are paired by position"
            return doubles(given.values, n, name)
        end
    elseif given.ordered && only_counts(given.labels) && all(iszero, places(wanted, given.labels))
        return doubles(given.values, n, name)
    end
    total && (given = without_total(given, wanted))
    return given.values[pairing(wanted, "A", given.labels, name)]
end

"As `along`, for log factors. One that equals the sum of the others, as 0 may, is no total."
function factors_along(v, wanted::Labels, n::Int, name::String)::Vector{Float64}
    return along(v, wanted, n, name; total = false)
end
