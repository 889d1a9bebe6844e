// A largest matching of greatest weight, in a matrix of any shape and structural rank.
#pragma once

#include "graph/assignment.hpp"

namespace cbalance {

struct Matching {
    Buffer<Vertex> col_of; // each row's column, or Assignment::none
    Buffer<double>
        price; // of each column: no row has an entry whose weight less its price beats its match
    bool complete; // false if the monitor stopped the search
};

// The weights are the logarithms that the rows hold. It is fastest with no more rows than columns.
Matching heaviest_matching(Context &context, const Rows &weights);

// The matching is that of a symmetric matrix. Makes it match the same set of rows as of columns.
void make_principal(Arena &arena, Span<Vertex> col_of);

} // namespace cbalance
