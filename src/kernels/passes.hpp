// What the kernels of accelerated sweeps work on: a matrix that is stored once, by rows.
#pragma once

#include "support/span.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {

// Row i has the entries [start[stride i], start[stride i + 1]), whose indices ascend and count from base.
struct Rows {
    // How a stored value gives its weight: as it is, by its magnitude, by its square, or by its
    // exponential. A weight of 0 is an absent entry.
    enum class Form { weight, magnitude, root, logarithm };

    Vertex count, cols, base;
    const Offset *start;
    Offset stride;
    const Vertex *index;
    const double *value;
    Form form;
    bool dense = false; // all rows are full, and share the indices of the first

    [[nodiscard]] Offset first(Vertex i) const { return start[stride * i]; }
    [[nodiscard]] Offset last(Vertex i) const { return start[stride * i + 1]; }
    [[nodiscard]] Offset entries() const { return count > 0 ? last(count - 1) - first(0) : 0; }
    // indices(i)[k] is the index of entry k, which is in row i.
    [[nodiscard]] const Vertex *indices(Vertex i) const { return index - (dense ? first(i) : 0); }
    [[nodiscard]] Vertex column(Vertex i, Offset k) const { return indices(i)[k] - base; }
    // The place of entry (i, j), or -1.
    [[nodiscard]] Offset find(Vertex i, Vertex j) const {
        const Vertex *own = indices(i);
        const Offset k = std::lower_bound(own + first(i), own + last(i), j + base) - own;
        return k < last(i) && own[k] == j + base ? k : -1;
    }
    [[nodiscard]] bool logs() const { return form == Form::logarithm; }
    [[nodiscard]] double absent() const { return logs() ? -infinity : 0; }
    // The weight, or its logarithm if that is what is stored.
    [[nodiscard]] double weight(Offset k) const {
        return logs() ? value[k] : form == Form::root ? value[k] * value[k] : std::abs(value[k]);
    }
    [[nodiscard]] double log_weight(Offset k) const {
        return logs() ? value[k] : std::log(weight(k));
    }
    // Calls visit(column, k) for each entry of row i that is not absent.
    template <class Visit>
    void for_each_in(Vertex i, Visit visit) const {
        const double none = absent();
        const Vertex *own = indices(i);
        for (Offset k = first(i), end = last(i); k < end; ++k)
            if (value[k] != none)
                visit(own[k] - base, k);
    }
};

// Entry (i, j) of a matrix of logarithms carries exp(exponent * value + row_x[i] - col_x[j]).
struct Potentials {
    double exponent;
    double *row_x;
    const double *col_x;
    bool fit_rows; // row_x is first set so that the largest flow of each row is 1
};

// One pass over rows of plain weights: row_out = A col_factor, and col_sum += A' row_in.
struct Pass {
    enum class Kind {
        whole,
        off_diagonal, // the diagonal counts in neither product, and col_factor is written to hide it
        triangle,     // the diagonal counts in row_out alone
        rows_only,    // col_sum is left alone
        fit,          // row_out = row_in / (A col_factor), and col_sum += A' row_out
        soft_fit,     // row_out = A col_factor, and col_sum += A' (exp(row_in) / row_out^power)
        largest       // as whole, with the largest term for each sum; it takes logarithms too
    };

    Kind kind;
    const double *row_in;
    double *row_out;
    double *col_factor, *col_sum; // they begin at first_col
    Vertex first_col = 0;
    double power = 1;
};

// Which equations the unknowns y of accelerated sweeps stand in. u = exp(y) is the column factor.
enum class Shape {
    square,    // the rows have the factor 1 / u, and outflow - inflow = demand
    bipartite, // the rows are fitted exactly, and the columns sum to |demand|
    symmetric, // the rows have the factor u too, and sum to |demand|
    triangle   // the same, with one triangle stored
};

// The vectors of accelerated sweeps. Their length is a multiple of block, and the padding is 0.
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
           total = 0;           // the largest |z| and their sum; infinite if a sum left the range
    double imbalance = 0;       // the sum of |wanted - present|, and of its rounding
    double lightest = infinity; // the least wanted + present above 0
    double step_change = 0, step_base = 0, base_change = 0, change_change = 0;
};

// base += along (z - base); y += (along - 1) direction + next; direction = next, where
// next = length (base + memory direction), cut to the reach.
struct Turn {
    double along, memory, length, reach;
};

} // namespace cbalance
