// The entrywise p-norm of a scaled matrix, in logarithms so that nothing overflows.
#pragma once

#include "io/matrix.hpp"

#include <span>

namespace cbalance::tool {

// log (sum_ij |a_ij exp(logx_i + logy_j)|^p)^(1/p). Empty factors count as logarithms of 0.
double log_norm(const io::Matrix &matrix, bool log_values, double p,
                std::span<const double> logx = {}, std::span<const double> logy = {});

} // namespace cbalance::tool
