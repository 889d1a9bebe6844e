#include "lapack/host.hpp"

#include <dlfcn.h>

#include "lapack/loaded_objects.hpp"
#include "lapack/module.hpp"

namespace cbalance::drop_in {
namespace {

Width width_of(const void *routine, Width stated) {
    return stated != Width::unknown ? stated : integer_width(LoadedObject(path_of(routine)));
}

// The main program is passed over: its scope begins with the drop-in, or with a stub that leads here.
void *in_scope_of(const char *path, const char *symbol) {
    if (path == nullptr || *path == '\0')
        return nullptr;
    void *const routine = LoadedObject(path).find(symbol);
    return routine == nullptr || LoadedObject(path_of(routine)).is_drop_in() ? nullptr : routine;
}

// A tail call hides the caller. Given a choice, this takes 32-bit integers: they are the usual ones,
// and such a routine reads no further than its arguments reach.
void *in_any_object(const char *symbol, Width stated) {
    void *first = nullptr;
    char path[PATH_MAX];
    for (std::size_t place = 0; path_at(place, path); ++place) {
        void *const routine = in_scope_of(path, symbol);
        if (routine != nullptr && width_of(routine, stated) == Width::bits32)
            return routine;
        if (first == nullptr)
            first = routine;
    }
    return first;
}

// For a program that links no LAPACK.
void *in_module(const char *symbol) {
    const Module *const module = load_module().module;
    return module == nullptr ? nullptr : in_scope_of(path_of(module), symbol);
}

} // namespace

Host find_host(const char *symbol, Width stated, const char *caller) {
    void *routine = dlsym(RTLD_NEXT, symbol);
    if (routine == nullptr)
        routine = in_scope_of(caller, symbol);
    if (routine == nullptr)
        routine = in_any_object(symbol, stated);
    if (routine == nullptr)
        routine = in_module(symbol);
    if (routine == nullptr)
        return {nullptr, stated};
    LoadedObject(path_of(routine)).keep_loaded();
    return {routine, width_of(routine, stated)};
}

} // namespace cbalance::drop_in
