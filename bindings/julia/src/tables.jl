# From what the user gave to a plain matrix with labels, and back.

"""
The `matrix` of a problem, with indices from 1, and the labels of its `rows` and `cols`.
`restore(B)` gives a matrix like it the form and the order of what the user gave.
"""
struct Table
    matrix::AbstractMatrix
    rows::Labels
    cols::Labels
    restore::Function
end

"The labels of a square table's vertices, which either side may have."
vertices(T::Table)::Labels = only_counts(T.rows) && T.cols !== nothing ? T.cols : T.rows

"""
`A` as a `Table`. With `square`, row `i` and column `i` mean the same thing.
"""
function read_table(A; form::Symbol = :auto, square::Bool = false)::Table
    form in (:auto, :wide, :long) || refuse("form must be :auto, :wide or :long")
    T = A isa AbstractMatrix ? array_table(A, form) : column_table(A, form, square)
    square || return T
    order(T.matrix)
    p = column_order(T.rows, T.cols)
    p === nothing && return T
    return Table(T.matrix[:, p], T.rows, T.cols[p], B -> T.restore(B[:, invperm(p)]))
end

function array_table(A::AbstractMatrix, form::Symbol)::Table
    form === :long && refuse("form = :long needs a table of three columns, not a matrix")
    rows, cols = labels(A, 1), labels(A, 2)
    rows === nothing && cols === nothing && return Table(A, nothing, nothing, identity)
    M = is_offset(A) ? [A[i, j] for i in UnitRange(axes(A, 1)), j in UnitRange(axes(A, 2))] : A
    M = wraps_sparse(M) ? sparse_form(M) : copyto!(Matrix{eltype(M)}(undef, size(M)), M)
    # What is similar to a wrapper may have its structure, which B need not.
    restore(B::AbstractMatrix)::AbstractMatrix =
        A isa Wrapper || issparse(B) ? B : copyto!(similar(A, eltype(B)), B)
    return Table(M, rows, cols, restore)
end

function column_table(A, form::Symbol, square::Bool)::Table
    table = A isa AbstractDict ? nothing : columns(A)
    table === nothing && refuse("A must be a matrix, or a table such as a named tuple of vectors")
    for (name, column) in pairs(table)
        any(ismissing, column) &&
            refuse("column $name of A has a missing value. Replace it, with 0 for an empty cell")
    end
    text = findall(!is_numeric, collect(values(table)))
    form = form === :auto ? infer_form(table, text) : form
    T = form === :long ? long_table(table, text, square) : wide_table(table, text)
    A isa AbstractVector || return T
    by_row(t::NamedTuple)::Vector = [map(column -> column[i], t) for i in eachindex(A)]
    return Table(T.matrix, T.rows, T.cols, by_row ∘ T.restore)
end

is_whole(column::AbstractVector)::Bool = all(x -> x isa Real && isinteger(x), column)

function infer_form(table::NamedTuple, text::Vector{Int})::Symbol
    if length(table) == 3 && !isempty(text)
        length(text) == 2 && return :long
        return allunique(table[text[1]]) ? :wide : :long
    end
    (!isempty(text) || !is_whole(table[1])) && return :wide
    refuse("column $(keys(table)[1]) of A could hold labels or data. Give form = :long for a list ",
           "of entries (row, column, value), or form = :wide if every column is data, or make ",
           "the labels strings")
end

function wide_table(table::NamedTuple, text::Vector{Int})::Table
    length(text) <= 1 && length(text) < length(table) ||
        refuse("a wide A must have numeric columns and at most one of labels, but these are not ",
               "numeric: ", listed(collect(keys(table)[text])))
    names = keys(table)[setdiff(1:length(table), text)]
    M = reduce(hcat, [[x for x in table[name]] for name in names])
    restore(B::AbstractMatrix)::NamedTuple =
        merge(table, NamedTuple{names}(Tuple(B[:, j] for j in axes(B, 2))))
    return Table(M, isempty(text) ? nothing : collect(table[text[1]]), collect(names), restore)
end

function long_table(table::NamedTuple, text::Vector{Int}, square::Bool)::Table
    length(table) == 3 && length(text) < 3 ||
        refuse("a long A must have three columns: row, column and a numeric value")
    numeric = setdiff(1:3, text)
    fractional = filter(k -> !is_whole(table[k]), numeric)
    value = length(fractional) == 1 ? fractional[1] : last(numeric)
    from, to = (collect(table[k]) for k in setdiff(1:3, value))
    distinct(found::Vector)::Vector =
        all(x -> x isa Real, found) ? sort(unique(found)) : unique(spelling, found)
    rows, cols = square ? fill(distinct([from; to]), 2) : (distinct(from), distinct(to))
    i, j = places(from, rows), places(to, cols)
    allunique(zip(i, j)) || require_distinct(collect(zip(from, to)), "the entries of A")
    entries = [float(x) for x in table[value]]
    restore(B::AbstractMatrix)::NamedTuple =
        merge(table, NamedTuple{(keys(table)[value],)}(([B[k...] for k in zip(i, j)],)))
    return Table(sparse(i, j, entries, length(rows), length(cols)), rows, cols, restore)
end

"Call `f`, and add the labels of `rows` and `cols` to the message of an `InfeasibleError`."
function naming_witness(f::Function, rows::Labels, cols::Labels)
    try
        return f()
    catch e
        e isa InfeasibleError || rethrow()
        sides = (("rows", rows, e.rows), ("columns", cols, e.cols))
        lines = ["\n  witness $side: $(listed(found[at]))"
                 for (side, found, at) in sides if found !== nothing && !isempty(at)]
        rethrow(InfeasibleError(e.message * join(lines), e.rows, e.cols, e.deficit))
    end
end
