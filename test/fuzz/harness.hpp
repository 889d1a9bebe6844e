// What the fuzzing harnesses share. A harness ends the process when it finds a fault.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <initializer_list>
#include <span>
#include <string>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size);

namespace cbalance::fuzz {

inline void require(bool holds, const char *claim) {
    if (holds)
        return;
    std::fprintf(stderr, "false: %s\n", claim);
    std::abort();
}

// Turns an input into choices; past its end, all bytes are 0. LLVM's FuzzedDataProvider comes with
// Clang alone, and the corpus is replayed with any compiler.
class Input {
  public:
    explicit Input(std::span<const std::uint8_t> bytes) : rest_(bytes) {}

    std::uint8_t byte() {
        if (rest_.empty())
            return 0;
        const std::uint8_t first = rest_.front();
        rest_ = rest_.subspan(1);
        return first;
    }
    std::uint64_t word() {
        std::uint64_t bits = 0;
        for (int k = 0; k < 8; ++k)
            bits = bits << 8 | byte();
        return bits;
    }
    template <class T>
    T pick(std::initializer_list<T> choices) {
        return choices.begin()[byte() % choices.size()];
    }
    std::string rest() const { return {rest_.begin(), rest_.end()}; }

  private:
    std::span<const std::uint8_t> rest_;
};

} // namespace cbalance::fuzz
