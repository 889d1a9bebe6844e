// The matrix and the targets, read as the flags say. Doubts about them go to standard error.
#pragma once

#include "arguments.hpp"

#include "io/matrix.hpp"

namespace cbalance::tool {

// Reads FILE, or the file of that flag, and refuses it if it is not symmetric although the options say so.
io::Matrix load_matrix(const Arguments &arguments, const Handle &handle,
                       const std::string &flag = "");

// Reads the file of --rows, --cols or --demands, and adds what it found to the matrix's reading.
// Empty without the flag. Rows or columns without labels take those of their targets.
std::vector<double> load_targets(const Arguments &arguments, const Handle &handle,
                                 std::string_view flag, io::Matrix &matrix);

} // namespace cbalance::tool
