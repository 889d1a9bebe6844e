// Row or column targets: a column or a row of numbers, with or without labels, or a Matrix Market
// vector.
#pragma once

#include "error.hpp"
#include "read_options.hpp"

#include <string>
#include <vector>

namespace cbalance::io {

// The rows, or the columns, of the matrix that the targets are for.
struct Axis {
    const char *noun; // "row" or "column"
    std::size_t size;
    std::vector<std::string> labels;
    bool any_sign = false; // demands may be negative, targets not
};

// In the order of the axis. Values are finite.
struct Targets {
    std::vector<double> values;
    std::vector<std::string> labels; // those of the axis, or else those of the file
};

// Where the file and the axis both have labels, they are matched, in any order. Of the options,
// labels and log_values describe the matrix and are not used. Throws Error.
Targets read_targets(const std::string &path, const Axis &axis, const ReadOptions &options = {});
Targets parse_targets(std::string bytes, const Axis &axis, const ReadOptions &options = {});

} // namespace cbalance::io
