// A sparse matrix as the solvers receive it, whatever form the caller had it in.
#pragma once

#include "kernels/passes.hpp"
#include "support/arena.hpp"
#include "support/sums.hpp"
#include "support/team.hpp"

#include <numeric>

namespace cbalance {

// The weights |a_ij|^p, by lines with ascending indices. The lines are rows, or columns if by_columns.
// The indices and values are the caller's own where those will do.
struct Entries {
    // Logarithms are clamped to this size, so that their sums stay finite. Rounding has made the
    // problem unsolvable long before.
    static constexpr double largest_log = 1e100;

    Vertex rows = 0, cols = 0;
    bool by_columns = false;
    Rows::Form form = Rows::Form::logarithm;
    Buffer<Offset> start;
    Buffer<Vertex> own_index;
    Buffer<double> own_value;
    const Vertex *index = own_index.data();
    const double *value = own_value.data();
    Vertex base = 0;    // of index
    bool dense = false; // as in Rows
    bool full = false;  // known to have no absent entry
    Extent sizes{};     // of the values that are not 0, unless they are logarithms

    [[nodiscard]] Offset size() const { return start[start.size() - 1]; }
    [[nodiscard]] Rows lines() const {
        return {by_columns ? cols : rows,
                by_columns ? rows : cols,
                base,
                start.data(),
                1,
                index,
                value,
                form,
                dense};
    }
    // Makes it the transposed matrix, without moving an entry.
    void transpose() { std::swap(rows, cols), by_columns = !by_columns; }
    // Makes the lines rows, if they are not.
    void store_by_rows(Arena &arena);
    // Makes the values logarithms, if they are not.
    void take_logs(Arena &arena, const Team &team);
};

// for_each(emit) calls emit(row, column, value) for every entry. It runs twice, and must give each row
// its columns in ascending order.
template <class ForEach>
Entries build_entries(Arena &arena, Vertex rows, Vertex cols, Rows::Form form, ForEach for_each) {
    Buffer<Offset> start(arena, Offset{rows} + 1, 0);
    // next[i] goes from the start of row i to its end, which is where the following row starts.
    Offset *next = start.data() + 1;
    for_each([next](Vertex row, Vertex, double) { ++next[row]; });
    const Offset size = std::reduce(next, next + rows);
    std::exclusive_scan(next, next + rows, next, Offset{0});
    Entries matrix{rows, cols, false, form, std::move(start), {arena, size}, {arena, size}};
    for_each([next, index = matrix.own_index.data(),
              stored = matrix.own_value.data()](Vertex row, Vertex col, double value) {
        index[next[row]] = col;
        stored[next[row]++] = value;
    });
    return matrix;
}

// Sets logs[k] to the logarithm of the weight of each entry in these rows.
void write_logs(const Rows &rows, Range range, double *logs);

} // namespace cbalance
