// The one way through a call.
#pragma once

#include "solve/problem.hpp"

namespace cbalance {

// Leaves the result in problem.x, and fills the statistics, the message and the findings.
Status solve(const Call &call, Problem &problem);

// The most workspace, in doubles, that reading and solving a problem of this size takes.
Offset workspace_size(const Options &options, Offset vertices, Offset edges);

} // namespace cbalance
