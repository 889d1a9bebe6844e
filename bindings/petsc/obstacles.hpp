// Proofs that a distributed problem has no exact solution. Both are collective.
#pragma once

#include "share.hpp"

namespace cbalance::petsc {

// Whether some edge lies on no cycle. If so, the message says where.
bool is_reducible(const Share &share, Message &message);

// Whether the rows above some level of x have entries only in columns above it, and these cannot take
// the rows' targets. Newton's method drives such a set away from the rest. x has its ghosts.
bool proves_infeasible(const Share &share, ConstVector demand, ConstVector x, double slack,
                       Message &message);

} // namespace cbalance::petsc
