# How results, handles and errors print: on one line, and in full for the REPL.

const Plain = MIME"text/plain"

"`x` as an integer if it is one, and otherwise to three digits."
function brief(x::Float64)::String
    isinteger(x) && abs(x) < 1e15 && return string(Int64(x))
    return sprint(show, round(x; sigdigits = 3); context = :compact => true)
end

"`v` on one line, with its middle left out if it is long."
function abridged(v::Vector)::String
    return sprint(show, v; context = IOContext(devnull, :compact => true, :limit => true,
                                               :typeinfo => typeof(v)))
end

verdict(report::Report)::String = report.converged ? "converged" : "not converged"

function show_message(io::IO, report::Report)::Nothing
    isempty(report.message) || print(io, "\n", report.message)
    return nothing
end

Base.show(io::IO, report::Report)::Nothing = print(io, "Report(", verdict(report), ")")

function Base.show(io::IO, ::Plain, report::Report)::Nothing
    print(io, "Report: ", verdict(report))
    show_message(io, report)
    for name in sort!(collect(keys(report.statistics)))
        value = report.statistics[name]
        isnan(value) || print(io, "\n  ", rpad(name, 19), brief(value))
    end
end

factor_names(F::Factors)::Tuple = F isa TwoSided ? (:logx, :logy) : F isa Flow ? (:x,) : (:logd,)

function Base.show(io::IO, F::Factors)::Nothing
    sizes = [length(getfield(F, name)) for name in factor_names(F)]
    print(io, nameof(typeof(F)), "(", first(sizes), "×", last(sizes), ", ", verdict(F.report),
          ", residual ", brief(F.report.statistics[:residual]), ")")
end

function Base.show(io::IO, ::Plain, F::Factors)::Nothing
    print(io, is_signed(F) ? "Signed scaling" : nameof(typeof(F)),
          F.report.converged ? "" : ", not converged,", " with residual ",
          brief(F.report.statistics[:residual]))
    show_message(io, F.report)
    F isa Matching && print(io, "\nrank: ", F.rank, "\nmatch: ", abridged(F.match))
    for name in factor_names(F)
        print(io, "\n", name, ": ", abridged(getfield(F, name)))
    end
end

function Base.show(io::IO, P::BalancedPencil)::Nothing
    print(io, "BalancedPencil(order ", order(P.A), ", block ", P.ilo:P.ihi, ")")
end

function Base.show(io::IO, ::Plain, P::BalancedPencil)::Nothing
    print(io, "Balanced pencil of order ", order(P.A), ", with ilo = ", P.ilo, " and ihi = ", P.ihi)
    show_message(io, P.report)
    print(io, "\nlscale: ", abridged(P.lscale), "\nrscale: ", abridged(P.rscale))
end

function describe_error(bound::Float64)::String
    isnan(bound) && return "not computed; measure_error = true asks for it"
    bound == 0 && return "0 (the eigenvalues are exact)"
    bound > 0.1 && return "$(brief(bound)) (no digit is certain)"
    count = floor(Int, -log10(bound))
    digits = count == 1 ? "1 digit" : "$count digits"
    return "$(brief(bound)) (about $digits of the largest eigenvalue)"
end

function Base.show(io::IO, E::Eigensystem)::Nothing
    print(io, "Eigensystem(", abridged(E.values), ", value_error ", brief(E.value_error), ")")
end

# The named tuple of geev has a Report in its type, so this method reaches no one else's.
function Base.show(io::IO, mime::Plain, E::Union{Eigensystem,GeevResult})::Nothing
    print(io, "Eigensystem of order ", length(E.values))
    E.report.converged || print(io, ", not converged")
    for name in (:values, :vectors, :left)
        hasproperty(E, name) && !isempty(getproperty(E, name)) || continue
        print(io, "\n", name, ":\n")
        show(io, mime, getproperty(E, name))
    end
    print(io, "\nvalue_error: ", describe_error(E.value_error))
    show_message(io, E.report)
end

"The options of `h` that are not at their defaults, each as `name = value`."
function changed_options(h::Handle)::Vector{String}
    names = setdiff(library_names("option"), (:layout, :warm_start))
    return with_options(nothing, ()) do defaults
        changed = filter(name -> !isequal(get_number(h, name), get_number(defaults, name)), names)
        ["$name = $(literal(get_option(h, name)))" for name in changed]
    end
end

literal(value::Symbol)::String = repr(value)
literal(value::Float64)::String = isinteger(value) && value < 1e15 ? brief(value) : repr(value)

function Base.show(io::IO, h::Handle)::Nothing
    contents = !isopen(h) ? "closed" : h.busy ? "in use" : join(changed_options(h), ", ")
    print(io, "Handle(", contents, ")")
end

function Base.show(io::IO, ::Plain, h::Handle)::Nothing
    isopen(h) && !h.busy || return show(io, h)
    changed = changed_options(h)
    print(io, "Handle with the default options", isempty(changed) ? "" : ", but for")
    foreach(line -> print(io, "\n  ", line), changed)
end

function Base.show(io::IO, e::InfeasibleError)::Nothing
    print(io, "InfeasibleError(", repr(e.message), ", ", abridged(e.rows), ", ", abridged(e.cols),
          ", ", e.deficit, ")")
end

Base.show(io::IO, ::Plain, e::InfeasibleError)::Nothing = showerror(io, e)

function Base.showerror(io::IO, e::InfeasibleError)::Nothing
    print(io, "InfeasibleError: ", e.message)
    isempty(e.rows) || print(io, "\n  rows: ", abridged(e.rows))
    isempty(e.cols) || print(io, "\n  cols: ", abridged(e.cols))
    print(io, "\n  deficit: ", e.deficit)
end
