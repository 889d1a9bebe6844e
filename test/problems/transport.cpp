#include "transport.hpp"

#include <algorithm>
#include <numeric>

namespace cbalance::testing {
namespace {

using Capacities = std::vector<std::vector<int64_t>>;
constexpr size_t unreached = SIZE_MAX;

// The predecessor of each vertex on a shortest path from start.
std::vector<size_t> search(const Capacities &room, size_t start) {
    std::vector<size_t> before(room.size(), unreached), queue{start};
    before[start] = start;
    for (size_t next = 0; next < queue.size(); ++next) {
        for (size_t v = 0; v < room.size(); ++v) {
            if (room[queue[next]][v] > 0 && before[v] == unreached) {
                before[v] = queue[next];
                queue.push_back(v);
            }
        }
    }
    return before;
}

void saturate(Capacities &room, size_t source, size_t sink) {
    for (auto before = search(room, source); before[sink] != unreached;
         before = search(room, source)) {
        int64_t amount = INT64_MAX;
        for (size_t v = sink; v != source; v = before[v])
            amount = std::min(amount, room[before[v]][v]);
        for (size_t v = sink; v != source; v = before[v]) {
            room[before[v]][v] -= amount;
            room[v][before[v]] += amount;
        }
    }
}

} // namespace

Transport exact_transport(const Matrix &pattern, const std::vector<int64_t> &amounts) {
    const size_t m = pattern.row_count(), size = amounts.size(), source = size, sink = size + 1;
    Capacities room(size + 2, std::vector<int64_t>(size + 2)), joined = room;
    for (size_t v = 0; v < size; ++v)
        (v < m ? room[source][v] : room[v][sink]) = amounts[v];
    const std::vector<Entry> entries = entries_of(pattern);
    for (const Entry &entry : entries) {
        const size_t i = entry.row, j = m + entry.col;
        room[i][j] = INT64_MAX / 2;
        joined[i][j] = joined[j][i] = amounts[i] > 0 && amounts[j] > 0 ? 1 : 0;
    }
    saturate(room, source, sink);

    Transport result{std::vector<bool>(size), {}};
    for (size_t v = 0; v < size; ++v) {
        if ((v < m ? room[source][v] : room[v][sink]) == 0)
            continue;
        result.feasible = false;
        const std::vector<size_t> before = search(joined, v);
        for (size_t u = 0; u < size; ++u)
            result.unsolved[u] = result.unsolved[u] || before[u] != unreached;
    }
    // An entry can be positive if and only if it lies on a cycle of the residual graph.
    std::ranges::fill(room[source], 0);
    std::ranges::fill(room[sink], 0);
    for (const Entry &entry : entries)
        if (!result.unsolved[entry.row] && !result.unsolved[m + entry.col] &&
            search(room, m + entry.col)[entry.row] == unreached)
            result.vanishing.emplace(entry.row, entry.col);
    return result;
}

} // namespace cbalance::testing
