// What one call of a routine works with, and what it leaves in the handle.
#pragma once

#include "solve/pattern_cache.hpp"

namespace cbalance {

// The lists behind cbalance_get_indices, counted from 0.
struct Findings {
    struct Sides {
        Buffer<Vertex> rows, cols;
    };
    Sides witness, unsolved, vanishing, blocks;
    int base = 0;
};

struct Call {
    Context &context;
    PatternCache &cache;
    Findings *findings;    // null without a handle
    int base;              // of the indices in messages
    bool interior = false; // whether it is one of the interior point routines
};

} // namespace cbalance
