// The box oracle. For q(z) = z'Mz / 2 + b'z it finds a z with |z| <= k in every coordinate, and
// q(z) at most half the minimum of q over the unit box.
#pragma once

#include "laplacian/chain.hpp"
#include "support/context.hpp"

namespace cbalance {

inline ChainAccuracy oracle_accuracy(const Options &options) {
    return {static_cast<std::int32_t>(options.samples), 4};
}

// An empty chain of that accuracy, for matrices with these edges.
Chain reserve_oracle_chain(Arena &arena, const Options &options, const Adjacency &edges);

// The last level adds at most 1 to a coordinate, and each other one at most 2.
inline Offset oracle_k(const Chain &chain) {
    return chain.depth > 0 ? 1 + 2 * (Offset{chain.depth} - 1) : 1;
}

// A level of a chain: its set F, and the later vertices C. Vectors are indexed by place, and those
// called work are overwritten on F.
class ChainLevel {
  public:
    // error is the paper's epsilon, for the mapping and for fast_solve.
    ChainLevel(const Chain &chain, Vertex level, double error);

    // ApproxMapping: sets x on F to nearly -M_FF^-1 M_FC x_C, by averaging.
    void extend(Vector x, Vector work) const;
    // Its transpose: adds to b on C what b on F hands on. F keeps its values.
    void extend_transposed(Vector b, Vector work, Vector more_work) const;
    // FastSolve: sets x on F to nearly the minimiser of x'M_FF x / 2 + b_F'x over |x| <= 2.
    void fast_solve(ConstVector b, Vector x, Vector work) const;

    const Vertex first, last; // the places of F

  private:
    [[nodiscard]] double outer_share(Vertex f) const;
    [[nodiscard]] double inner_average(Vertex f, ConstVector x) const;

    const Chain &chain_;
    int averaging_steps_, gradient_steps_;
};

class BoxOracle {
  public:
    // The chain is reserved, and may be rebuilt between calls.
    BoxOracle(Context &context, const Chain &chain);
    static Offset bytes(Offset size) { return 32 * size; }

    // OptimizeChain. z may be b.
    void optimize(ConstVector b, Vector z);

  private:
    Context &context_;
    const Chain &chain_;
    Buffer<double> b_, x_, increment_, work_;
};

} // namespace cbalance
