// A checked problem, and the two ways to solve it. Both set the outcome in cb.
#pragma once

#include "context.hpp"

namespace cbalance::petsc {

struct Task {
    Mat matrix;
    bool scales;
    Offset rows; // of this rank
    // For balancing, zeros and logd. For scaling, r and -c, and logx and logy.
    std::vector<double> demand, factors;
};

void solve_by_core(CBalance cb, Task &task);
void solve_distributed(CBalance cb, Task &task);

} // namespace cbalance::petsc
