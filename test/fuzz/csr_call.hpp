// The arguments of a sparse routine, good or bad, drawn from a fuzzer's input.
#pragma once

#include "harness.hpp"

#include "common/checks.hpp"

#include <optional>

namespace cbalance::fuzz {

using testing::Indices;
using testing::Vector;

// Each array is exactly as long as cbalance.h says, so that ASan sees any access beyond it.
struct Call {
    Call(Input &input, bool square, bool is_complex);

    testing::Handle handle;
    int64_t rows, cols;
    Indices rowptr, colind;
    Vector values;
    bool complex; // the values are pairs of floats, and the indices have 64 bits

    bool has(const char *option) const { return handle.get(option) != 0; }
    bool well_formed() const;

    // The logarithms of the moduli, with duplicates summed and a triangle mirrored if asked.
    // Nothing if duplicates cancel, since their sum then depends on the order.
    std::optional<testing::Matrix> log_moduli(bool mirror) const;
};

// Mostly small and positive, but any double can come. A negative count gives none.
Vector draw_numbers(Input &input, int64_t count);

} // namespace cbalance::fuzz
