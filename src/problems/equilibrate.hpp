// Max-norm equilibration: the largest entry of every row and column becomes 1.
#pragma once

#include "solve/call.hpp"

namespace cbalance {

// The matrix is consumed. The factors are written last, so not at all if this throws.
Status equilibrate(const Call &call, Entries matrix, Vector logx, Vector logy);

Offset equilibrate_bytes(Offset lines, Offset entries);

} // namespace cbalance
