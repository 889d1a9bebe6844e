// A sparse matrix as the solvers receive it, whatever form the caller had it in.
#pragma once

#include "support/arena.hpp"

#include <cmath>

namespace cbalance {

// The weights |a_ij|^p of the nonzero entries, by lines with ascending indices. The lines are rows, or
// columns if by_columns. The indices and values are the caller's own where those will do.
struct Entries {
    // Logarithms are clamped to this size, so that their sums stay finite. Rounding has made the
    // problem unsolvable long before.
    static constexpr double largest_log = 1e100;

    // What a value is: the logarithm of the weight, or an entry whose magnitude or square is the weight.
    enum class Form { logarithm, magnitude, root };

    Vertex rows = 0, cols = 0;
    bool by_columns = false;
    Form form = Form::logarithm;
    Buffer<Offset> start;
    Buffer<Vertex> own_index;
    Buffer<double> own_value;
    const Vertex *index = own_index.data();
    const double *value = own_value.data();
    Vertex base = 0; // of index

    [[nodiscard]] bool logs() const { return form == Form::logarithm; }

    // Calls visit(row, column, weight) for every entry, with the weight's logarithm if logs().
    template <class Visit>
    void for_each(Visit visit) const {
        const bool logarithms = logs(), square = form == Form::root, turned = by_columns;
        const Vertex origin = base;
        for (Vertex line = 0; line + 1 < start.size(); ++line) {
            for (Offset k = start[line], last = start[line + 1]; k < last; ++k) {
                const double entry = value[k];
                if (!logarithms && entry == 0)
                    continue;
                const Vertex other = index[k] - origin;
                visit(turned ? other : line, turned ? line : other,
                      logarithms ? entry
                      : square   ? entry * entry
                                 : std::abs(entry));
            }
        }
    }
};

} // namespace cbalance
