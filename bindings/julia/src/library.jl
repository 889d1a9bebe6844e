# A pointer does not survive precompilation, so __init__ fills this in.
const LIBRARY = Ref{Ptr{Cvoid}}(C_NULL)

# Julia 1.5 has no preferences.
function preferences()::Dict{String,Any}
    isdefined(Base, :get_preferences) || return Dict{String,Any}()
    return Base.get_preferences(Base.PkgId(CBalance).uuid)
end

function library_path()::String
    path = get(ENV, "CBALANCE_LIBRARY", "")
    isempty(path) || return path
    # Read at load time, so that a new path needs no recompilation.
    return get(preferences(), "library", Sys.isapple() ? "libcbalance.1.dylib" : "libcbalance.so.1")
end

# Debian's Julia links a libunwind whose _Unwind functions hide those of libgcc. The library uses
# C++ exceptions inside, so under Julia's default, RTLD_DEEPBIND, one unwinder would throw them and
# the other resume them, which aborts the process.
function has_foreign_unwinder()::Bool
    Sys.islinux() || return false
    libgcc = dlopen("libgcc_s.so.1"; throw_error = false)
    libgcc === nothing && return false
    in_use = ccall(:dlsym, Ptr{Cvoid}, (Ptr{Cvoid}, Cstring), C_NULL, "_Unwind_Resume")
    return in_use != C_NULL && in_use != dlsym(libgcc, "_Unwind_Resume")
end

function __init__()
    path = library_path()
    try
        LIBRARY[] = dlopen(path, has_foreign_unwinder() ? RTLD_LAZY : RTLD_LAZY | RTLD_DEEPBIND)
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
