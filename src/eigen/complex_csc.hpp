// The matrix that is balanced exactly, or probed: sparse, square and complex, whatever the caller's was.
#pragma once

#include "eigen/dense.hpp"
#include "graph/entries.hpp"
#include "graph/graph.hpp"
#include "support/context.hpp"

namespace cbalance {

using Complex = std::complex<double>;

// log |value|^2, for any finite value.
double log_square(Complex value);

// Compressed columns with ascending rows. The diagonal is always stored, and no other zero is.
struct ComplexCsc {
    Vertex size = 0;
    Buffer<Offset> start;
    Buffer<Vertex> row;
    Buffer<Complex> value;

    [[nodiscard]] Offset entries() const { return start[size]; }

    // Calls visit(row, column, place).
    template <class Visit>
    void for_each(Visit visit) const {
        for (Vertex j = 0; j < size; ++j)
            for (Offset k = start[j]; k < start[j + 1]; ++k)
                visit(row[k], j, k);
    }

    // The logarithms of the squared moduli, as the balancing in the 2-norm takes them.
    [[nodiscard]] Entries log_squares(Arena &arena) const;
    // The same, without the diagonal, as edges.
    [[nodiscard]] Graph graph(Context &context) const;
    // The binary exponent of the largest entry after scaling by e.
    [[nodiscard]] Offset top_exponent(ConstExponents e) const;
    // Whether scaling by e keeps every entry below 2^highest, and takes none below 2^lowest unless it
    // is negligible beside the largest.
    [[nodiscard]] bool stays_in_range(ConstExponents e, Offset lowest, Offset highest) const;
};

struct Triplet {
    Vertex row, col;
    Complex value;
};

// Duplicates are summed.
ComplexCsc assemble(Arena &arena, Vertex size, Buffer<Triplet> entries);

template <class T>
ComplexCsc compress(Arena &arena, Dense<const T> a) {
    const auto stored = [&](Vertex i, Vertex j) { return i == j || a(i, j) != T(0); };
    Offset count = 0;
    for (Vertex j = 0; j < a.cols; ++j)
        for (Vertex i = 0; i < a.rows; ++i)
            count += stored(i, j) ? 1 : 0;
    ComplexCsc columns{a.cols, {arena, Offset{a.cols} + 1, 0}, {arena, count}, {arena, count}};
    count = 0;
    for (Vertex j = 0; j < a.cols; ++j) {
        for (Vertex i = 0; i < a.rows; ++i) {
            if (stored(i, j)) {
                columns.row[count] = i;
                columns.value[count++] = a(i, j);
            }
        }
        columns.start[j + 1] = count;
    }
    return columns;
}

} // namespace cbalance
