#include "lapack/route.hpp"

#include <cstdlib>
#include <cstring>
#include <new>

#include <dlfcn.h>

#include "lapack/loaded_objects.hpp"

namespace cbalance::drop_in {

// Callers are known by path, because after dlclose another object may take the same addresses.
struct KnownCaller {
    const char *path;
    Route route;
    const KnownCaller *next;
};

namespace {

bool variable_is(const char *name, const char *value) {
    const char *const set = std::getenv(name);
    return set != nullptr && std::strcmp(set, value) == 0;
}

bool is_cbalance(const LoadedObject &object) {
    return object.defines("cbalance_drop_in") || object.defines("cbalance_create");
}

// Otherwise it was opened by name. The symbol is one that no other interposer is likely to hide.
bool drop_in_is_global() {
    return LoadedObject(path_of(LoadedObject("").find("scipy_cgeevx_64_"))).is_drop_in();
}

// A strong scaling harms a caller of xGEBAL that transforms a whole matrix back, so it is given only
// on request. Returns why not.
const char *why_not_balance(const char *caller) {
    if (caller == nullptr)
        return "the caller is unknown";
    if (variable_is("CBALANCE_GEBAL", "0"))
        return "CBALANCE_GEBAL is 0";
    const bool asked = variable_is("CBALANCE_GEBAL", "1") || LoadedObject("").links_drop_in() ||
                       LoadedObject(caller).links_drop_in() || !drop_in_is_global();
    return asked ? nullptr : "the drop-in is only preloaded, and CBALANCE_GEBAL is not 1";
}

Route choose_route(const Export &entry, const char *caller) {
    Route route{entry.symbol, find_host(entry.symbol, entry.stated, caller), nullptr,
                variable_is("CBALANCE_VERBOSE", "1")};
    const bool balancing = entry.purpose == Purpose::balancing;
    const bool in_library = caller != nullptr && *caller != '\0';
    const LoadedObject object(caller);
    // These calls are steps of a call that is under way, and serving them would recurse.
    if (is_cbalance(object) || (balancing && in_library && object.defines(entry.symbol))) {
        route.bypass = "the caller is LAPACK or cbalance";
        route.verbose = false;
    } else if (entry.stated == Width::unknown && route.host.width != Width::bits32) {
        route.bypass = route.host.width == Width::bits64
                           ? "LAPACK has 64-bit integers"
                           : "the width of LAPACK's integers is unknown";
    } else if (balancing) {
        route.bypass = why_not_balance(caller);
    }
    return route;
}

// Without memory, the route is found again at the next call.
void remember(Export &entry, const char *path, const Route &route) {
    const std::size_t bytes = std::strlen(path) + 1;
    char *const memory = static_cast<char *>(std::malloc(sizeof(KnownCaller) + bytes));
    if (memory == nullptr)
        return;
    char *const copy = memory + sizeof(KnownCaller);
    std::memcpy(copy, path, bytes);
    auto *const known = new (memory) KnownCaller{copy, route, entry.callers};
    while (!entry.callers.compare_exchange_weak(known->next, known)) {
    }
}

} // namespace

Route find_route(Export &entry, const void *return_address) {
    const char *const caller = path_of(return_address);
    const char *const key = caller != nullptr ? caller : "(no object)";
    for (const KnownCaller *known = entry.callers; known != nullptr; known = known->next)
        if (std::strcmp(known->path, key) == 0)
            return known->route;
    const Route route = choose_route(entry, caller);
    dlerror(); // The program must not see the errors of these searches.
    if (route.host.routine != nullptr)
        remember(entry, key, route);
    return route;
}

} // namespace cbalance::drop_in
