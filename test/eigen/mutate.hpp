// Random changes to a matrix, for the search.
#pragma once

#include "eigen/families.hpp"

namespace cbalance::testing {

// A member of any family, in any precision, of an order from 2 to largest.
Dense random_specimen(size_t largest, Random &random);

// One change to entries, diagonals, gradings, zeros, order, arrangement or precision. The result
// has an order from 2 to largest, and nonzero entries within the square root of the range, so that
// a loss is not one of overflow. It is a itself if the change would break these limits.
Dense mutated(const Dense &a, size_t largest, Random &random);

} // namespace cbalance::testing
