// What the kernels of conjugate sweeps work on: a matrix that is stored once, by rows.
#pragma once

#include "support/span.hpp"

#include <algorithm>

namespace cbalance {

// Row i has the entries [start[stride i], start[stride i + 1]), whose indices ascend and count from base.
struct Rows {
    // How a stored value gives its weight: as it is, by its magnitude, or by its square.
    enum class Form { weight, magnitude, root };

    Vertex count, cols, base;
    const Offset *start;
    Offset stride;
    const Vertex *index;
    const double *value;
    Form form;

    [[nodiscard]] Offset first(Vertex i) const { return start[stride * i]; }
    [[nodiscard]] Offset last(Vertex i) const { return start[stride * i + 1]; }
    [[nodiscard]] Offset entries() const { return count > 0 ? last(count - 1) - first(0) : 0; }
    // The place of entry (i, j), or -1.
    [[nodiscard]] Offset find(Vertex i, Vertex j) const {
        const Offset k = std::lower_bound(index + first(i), index + last(i), j + base) - index;
        return k < last(i) && index[k] == j + base ? k : -1;
    }
    [[nodiscard]] double weight(Offset k) const {
        return form == Form::root ? value[k] * value[k] : value[k] < 0 ? -value[k] : value[k];
    }
};

// One pass over the rows: row_out = A col_factor, and col_sum += A' row_in.
struct Pass {
    enum class Kind {
        whole,
        off_diagonal, // the diagonal counts in neither product, and col_factor is written to hide it
        triangle,     // the diagonal counts in row_out alone
        rows_only,    // col_sum is left alone
        fit           // row_out = row_in / (A col_factor), and col_sum += A' row_out
    };

    Kind kind;
    const double *row_in;
    double *row_out;
    double *col_factor, *col_sum; // they begin at first_col
    Vertex first_col = 0;
};

// Which equations the unknowns y of conjugate sweeps stand in. u = exp(y) is the column factor.
enum class Shape {
    square,    // the rows have the factor 1 / u, and outflow - inflow = demand
    bipartite, // the rows are fitted exactly, and the columns sum to |demand|
    symmetric, // the rows have the factor u too, and sum to |demand|
    triangle   // the same, with one triangle stored
};

// The vectors of conjugate sweeps. Their length is a multiple of block, and the padding is 0.
struct SweepVectors {
    static constexpr Vertex block = 8;

    Shape shape;
    const double *demand; // may be null, for 0, if the shape is square
    double *row_sum, *col_sum, *factor, *inverse;
    double *base, *direction; // the residual where the last step began, and that step
};

// The residual z is log(wanted / present) for each unknown. The products are weighted by the diagonal
// of the Hessian, and change = base - z.
struct Secant {
    double furthest = 0,
           total = 0; // the largest |z| and their sum; infinite if a sum left the range
    double step_change = 0, step_base = 0, base_change = 0, change_change = 0;
};

// base += along (z - base); y += (along - 1) direction + next; direction = next, where
// next = length (base + memory direction), cut to the reach.
struct Turn {
    double along, memory, length, reach;
};

} // namespace cbalance
