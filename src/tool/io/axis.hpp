// The rows, or the columns, of a matrix, as a file of targets must fit them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace cbalance::io {

// What the matrix's file showed about one side, beyond its labels.
struct AxisHints {
    std::vector<std::size_t> total_places; // of the totals left out, among all the file's lines
    std::vector<std::string> total_labels;
    std::vector<std::string> likely_labels; // used only if the targets have just these
    bool from_keys = false;                 // the order is the reader's, as the table is long
};

struct Axis {
    const char *noun; // "row" or "column"
    std::size_t size;
    std::vector<std::string> labels;
    bool any_sign = false; // for demands and signed sums
    AxisHints hints{};
};

} // namespace cbalance::io
