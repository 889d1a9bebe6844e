// Scaling a table with cells of both signs (GRAS), as a flow: a positive entry is an edge from its row
// to its column, and a negative one an edge back.
#pragma once

#include "problems/two_sided.hpp"

namespace cbalance {

// The two parts of the matrix, by magnitude, are consumed. logx and logy are written last.
Status signed_scale(const Call &call, Entries positive, Entries negative, const Targets &targets,
                    Vector logx, Vector logy);

} // namespace cbalance
