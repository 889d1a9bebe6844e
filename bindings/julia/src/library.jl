# A pointer does not survive precompilation, so __init__ fills this in.
const LIBRARY = Ref{Ptr{Cvoid}}(C_NULL)

function library_path()::String
    path = get(ENV, "CBALANCE_LIBRARY", "")
    isempty(path) || return path
    # Read at load time, so that a new path needs no recompilation.
    preferences = Base.get_preferences(Base.PkgId(CBalance).uuid)
    return get(preferences, "library", Sys.isapple() ? "libcbalance.1.dylib" : "libcbalance.so.1")
end

function __init__()
    path = library_path()
    try
        LIBRARY[] = dlopen(path)
    catch cause
        error("Cannot load $path. Install cbalance, and put the path of its shared library in " *
              "the environment variable CBALANCE_LIBRARY or in CBalance's preference `library`.\n" *
              sprint(showerror, cause))
    end
    return nothing
end

"The address of the C function whose name is `cbalance_` followed by `parts`."
function entry(parts::String...)::Ptr{Cvoid}
    return dlsym(LIBRARY[], string("cbalance_", parts...))
end
