// What equilibration and matching share: both scale so that largest entries are 1.
#pragma once

#include "optimize/descent.hpp"
#include "solve/call.hpp"
#include "solve/verdict.hpp"

namespace cbalance {

// The logarithms of the factors, as the solver has them.
struct MaxNormFactors {
    Vector of_lines, of_others; // they may be the same
    bool lines_are_rows;        // to the caller
};

// Decides on the status from the statistic residual, whose worst line or other line is given, and explains a
// miss. Then writes the factors, rounded to powers of 2 if the option asks for that.
Status conclude(const Call &call, Ending ending, bool worst_is_line, Vertex worst,
                const MaxNormFactors &factors, Vector logx, Vector logy);

} // namespace cbalance
