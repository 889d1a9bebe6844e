#include "graph/matching.hpp"

#include "graph/entries.hpp"

namespace cbalance {
namespace {

constexpr Vertex none = Assignment::none;

// The contested columns and the rows that have no other entries are the overdetermined part of the
// Dulmage-Mendelsohn decomposition. Every largest matching gives all those columns to those rows. So there
// the columns choose, as the rows of the transposed part.
void match_contested(Context &context, const Rows &weights, Span<const bool> contested,
                     Matching &matching) {
    const auto inside = [&](Vertex row) {
        return matching.col_of[row] == none || contested[matching.col_of[row]];
    };
    const Entries part =
        build_entries(context.scratch, weights.cols, weights.count, weights.form, [&](auto emit) {
            for (Vertex row = 0; row < weights.count; ++row)
                if (inside(row))
                    weights.for_each_in(
                        row, [&](Vertex col, Offset k) { emit(col, row, weights.value[k]); });
        });
    Assignment turned(context, part.lines());
    matching.complete = turned.solve(Assignment::Cover::rows_only);
    for (Vertex row = 0; row < weights.count; ++row)
        matching.col_of[row] = inside(row) ? none : matching.col_of[row];
    for (Vertex col = 0; col < weights.cols; ++col) {
        if (!contested[col])
            continue;
        if (turned.col_of(col) != none)
            matching.col_of[turned.col_of(col)] = col;
        double &profit = matching.price[col] = -infinity;
        part.lines().for_each_in(col, [&](Vertex row, Offset k) {
            profit = std::max(profit, part.value[k] - turned.price(row));
        });
    }
}

// Raises the prices of all contested columns alike, until no other row would rather have one.
void price_out(const Rows &weights, Span<const bool> contested, Matching &matching) {
    double rise = 0;
    for (Vertex row = 0; row < weights.count; ++row) {
        const Vertex own = matching.col_of[row];
        if (own == none || contested[own])
            continue;
        const double profit = weights.value[weights.find(row, own)] - matching.price[own];
        weights.for_each_in(row, [&](Vertex col, Offset k) {
            if (contested[col])
                rise = std::max(rise, weights.value[k] - matching.price[col] - profit);
        });
    }
    for (Vertex col = 0; col < weights.cols; ++col)
        matching.price[col] += contested[col] ? rise : 0;
}

} // namespace

Matching heaviest_matching(Context &context, const Rows &weights) {
    Matching matching{{context.scratch, weights.count}, {context.scratch, weights.cols}, false};
    const Buffer<bool> contested(context.scratch, weights.cols);
    {
        Assignment assignment(context, weights);
        matching.complete =
            assignment.solve(weights.count == weights.cols ? Assignment::Cover::columns_too
                                                           : Assignment::Cover::rows_only);
        for (Vertex row = 0; row < weights.count; ++row)
            matching.col_of[row] = assignment.col_of(row);
        for (Vertex col = 0; col < weights.cols; ++col)
            matching.price[col] = assignment.price(col), contested[col] = assignment.contested(col);
    }
    if (std::ranges::count(contested, true) > 0) {
        if (matching.complete)
            match_contested(context, weights, contested, matching);
        price_out(weights, contested, matching);
    }
    return matching;
}

// The matching is made of cycles, and of paths with an even number of entries. Its transpose is as heavy, so
// on a path every other entry, taken both ways, is as heavy too.
void make_principal(Arena &arena, Span<Vertex> col_of) {
    const Buffer<bool> starts_path(arena, col_of.size(), true);
    for (const Vertex col : col_of)
        if (col != none)
            starts_path[col] = false;
    for (Vertex start = 0; start < col_of.size(); ++start)
        for (Vertex v = start; starts_path[start] && v != none && col_of[v] != none;)
            v = std::exchange(col_of[col_of[v]], v);
}

} // namespace cbalance
