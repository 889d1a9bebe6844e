// What a handle keeps from one call to the next on the same pattern.
#pragma once

#include "graph/structure.hpp"
#include "laplacian/sdd_solver.hpp"

#include <algorithm>
#include <array>

namespace cbalance {

class PatternCache {
  public:
    // A cache that does not last belongs to one call, and keeps nothing that the call does not need.
    explicit PatternCache(bool lasts) : lasts_(lasts) {}

    // The structure of the problem, analysed anew only if its pattern or demands have changed.
    const Structure &structure(Context &context, const Network &network);
    // Whether the last pattern needed a chain.
    [[nodiscard]] bool holds_chain() const {
        return std::ranges::any_of(states_,
                                   [](const SolverState &state) { return state.chain.depth > 0; });
    }
    // The solver state of a block of that structure, or null if none is kept for it.
    SolverState *state(Vertex block);

  private:
    using Fingerprint = std::array<std::uint64_t, 2>;
    void assign_states(Context &context);

    bool lasts_, valid_ = false;
    Fingerprint pattern_{}, demands_{};
    Structure structure_;
    Buffer<Vertex> kept_blocks_; // ascending
    Buffer<SolverState> states_;
};

} // namespace cbalance
