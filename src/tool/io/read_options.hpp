// What a file cannot say about itself.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace cbalance::io {

enum class Labels { detect, none, rows, cols, both };
enum class Decimal { detect, point, comma };
enum class Form { detect, wide, long_form };
enum class Totals { detect, keep, drop };
enum class Missing { detect, absent, refuse };
enum class Mirror { detect, yes, no }; // whether a long table with one triangle is symmetric

// The least of the physical memory, the control group's limit and the address space limit.
std::uint64_t memory_limit();

struct ReadOptions {
    // The values are logarithms: 0 is an entry, -inf is none, and duplicates add as exponentials.
    bool log_values = false;
    bool require_finite = false;
    Labels labels = Labels::detect;
    Decimal decimal = Decimal::detect;
    Form form = Form::detect;
    std::vector<std::string> columns{}; // none, or a long table's row, column and value
    Totals totals = Totals::detect;
    Missing missing = Missing::detect;
    Mirror mirror = Mirror::detect;
    bool square = false; // row i and column i are one thing, as in a graph or an operator
    std::uint64_t max_bytes = memory_limit();
};

// Refuses the file if `what` would take more than options.max_bytes.
void require_memory(double bytes, const char *what, const ReadOptions &options);

} // namespace cbalance::io
