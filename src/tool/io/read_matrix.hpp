// Matrices from Matrix Market and Rutherford-Boeing files and from tables, plain or gzipped.
#pragma once

#include "error.hpp"
#include "matrix.hpp"
#include "read_options.hpp"

#include <string>
#include <string_view>

namespace cbalance::io {

// "-" is standard input. Throws Error, whose message has the file, the line and the cause.
Matrix read_matrix(const std::string &path, const ReadOptions &options = {});

// The same for a file's bytes. The content decides the format; the name's extension only settles
// whether a file without a banner is a table.
Matrix parse_matrix(std::string bytes, const ReadOptions &options = {}, std::string_view name = {});

} // namespace cbalance::io
