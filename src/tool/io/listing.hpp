// The lines of a long table, kept so that a result can be written in their form.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace cbalance::io {

struct Listing {
    struct Line {
        std::size_t row;
        std::size_t col;
        double share; // of the entry, which is the sum of the lines that name it
    };

    std::size_t width = 0;
    std::vector<std::size_t> row_key; // the columns that name an entry's row
    std::vector<std::size_t> col_key;
    std::size_t value_col = 0;
    bool add_mirror_lines = false;   // the file has one triangle, and a result may need both
    std::vector<std::string> header; // may be empty
    std::vector<Line> lines;
    std::vector<std::string> cells; // width for each line
};

} // namespace cbalance::io
