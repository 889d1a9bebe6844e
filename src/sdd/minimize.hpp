// Minimises a caller's second-order robust function with an SDD Hessian.
#pragma once

#include "sdd/user_function.hpp"
#include "support/context.hpp"

namespace cbalance {

// x is the start, and then the best point found. It is left as it was if anything is thrown.
Status minimize(Context &context, UserFunction &function, Vector x);

} // namespace cbalance
