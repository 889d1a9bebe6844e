// From a path to bytes, and from bytes to text: the one place that knows gzip and encodings.
#pragma once

#include "read_options.hpp"

#include <string>

namespace cbalance::io {

// The whole file; "-" is standard input.
std::string read_bytes(const std::string &path, const ReadOptions &options);

// Unpacks gzip, and gives UTF-8 without a byte-order mark, whose lines end in '\n'.
std::string decode_text(std::string bytes, const ReadOptions &options);

// Valid UTF-8 is returned as it is. Anything else is taken for Windows-1252.
std::string to_utf8(std::string bytes);

} // namespace cbalance::io
