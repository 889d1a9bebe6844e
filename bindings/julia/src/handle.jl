const NOT_CONVERGED = 1
const INFEASIBLE = 2
const OUT_OF_MEMORY = 4

"""
    Handle(; options...)

Holds options, and the analysis of the last pattern, which a later call on that pattern reuses.
Pass it as the keyword `handle`, in one task at a time. `close` frees it before the finalizer does.
"""
mutable struct Handle
    pointer::Ptr{Cvoid}

    function Handle(; options...)
        created = Ref{Ptr{Cvoid}}(C_NULL)
        status = ccall(entry("create"), Cint, (Ref{Ptr{Cvoid}},), created)
        status == 0 || throw(OutOfMemoryError())
        h = new(created[])
        finalizer(close, h)
        set_option!(h, :layout, :csc)
        for (name, value) in options
            set_user_option!(h, name, value)
        end
        return h
    end
end

function Base.close(h::Handle)
    ccall(entry("destroy"), Cvoid, (Ptr{Cvoid},), h.pointer)
    h.pointer = C_NULL
    return nothing
end

# Given the Handle rather than its pointer, ccall keeps it alive until the call returns.
function Base.unsafe_convert(::Type{Ptr{Cvoid}}, h::Handle)
    h.pointer == C_NULL && throw(ArgumentError("the handle is closed"))
    return h.pointer
end

"""
There is no solution, even in the limit. If `deficit` is positive, the entries of `rows` all lie in
`cols`, whose targets are smaller by that much; if negative, the same with the two exchanged. For
`flow`, `rows` are vertices whose demands sum to `deficit`.
"""
struct InfeasibleError <: Exception
    message::String
    rows::Vector{Int64}
    cols::Vector{Int64}
    deficit::Float64
end

Base.showerror(io::IO, e::InfeasibleError) = print(io, "InfeasibleError: ", e.message)

"What a call found: whether it `converged`, the library's `message`, and its `statistics`."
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
    return text
end

"Throw the exception for `status`, unless the call has a result."
function check(h::Handle, status::Integer)
    (status == 0 || status == NOT_CONVERGED) && return nothing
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
    return value[]
end

function get_indices!(h::Handle, list::Symbol, found::Vector{Int64})::Int64
    capacity, count = length(found), Ref{Int64}(0)
    check(h, ccall(entry("get_indices"), Cint, (Ptr{Cvoid}, Cstring, Ptr{Int64}, Int64, Ref{Int64}),
                   h, String(list), found, capacity, count))
    return count[]
end

"""
    CBalance.indices(handle, list)

A list that the last call on `handle` left, such as `:vanishing_rows` or `:row_blocks`.
"""
function indices(h::Handle, list::Symbol)::Vector{Int64}
    found = zeros(Int64, get_indices!(h, list, Int64[]))
    get_indices!(h, list, found)
    return found
end

function statistics(h::Handle)::Dict{Symbol,Float64}
    found = Dict{Symbol,Float64}()
    for index in Iterators.countfrom(0)
        text = ccall(entry("statistic_name"), Ptr{UInt8}, (Cint,), index)
        text == C_NULL && break
        name = Symbol(unsafe_string(text))
        found[name] = get_number(h, name)
    end
    return found
end

"Throw if the call that returned `status` failed, warn if it stopped early, and describe it."
function conclude(h::Handle, status::Integer)::Report
    check(h, status)
    report = Report(status == 0, message(h), statistics(h))
    if !report.converged
        @warn report.message
    end
    return report
end

"Call `f` on a handle that has `options` for that time."
function with_options(f::Function, h::Handle, options; warm_start::Bool = false)
    saved = Pair{Symbol,Float64}[]
    try
        set_option!(h, :warm_start, warm_start)
        for (name, value) in options
            before = get_number(h, name)
            set_user_option!(h, name, value)
            push!(saved, name => before)
        end
        return f(h)
    finally
        for (name, before) in saved
            set_option!(h, name, before)
        end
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
