// A sparse matrix as the solvers receive it, whatever form the caller had it in.
#pragma once

#include "kernels/passes.hpp"
#include "support/arena.hpp"

#include <cmath>

namespace cbalance {

// The weights |a_ij|^p, by lines with ascending indices. The lines are rows, or columns if by_columns.
// The indices and values are the caller's own where those will do.
struct Entries {
    // Logarithms are clamped to this size, so that their sums stay finite. Rounding has made the
    // problem unsolvable long before.
    static constexpr double largest_log = 1e100;

    Vertex rows = 0, cols = 0;
    bool by_columns = false;
    // The values are the logarithms of the nonzero weights. If not, they have this form, and may be 0.
    bool logs = true;
    Buffer<Offset> start;
    Buffer<Vertex> own_index;
    Buffer<double> own_value;
    const Vertex *index = own_index.data();
    const double *value = own_value.data();
    Vertex base = 0; // of index
    Rows::Form form = Rows::Form::weight;

    [[nodiscard]] Offset size() const { return start[start.size() - 1]; }
    [[nodiscard]] Rows lines() const {
        return {by_columns ? cols : rows,
                by_columns ? rows : cols,
                base,
                start.data(),
                1,
                index,
                value,
                form};
    }
    // The same matrix with rows for lines.
    [[nodiscard]] Entries by_rows(Arena &arena) const;

    // Calls visit(row, column, weight) for every nonzero entry, with the weight's logarithm if logs.
    template <class Visit>
    void for_each(Visit visit) const {
        const bool logarithms = logs, turned = by_columns;
        const Rows all = lines();
        for (Vertex line = 0; line < all.count; ++line) {
            for (Offset k = all.first(line), last = all.last(line); k < last; ++k) {
                if (!logarithms && all.value[k] == 0)
                    continue;
                const Vertex other = all.index[k] - all.base;
                visit(turned ? other : line, turned ? line : other,
                      logarithms ? all.value[k] : all.weight(k));
            }
        }
    }
};

} // namespace cbalance
