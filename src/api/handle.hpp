// The handle, and the one barrier between the library's exceptions and its callers.
#pragma once

#include "api/option_table.hpp"
#include "cbalance.h"
#include "sdd/factor.hpp"
#include "solve/solve.hpp"
#include "support/function_ref.hpp"

#include <optional>

struct cbalance_handle {
    explicit cbalance_handle(const cbalance::Allocator &allocator) : heap(allocator) {}

    cbalance::Arena heap;
    cbalance::Options options = cbalance::default_options();
    cbalance::ProgressCallback progress;
    cbalance::Statistics statistics;
    mutable cbalance::Message message; // a failed read explains itself too
    cbalance::Findings findings;
    cbalance::PatternCache cache{true};
    std::optional<cbalance::SddFactor> factor;
};

namespace cbalance {

// Runs body, and turns what it throws into a status and the handle's message.
int barrier(const cbalance_handle *h, FunctionRef<Status()> body) noexcept;

// The barrier for a routine that leaves the statistics and lists of the last one, and its message
// too unless it fails.
int follow_up(const cbalance_handle *h, FunctionRef<Status(const Options &)> body) noexcept;

// The barrier for a routine that solves: it first forgets what the last one found.
int routine(cbalance_handle *h, FunctionRef<Status(const Options &)> body) noexcept;

// Runs body with scratch from the workspace, or from the heap if that is empty. Penalties are
// refused, unless the routine takes soft margins.
enum class Margins { hard, soft };
Status with_call(cbalance_handle *h, const Options &options, Vector workspace, int base,
                 FunctionRef<Status(const Call &)> body, Margins margins = Margins::hard);

} // namespace cbalance
