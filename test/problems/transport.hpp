// What whole-number targets allow on a small pattern, by exact augmenting paths.
#pragma once

#include "common/matrix.hpp"

#include <set>

namespace cbalance::testing {

struct Transport {
    std::vector<bool> unsolved; // rows, then columns: in a connected part with no solution
    std::set<std::pair<size_t, size_t>> vanishing; // entries of the other parts that must be 0
    bool feasible = true;
};

// Every stored entry counts. amounts holds the row targets, then the column targets.
Transport exact_transport(const Matrix &pattern, const std::vector<int64_t> &amounts);

} // namespace cbalance::testing
