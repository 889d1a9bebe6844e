// The matching of greatest product, and the scaling that makes it 1 and no entry larger.
#pragma once

#include "solve/call.hpp"

namespace cbalance {

// The matrix is consumed. match gets each row's column, from 0, or -1. The outputs are written last, so not
// at all if this throws.
Status match(const Call &call, Entries matrix, Span<Vertex> match, Vector logx, Vector logy);

Offset match_bytes(Offset lines, Offset entries);

} // namespace cbalance
