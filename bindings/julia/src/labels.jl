# Pairing by label. Arrays with names are known by the functions of their own packages, so that
# none of those is a dependency.

const Labels = Union{Vector,Nothing}

const SIDES = ("row", "column")

refuse(parts...) = throw(ArgumentError(string(parts...)))

function listed(labels::AbstractVector)::String
    shown = join(repr.(labels[1:min(end, 5)]), ", ")
    return length(labels) > 5 ? "$shown and $(length(labels) - 5) more" : shown
end

is_offset(A::AbstractArray)::Bool = any(axis -> first(axis) != 1, axes(A))

"`f(A, arguments...)` for the function of that `name` in the package of `A`, or `nothing`."
function ask_package(name::Symbol, A::AbstractArray, arguments...)
    package = parentmodule(typeof(A))
    isdefined(package, name) || return nothing
    f = getfield(package, name)
    return applicable(f, A, arguments...) ? f(A, arguments...) : nothing
end

"The labels along dimension `d`: its names, or else its indices if they do not start at 1."
function labels(A::AbstractArray, d::Int)::Labels
    # These are of NamedArrays, AxisKeys and DimensionalData; then of AxisArrays.
    for name in (:names, :axiskeys, :lookup)
        found = ask_package(name, A, d)
        found isa AbstractVector && length(found) == size(A, d) && return [x for x in vec(found)]
    end
    found = ask_package(:axisvalues, A)
    found isa Tuple && d <= length(found) && return collect(found[d])
    found = A isa AbstractVector && d == 1 ? ask_package(:symbols, A) : nothing  # LabelledArrays
    found isa Tuple && length(found) == length(A) && return collect(found)
    return first(axes(A, d)) == 1 ? nothing : collect(UnitRange(axes(A, d)))
end

labels(::Union{Array,SparseMatrixCSC,Band}, ::Int)::Labels = nothing
labels(A::Union{Adjoint,Transpose}, d::Int)::Labels = labels(parent(A), 3 - d)
labels(A::Union{Mirrored,Upper,Lower,UpperHessenberg}, d::Int)::Labels = labels(parent(A), d)

function labels(A::SubArray, d::Int)::Labels
    indices = parentindices(A)
    kept = findall(index -> !(index isa Integer), collect(indices))
    (length(indices) == ndims(parent(A)) && d <= length(kept) == ndims(A)) || return nothing
    found, axis = labels(parent(A), kept[d]), axes(parent(A), kept[d])
    # Indices are no names: a view has axes of its own.
    (found === nothing || found == UnitRange(axis)) &&
        return first(axes(A, d)) == 1 ? nothing : collect(UnitRange(axes(A, d)))
    return [found[i - first(axis) + 1] for i in indices[kept[d]]]
end

"Labels are compared as text, so that `:north` is `\"north\"`, and `2020.0` is `\"2020\"`."
spelling(label)::String = string(label)
spelling(label::AbstractFloat)::String = string(isinteger(label) ? BigInt(label) : label)

"Whether the labels say no more than 1, 2, ... do."
only_counts(::Nothing)::Bool = true
only_counts(labels::Vector)::Bool = all(k -> spelling(labels[k]) == string(k), eachindex(labels))

same_labels(a::Vector, b::Vector)::Bool = spelling.(a) == spelling.(b)

"The place of each of `wanted` in `given`, or 0."
function places(wanted::Vector, given::Vector)::Vector{Int}
    place = Dict{String,Int}(spelling(label) => k for (k, label) in enumerate(given))
    return Int[get(place, spelling(label), 0) for label in wanted]
end

function require_distinct(labels::Vector, whose::String)::Nothing
    repeated = labels[places(labels, labels) .!= eachindex(labels)]
    isempty(repeated) ||
        refuse("$whose repeat $(listed(repeated)). Make them distinct, or add up the repeats")
    return nothing
end

"`p` such that `given[p]` is `wanted`. The other arguments say whose labels they are."
function pairing(wanted::Vector, owner::String, given::Vector, giver::String)::Vector{Int}
    same_labels(wanted, given) && return collect(eachindex(given))
    require_distinct(wanted, "the labels of $owner")
    require_distinct(given, "the labels of $giver")
    p = places(wanted, given)
    alone = (owner => wanted[p .== 0], giver => given[setdiff(eachindex(given), p)])
    faults = ["only in $who, $(listed(found))" for (who, found) in alone if !isempty(found)]
    isempty(faults) && return p
    refuse("the labels of $giver differ from those of $owner: ", join(faults, "; "),
           ". Make them agree, or pass plain arrays to pair by position")
end

"The order of the columns in which column `i` means row `i`, or `nothing` if they have it."
function column_order(rows::Labels, cols::Labels)::Union{Vector{Int},Nothing}
    (rows === nothing || cols === nothing || same_labels(rows, cols)) && return nothing
    if all(iszero, places(rows, cols))
        only_counts(rows) || only_counts(cols) ||
            @warn "the rows and columns of A share no label, so they are paired by position"
        return nothing
    end
    return pairing(rows, "the rows", cols, "the columns")
end
