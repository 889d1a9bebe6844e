const NOT_CONVERGED = 1
const INFEASIBLE = 2
const CANCELLED = 3
const OUT_OF_MEMORY = 4

"""
    Handle(; options...)

Holds options, and the analysis of the last pattern, which a later call on that pattern reuses.
Pass it as the keyword `handle`, in one task at a time. `close` frees it before the finalizer does.

A scaling or a flow reuses the analysis only if its targets and `tol` are the same too.
"""
mutable struct Handle
    pointer::Ptr{Cvoid}
    busy::Bool  # a call on it is waiting for its progress function
    exchanged::Bool  # the last call was given the transpose, so its rows are the user's columns

    function Handle(; options...)
        created = Ref{Ptr{Cvoid}}(C_NULL)
        status = ccall(entry("create"), Cint, (Ref{Ptr{Cvoid}},), created)
        status == 0 || throw(OutOfMemoryError())
        h = new(created[], false, false)
        finalizer(close, h)
        for (name, value) in options
            set_user_option!(h, name, value)
        end
        return h
    end
end

const OptionalHandle = Union{Handle,Nothing}

function require_idle(h::Handle)::Nothing
    h.busy && throw(ArgumentError("the handle is in use by a call that has not returned"))
    return nothing
end

"""
    close(handle::Handle)

Free the handle's memory now. Closing it again does nothing.
"""
function Base.close(h::Handle)::Nothing
    require_idle(h)
    pointer, h.pointer = h.pointer, C_NULL
    return ccall(entry("destroy"), Cvoid, (Ptr{Cvoid},), pointer)
end

"""
    isopen(handle::Handle) -> Bool

Whether the handle has not been closed.
"""
Base.isopen(h::Handle)::Bool = h.pointer != C_NULL

# Given the Handle rather than its pointer, ccall keeps it alive until the call returns.
function Base.unsafe_convert(::Type{Ptr{Cvoid}}, h::Handle)
    isopen(h) || throw(ArgumentError("the handle is closed"))
    require_idle(h)
    return h.pointer
end

"""
    InfeasibleError

There is no solution, even in the limit. If `deficit` is positive, the entries of `rows` all lie in
`cols`, whose targets are smaller by that much; if negative, the same with the two exchanged. For
`flow`, `rows` are vertices whose demands sum to `deficit`. With `signed = true`, that holds for the
positive entries, and its converse for the negative ones.
"""
struct InfeasibleError <: Exception
    message::String
    rows::Vector{Int64}
    cols::Vector{Int64}
    deficit::Float64
end

"""
    CBalance.Report

What a call found: whether it `converged`, the library's `message`, and its `statistics`, a `Dict`
with keys such as `:residual` and `:seconds`.
"""
struct Report
    converged::Bool
    message::String
    statistics::Dict{Symbol,Float64}
end

function message(h::Handle)::String
    # The text belongs to the handle, which must outlive the copy.
    GC.@preserve h begin
        text = unsafe_string(ccall(entry("message"), Cstring, (Ptr{Cvoid},), h))
    end
    return h.exchanged ? exchange_sides(text) : text
end

"`text` with the words for rows and for columns exchanged, unless it names both at once."
function exchange_sides(text::String)::String
    other = Dict("row" => "column", "column" => "row", "rows" => "columns", "columns" => "rows")
    sides = r"\brows (or|and) columns\b|\b(row|column)s?\b"
    return replace(text, sides => word -> get(other, word, word))
end

"Throw the exception for `status`, unless the call has a result."
function check(h::Handle, status::Integer)
    status in (0, NOT_CONVERGED, CANCELLED) && return nothing
    status == OUT_OF_MEMORY && throw(OutOfMemoryError())
    text = message(h)
    status < 0 && throw(ArgumentError(text))
    status == INFEASIBLE || error(text)
    rows, cols = indices(h, :witness_rows), indices(h, :witness_cols)
    throw(InfeasibleError(text, rows, cols, get_number(h, :deficit)))
end

function set_option!(h::Handle, option::Symbol, value::Real)
    check(h, ccall(entry("set"), Cint, (Ptr{Cvoid}, Cstring, Float64), h, String(option), value))
end

function set_option!(h::Handle, option::Symbol, value::Union{Symbol,AbstractString})
    check(h, ccall(entry("set_string"), Cint, (Ptr{Cvoid}, Cstring, Cstring),
                   h, String(option), String(value)))
end

function set_user_option!(h::Handle, option::Symbol, value)
    option === :layout && throw(ArgumentError("layout is fixed: Julia stores matrices by column"))
    option === :warm_start && throw(ArgumentError("pass the keyword start, not warm_start"))
    set_option!(h, option, value)
end

function get_number(h::Handle, option_or_statistic::Symbol)::Float64
    value = Ref{Float64}(0.0)
    check(h, ccall(entry("get"), Cint, (Ptr{Cvoid}, Cstring, Ref{Float64}),
                   h, String(option_or_statistic), value))
    return h.exchanged && option_or_statistic === :deficit ? 0 - value[] : value[]
end

function get_indices!(h::Handle, list::Symbol, found::Vector{Int64})::Int64
    capacity, count = length(found), Ref{Int64}(0)
    check(h, ccall(entry("get_indices"), Cint, (Ptr{Cvoid}, Cstring, Ptr{Int64}, Int64, Ref{Int64}),
                   h, String(list), found, capacity, count))
    return count[]
end

function stored_indices(h::Handle, list::Symbol)::Vector{Int64}
    found = zeros(Int64, get_indices!(h, list, Int64[]))
    get_indices!(h, list, found)
    return found
end

"""
    CBalance.indices(handle, list)

A list that the last call on `handle` left, such as `:vanishing_rows` or `:row_blocks`.
"""
function indices(h::Handle, list::Symbol)::Vector{Int64}
    h.exchanged || return stored_indices(h, list)
    other = replace(String(list), r"row|col" => side -> side == "row" ? "col" : "row")
    found = stored_indices(h, Symbol(other))
    list in (:vanishing_rows, :vanishing_cols) || return found
    # The sort is stable, so the columns of each row still ascend.
    return found[sortperm(stored_indices(h, :vanishing_cols))]
end

"The names of the library's options or statistics, for the `kind` \"option\" or \"statistic\"."
function library_names(kind::String)::Vector{Symbol}
    found, name_at = Symbol[], entry(kind, "_name")
    while (text = ccall(name_at, Ptr{UInt8}, (Cint,), length(found))) != C_NULL
        push!(found, Symbol(unsafe_string(text)))
    end
    return found
end

function statistics(h::Handle)::Dict{Symbol,Float64}
    return Dict(name => get_number(h, name) for name in library_names("statistic"))
end

"The word that `option` is set to, or its number if it takes no words."
function get_option(h::Handle, option::Symbol)::Union{Symbol,Float64}
    text = Ref{Ptr{UInt8}}(C_NULL)
    status = ccall(entry("get_string"), Cint, (Ptr{Cvoid}, Cstring, Ref{Ptr{UInt8}}),
                   h, String(option), text)
    return status == 0 ? Symbol(unsafe_string(text[])) : get_number(h, option)
end

"""
Throw if the call that returned `status` failed, warn if it met a limit that was not `intended`,
and describe it.
"""
function conclude(h::Handle, status::Integer; intended::Bool = false)::Report
    check(h, status)
    report = Report(status == 0, message(h), statistics(h))
    if status == NOT_CONVERGED && !intended
        @warn report.message
    end
    return report
end

function restore!(h::Handle, options::Vector{Pair{Symbol,Float64}})::Nothing
    set_progress!(h, C_NULL, C_NULL)
    for (name, value) in options
        set_option!(h, name, value)
    end
end

"Call `f` on a handle that has `options` for that time."
function with_options(f::Function, h::Handle, options; warm_start::Bool = false)
    saved = Pair{Symbol,Float64}[]
    try
        set_option!(h, :warm_start, warm_start)
        for (name, value) in options
            before = get_number(h, name)
            disable_sigint() do
                set_user_option!(h, name, value)
                push!(saved, name => before)
            end
        end
        return f(h)
    finally
        isopen(h) && disable_sigint(() -> restore!(h, saved))
    end
end

function with_options(f::Function, ::Nothing, options; warm_start::Bool = false)
    h = Handle()
    try
        return with_options(f, h, options; warm_start = warm_start)
    finally
        close(h)
    end
end
