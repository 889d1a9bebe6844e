// The scaling of a pencil A - lambda B that gives all rows and columns of |A|^2 + w |B|^2 the same sum
// (Lemonnier and Van Dooren, who take w = 1).
#pragma once

#include "eigen/dense.hpp"
#include "support/context.hpp"

#include <optional>

namespace cbalance {

// log |a_ij|^2 and log |b_ij|^2, which are -infinity for a zero.
struct LogPencil {
    Dense<const double> a, b;
};

// The binary logarithms of the factors of the rows and of the columns. Each side has the mean 0.
struct PencilScaling {
    Buffer<double> left, right;
};

// There is no result if the pencil is structurally singular, or if the guard expects no gain.
// Throws Interrupted if the call is stopped.
std::optional<PencilScaling> scale_pencil(Context &context, const LogPencil &pencil);

} // namespace cbalance
