// A sparse matrix as the solvers receive it, whatever form the caller had it in.
#pragma once

#include "support/arena.hpp"

namespace cbalance {

// The logarithms of |a_ij|^p, for the nonzero entries, by lines with ascending indices. The lines
// are rows, or columns if by_columns.
struct LogMatrix {
    // Logarithms are clamped to this size, so that their sums stay finite. Rounding has made the
    // problem unsolvable long before.
    static constexpr double largest_log = 1e100;

    Vertex rows = 0, cols = 0;
    bool by_columns = false;
    Buffer<Offset> start;
    Buffer<Vertex> index;
    Buffer<double> log_value;

    // Calls visit(row, column, log_value) for every entry.
    template <class Visit>
    void for_each(Visit visit) const {
        for (Vertex line = 0; line + 1 < start.size(); ++line) {
            const Offset first = start[line], last = start[line + 1];
            if (by_columns)
                for (Offset k = first; k < last; ++k)
                    visit(index[k], line, log_value[k]);
            else
                for (Offset k = first; k < last; ++k)
                    visit(line, index[k], log_value[k]);
        }
    }
};

} // namespace cbalance
