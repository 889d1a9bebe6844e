#include "graph/entries.hpp"

#include <numeric>

namespace cbalance {

Entries Entries::by_rows(Arena &arena) const {
    assert(by_columns);
    Entries turned{rows,           cols, false, logs, {arena, Offset{rows} + 1, 0}, {arena, size()},
                   {arena, size()}};
    turned.form = form;
    // next[i] goes from the start of row i to its end, which is where the following row starts.
    Offset *next = turned.start.data() + 1;
    for (Offset k = 0, count = size(); k < count; ++k)
        ++next[index[k] - base];
    std::exclusive_scan(next, next + rows, next, Offset{0});
    for (Vertex col = 0; col < cols; ++col) {
        for (Offset k = start[col], last = start[col + 1]; k < last; ++k) {
            const Offset place = next[index[k] - base]++;
            turned.own_index[place] = col;
            turned.own_value[place] = value[k];
        }
    }
    return turned;
}

} // namespace cbalance
