// Rutherford-Boeing files, and the Harwell-Boeing files that preceded them.
#pragma once

#include "matrix.hpp"
#include "read_options.hpp"

#include <string_view>

namespace cbalance::io {

// By the type on the third line, such as RUA, and the Fortran formats on the fourth.
bool is_rutherford_boeing(std::string_view text);

// Through SuiteSparse's RBio. A build without it refuses the file, and says how to convert it.
Matrix read_rutherford_boeing(std::string_view text, const ReadOptions &options);

} // namespace cbalance::io
