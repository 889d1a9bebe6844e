// Turning what happened into a status, statistics, lists and a message.
#pragma once

#include "problems/block_solver.hpp"
#include "problems/problem.hpp"

namespace cbalance {

struct Outcome {
    Ending ending;
    Verdict verdict;
};

Status report(const Call &call, const Problem &problem, const Structure &structure,
              const Outcome &outcome);

// Appends "row 3" or "12 rows (3, 4, 7, ...)", for the marked ones.
void name_marked(const Call &call, const char *singular, const char *plural,
                 Span<const bool> marked);

// The sum of the marked values, which may exceed the range of double on the way.
double sum_marked(ConstVector values, Span<const bool> marked);

} // namespace cbalance
