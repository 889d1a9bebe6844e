// The processes that share one problem. The library itself is always alone; the PETSc binding is not.
#pragma once

#include "support/sums.hpp"

#include <array>

namespace cbalance {

// A graph then has this rank's vertices. Their neighbours on other ranks are ghosts, numbered after them.
// Every rank must make the same calls in the same order, so what decides a branch must come from here.
class Ranks {
  public:
    [[nodiscard]] virtual bool is_first() const { return true; }
    // Gives the ghosts their owners' values.
    virtual void share(Vector /*values*/) const {}
    // Each value becomes its sum, or its maximum, over the ranks.
    virtual void add(Vector /*values*/) const {}
    virtual void maximise(Vector /*values*/) const {}

    [[nodiscard]] double sum(double value) const {
        add({&value, 1});
        return value;
    }
    [[nodiscard]] double max(double value) const {
        maximise({&value, 1});
        return value;
    }
    [[nodiscard]] bool any(bool value) const { return max(value ? 1 : 0) > 0; }
    [[nodiscard]] Extent merge(const Extent &extent) const {
        std::array ends{-extent.low, extent.high};
        maximise({ends.data(), 2});
        return {-ends[0], ends[1]};
    }
};

inline constexpr Ranks alone;

} // namespace cbalance
