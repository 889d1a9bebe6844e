// What a file cannot say about itself.
#pragma once

#include <cstdint>

namespace cbalance::io {

enum class Labels { detect, none, rows, cols, both };
enum class Decimal { detect, point, comma };

// The least of the physical memory, the control group's limit and the address space limit.
std::uint64_t memory_limit();

struct ReadOptions {
    // The values are logarithms: 0 is an entry, -inf is none, and duplicates add as exponentials.
    bool log_values = false;
    bool require_finite = false;
    Labels labels = Labels::detect;
    Decimal decimal = Decimal::detect;
    std::uint64_t max_bytes = memory_limit();
};

// Refuses the file if `what` would take more than options.max_bytes.
void require_memory(double bytes, const char *what, const ReadOptions &options);

} // namespace cbalance::io
