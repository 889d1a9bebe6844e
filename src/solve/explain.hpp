// The words in which problems and the distributed solver explain themselves.
#pragma once

#include "optimize/descent.hpp"
#include "solve/verdict.hpp"

namespace cbalance {

// What the caller calls the vertices and their demands.
struct Words {
    const char *row = "row", *rows = "rows", *targets = "targets";
};

// Says why tol was not met. place names the worst vertex, such as "column 17".
void explain_miss(const Context &context, Ending ending, const Verdict &verdict, const char *place,
                  const Words &words = {});

// Says that the demands were moved by this fraction, unless that is mere rounding.
void explain_moved_demands(const Context &context, double moved, const Words &words = {});

// Appends "row 3" or "the 12 rows 3, 4, 7, ...", for the marked ones, which count from base.
void name_marked(Message &message, int base, const char *singular, const char *plural,
                 Span<const bool> marked);

// The sum of the marked values, which may exceed the range of double on the way.
double sum_marked(ConstVector values, Span<const bool> marked);

} // namespace cbalance
