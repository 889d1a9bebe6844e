// The way of easy inputs: sweeps on the caller's own arrays, with no graph, no logarithm of an entry
// and no analysis. The result then shows that the problem had a single block.
#pragma once

#include "problems/problem.hpp"

#include <optional>

namespace cbalance {

struct DirectResult {
    Structure structure;
    Verdict verdict;
    Verdict of_start; // if asked for; its bound is infinite if it needs the graph
};

// Sweeps for as long as that promises a quick end, and moves problem.x. Gives a result only if that meets
// the tolerance, and its flows prove that all vertices with edges are one feasible block.
// The problem has its matrix, by rows and without logarithms. start is empty, or a copy of problem.x.
std::optional<DirectResult> solve_directly(Context &context, Problem &problem, ConstVector start);

} // namespace cbalance
