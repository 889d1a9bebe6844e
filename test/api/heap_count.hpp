// Counts the process's heap allocations.
#pragma once

#include <cstddef>

namespace cbalance::testing {

// False where neither glibc nor a sanitizer offers a way to count.
bool can_count_allocations();

// By malloc and its relatives, and so by operator new, since the program began.
size_t allocation_count();

} // namespace cbalance::testing
