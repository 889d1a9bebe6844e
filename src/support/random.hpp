// SplitMix64 (Steele, Lea, Flood): the same stream for a seed on every platform.
#pragma once

#include <cstdint>

namespace cbalance {

inline std::uint64_t scramble(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

class Random {
  public:
    explicit Random(std::uint64_t seed) : state_(scramble(seed)) {}
    // Uniform in [0, 1).
    double uniform() {
        state_ += 0x9e3779b97f4a7c15U;
        return static_cast<double>(static_cast<std::int64_t>(scramble(state_) >> 11)) * 0x1p-53;
    }

  private:
    std::uint64_t state_;
};

} // namespace cbalance
