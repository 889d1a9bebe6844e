#include "lapack/module.hpp"

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include <dlfcn.h>

#include "lapack/integer_width.hpp"
#include "lapack/loaded_objects.hpp"

namespace cbalance::drop_in {
namespace {

// Threads that race here find the same answers, so there is no lock for a fork to inherit.
std::atomic<const char *> own_path, failure;
std::atomic<const Module *> loaded;

// The path that this library was loaded by may be relative, and the program may change directory.
[[gnu::constructor]] void resolve_own_path() {
    if (own_path == nullptr)
        own_path = realpath(path_of(&own_path), nullptr);
}

// Sets loaded, or returns why not.
const char *open_module() {
    // The module's calls of LAPACK are bound to the global scope first.
    if (integer_width(LoadedObject("")) == Width::bits64)
        return "the global scope has a LAPACK with 64-bit integers";
    resolve_own_path(); // The constructor of another library may get here first.
    const char *const own = own_path;
    if (own == nullptr)
        return "the drop-in's folder was not found";
    char path[PATH_MAX + sizeof CBALANCE_MODULE_SONAME];
    std::snprintf(path, sizeof path, "%.*s/%s", static_cast<int>(std::strrchr(own, '/') - own), own,
                  CBALANCE_MODULE_SONAME);
    void *const handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (const void *const symbol =
            handle == nullptr ? nullptr : dlsym(handle, "cbalance_drop_in")) {
        loaded = static_cast<const Module *>(symbol);
        return nullptr;
    }
    const char *const error = dlerror();
    const char *const copy = error == nullptr ? nullptr : strdup(error);
    return copy != nullptr ? copy : "the solver could not be loaded";
}

} // namespace

LoadedModule load_module() {
    if (loaded == nullptr && failure == nullptr)
        if (const char *const why = open_module())
            failure = why;
    return {loaded, failure};
}

} // namespace cbalance::drop_in
