// Checks of the arguments that the routines which return factors share.
#pragma once

#include "api/sparse.hpp"

namespace cbalance {

struct Sizes {
    Vertex rows, cols;
};

inline Sizes require_sizes(const Options &options, Offset m, Offset n) {
    const Vertex rows = require_size(m, 2, "m"), cols = require_size(n, 3, "n", most_vertices - m);
    if (options.symmetric && rows != cols)
        refuse(3, "n", "%d differs from m = %d, but symmetric=1", cols, rows);
    return {rows, cols};
}

template <class Index, class Scalar>
void require_triangle(const Options &options, const Sparse<Index, Scalar> &input,
                      const Inspection &found) {
    if (!options.symmetric || (found.canonical && !(found.before && found.after)))
        return;
    bool below = false, above = false;
    input.for_each([&](Vertex row, Vertex col, Offset k) {
        below |= row > col && !input.absent(k);
        above |= row < col && !input.absent(k);
        if (below && above)
            input.refuse_entry(1, row, col,
                               "lies across the diagonal from an earlier one, but symmetric=1 "
                               "takes one triangle");
    });
}

// The factors are read only for a warm start.
inline Vector require_factors(const Options &options, double *factors, Offset size, Allowed allowed,
                              int position, const char *name, int base) {
    if (options.warm_start)
        require_values(factors, size, allowed, position, name, base);
    return require_array(factors, size, position, name);
}

} // namespace cbalance
