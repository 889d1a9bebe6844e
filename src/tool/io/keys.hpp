// The keys of a long table, numbered as rows and columns.
#pragma once

#include "layout.hpp"

namespace cbalance::io {

struct Keys {
    std::vector<std::string> row_labels, col_labels;
    std::vector<std::pair<std::size_t, std::size_t>> places; // the row and column of each line
    bool mirrored = false; // the lines are one triangle of a symmetric matrix
};

// Numbers ascend. Text is sorted, unless the lines run through a whole grid, whose order is kept.
// Rows and columns share their keys if the matrix is to be square or symmetric.
Keys number_keys(const Sheet &sheet, const Layout &layout, const ReadOptions &options,
                 Reading &reading);

} // namespace cbalance::io
