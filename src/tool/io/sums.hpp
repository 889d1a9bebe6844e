// The search for rows, or columns, that are sums of others. It weighs the evidence and decides
// nothing.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace cbalance::io {

// The rows or the columns of a dense table, both called lines here.
struct Side {
    std::span<const double> values; // empty if no sums can be taken
    std::size_t count, length;      // of lines, and of cells in each
    std::size_t line_stride, cell_stride;
    std::span<const std::string> labels; // may be empty
    double unit;                         // of the last digit that the table shows

    double at(std::size_t line, std::size_t cell) const {
        return values[line * line_stride + cell * cell_stride];
    }
};

struct Sum {
    std::size_t line;
    double digits; // the decimal digits that agree: chance gives as many once in 10^digits
    bool named;    // its label says total
    bool grand;    // of all other lines that are no sums
};

// Subtotals, which sum a run of lines beside them, are sought only among labelled lines, and given
// only if they are named or beyond chance. A grand total is given however few its digits.
std::vector<Sum> find_sums(const Side &side, bool unnamed_subtotals);

// The largest power of ten of which all values are multiples, or 0 if that is below 1e-6.
double last_digit(std::span<const double> values);

} // namespace cbalance::io
