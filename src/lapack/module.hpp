// The solver, which is loaded on first need. As a dependency it would put its LAPACK, BLAS and C++
// runtime in the global scope, ahead of those that the program loads later.
#pragma once

#include "api/drop_in.hpp"

namespace cbalance::drop_in {

struct LoadedModule {
    const Module *module; // null if it cannot be used
    const char *failure;  // then, why
};

LoadedModule load_module();

} // namespace cbalance::drop_in
