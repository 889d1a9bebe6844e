// Who answers a call, as far as that depends on the caller and not on the arguments.
#pragma once

#include <atomic>

#include "lapack/host.hpp"

namespace cbalance::drop_in {

struct Route {
    const char *symbol;
    Host host;
    const char *bypass; // why the host gets every call; null if cbalance may serve them
    bool verbose;
};

enum class Purpose { driver, balancing };

struct KnownCaller;

// One exported symbol.
struct Export {
    const char *symbol;
    Purpose purpose;
    Width stated; // by the name, if it has a prefix or a suffix
    std::atomic<const KnownCaller *> callers = nullptr;
};

// The route is found at an object's first call and remembered. Later calls take no lock.
Route find_route(Export &entry, const void *return_address);

} // namespace cbalance::drop_in
