# Progress and Ctrl-C. An exception must not unwind through the library, so SIGINT is deferred
# during a call, and let in only inside the callback's try block. Whatever that catches cancels the
# call, and is thrown once the library has returned.

const BAR_WIDTH = 20
const SECONDS_BETWEEN_BARS = 0.1

"A line that shows how many of the digits from the first residual to `tol` have been gained."
mutable struct Bar
    io::IO
    tol::Float64
    first_residual::Float64
    drawn_at::Float64
    columns::Int
end

Bar(io::IO, tol::Float64) = Bar(io, tol, Inf, -Inf, 0)

function fraction_done(bar::Bar, residual::Float64)::Float64
    residual <= bar.tol && return 1.0
    fraction = log(bar.first_residual / residual) / log(bar.first_residual / bar.tol)
    return isnan(fraction) ? 0.0 : clamp(fraction, 0.0, 1.0)
end

function (bar::Bar)(phase::Symbol, step::Int64, residual::Float64)::Nothing
    isfinite(bar.first_residual) || (bar.first_residual = residual)
    time() - bar.drawn_at < SECONDS_BETWEEN_BARS && return nothing
    filled = floor(Int, BAR_WIDTH * fraction_done(bar, residual))
    line = "[$(rpad("="^filled, BAR_WIDTH))] $phase, step $step"
    isfinite(residual) && (line *= ", residual $(brief(residual))")
    bar.drawn_at, bar.columns = time(), max(bar.columns, length(line))
    print(bar.io, '\r', rpad(line, bar.columns))
    flush(bar.io)
    return nothing
end

function erase(bar::Bar)::Nothing
    bar.columns > 0 && print(bar.io, '\r', " "^bar.columns, '\r')
    return nothing
end

"The function that the keyword `progress` stands for, or `nothing`."
listener(progress, ::Handle) = progress
listener(progress::Bool, h::Handle)::Union{Bar,Nothing} = progress ? listener(stderr, h) : nothing
listener(progress::IO, h::Handle)::Bar = Bar(progress, get_number(h, :tol))

"What the callback needs during one call, and the exception that it caught."
mutable struct Watch
    handle::Handle
    listener::Any
    caught::Union{Some{Any},Nothing}
end

function on_progress(user::Ptr{Cvoid}, phase::Ptr{UInt8}, step::Int64, residual::Float64)::Cint
    watch = unsafe_pointer_to_objref(user)::Watch
    watch.handle.busy = true
    try
        return reenable_sigint() do
            watch.listener !== nothing &&
                watch.listener(Symbol(unsafe_string(phase)), step, residual) === :stop
        end
    catch exception
        watch.caught = Some{Any}(exception)
        return true
    finally
        watch.handle.busy = false
    end
end

function set_progress!(h::Handle, callback::Ptr{Cvoid}, user::Ptr{Cvoid})::Nothing
    return check(h, ccall(entry("set_progress"), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}),
                          h, callback, user))
end

function call_watched(routine::Function, watch::Watch, arguments::Tuple)::Cint
    @nospecialize
    h, task = watch.handle, current_task()
    callback = @cfunction(on_progress, Cint, (Ptr{Cvoid}, Ptr{UInt8}, Int64, Float64))
    # with_options removes it. Doing so here would clear the message of the call.
    set_progress!(h, callback, pointer_from_objref(watch))
    # The listener may yield, and the library's frames must resume on the same thread.
    sticky, task.sticky = task.sticky, true
    try
        return GC.@preserve watch routine(h, arguments...)
    catch exception
        # Julia forces a SIGINT through if Ctrl-C is held down. The handle is then in an unknown
        # state, in which even freeing it is unsafe.
        exception isa InterruptException && (h.pointer = C_NULL)
        rethrow()
    finally
        task.sticky = sticky
    end
end

"The status of `routine(h, arguments...)`, which reports to `progress` and yields to Ctrl-C."
function supervise(routine::Function, h::Handle, progress, arguments...)::Cint
    @nospecialize
    watch = Watch(h, listener(progress, h), nothing)
    require_idle(h)
    h.exchanged = false
    try
        status = disable_sigint(() -> call_watched(routine, watch, arguments))
        watch.caught === nothing || throw(something(watch.caught))
        return status
    finally
        watch.listener isa Bar && erase(watch.listener)
    end
end
