// Which row or column each line of a list of targets is for.
#pragma once

#include "read_targets.hpp"

namespace cbalance::io {

struct ListedTarget {
    std::int64_t line;
    std::string label;
    double value;
};

// Leaves out the totals, and puts the rest in the order of the axis: by label, by index, or, where
// nothing says otherwise, by position.
Targets match_targets(std::vector<ListedTarget> listed, bool labelled, const Axis &axis,
                      Reading reading);

void require_count(std::size_t count, const Axis &axis);

} // namespace cbalance::io
