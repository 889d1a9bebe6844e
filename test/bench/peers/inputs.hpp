// The inputs of the benchmark.
#pragma once

#include "bench/peers/problem.hpp"

#include <functional>
#include <optional>

namespace cbalance::testing {

struct Input {
    std::string name;
    std::string goal;                             // "balance" or "scale"
    std::vector<std::string> sections;            // those that use it
    std::function<std::optional<Problem>()> make; // nothing if it is infeasible or too small
};

// The generated inputs, up to this nominal size.
std::vector<Input> generated_inputs(double most_entries);

// The magnitudes of the matrices in CBALANCE_MATRICES. The peers cannot reach a limit, so everyone
// gets the largest irreducible block, if that has 1e4 entries or more. Hi-C maps first lose two
// diagonals, and the bins with fewer than ten contacts, as by cooler's defaults.
std::vector<Input> collection_inputs();

} // namespace cbalance::testing
