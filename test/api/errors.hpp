// How far the outputs of a real routine are from right, computed without the library.
#pragma once

#include "routines.hpp"

namespace cbalance::testing {

// a is the matrix that went to arguments_for or, for balance, scale and flow, its leading diagonal
// block. The error is infinite if an output is NaN or was not written.
double error_of(const Routine &routine, const Matrix &a, const Arguments &given,
                const Reply &reply);

} // namespace cbalance::testing
