// The body of a Matrix Market file.
#pragma once

#include "banner.hpp"
#include "matrix.hpp"
#include "read_options.hpp"

namespace cbalance::io {

// Reads the lines that follow the banner.
Matrix read_matrix_market(Lines lines, Banner banner, const ReadOptions &options);

} // namespace cbalance::io
