// Row or column targets: a column or a row of numbers, with or without labels, or a Matrix Market
// vector.
#pragma once

#include "axis.hpp"
#include "error.hpp"
#include "read_options.hpp"
#include "reading.hpp"

#include <string>
#include <vector>

namespace cbalance::io {

// In the order of the axis. Values are finite.
struct Targets {
    std::vector<double> values;
    std::vector<std::string> labels; // those of the axis, or else those of the file
    Reading reading{};
};

// Where the file and the axis both have labels, they are matched, in any order. Of the options,
// only decimal and max_bytes apply; the others describe the matrix. Throws Error.
Targets read_targets(const std::string &path, const Axis &axis, const ReadOptions &options = {});
Targets parse_targets(std::string bytes, const Axis &axis, const ReadOptions &options = {});

} // namespace cbalance::io
