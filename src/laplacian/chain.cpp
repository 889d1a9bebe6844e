#include "laplacian/chain.hpp"

#include <numeric>

namespace cbalance {

void Chain::group_rows(Range places, Offset first_entry) const {
    constexpr Vertex window = 256, longest = 15;
    constexpr Offset most_entries = 8 * window;
    std::array<Vertex, window> order, vertices;
    std::array<double, window> pivots;
    std::array<Offset, window + 1> starts;
    std::array<Vertex, most_entries> neighbors;
    std::array<double, most_entries> shares;
    for (Vertex first = places.begin, count = 0; places.end - first > 16; first += count) {
        count = std::min(window, places.end - first);
        const Offset origin = std::exchange(first_entry, row_start[first + count]);
        if (first_entry - origin > most_entries)
            continue;
        Offset *start = starts.data();
        start[0] = origin;
        std::copy_n(&row_start[first + 1], count, start + 1);
        std::copy_n(&vertex[first], count, vertices.begin());
        std::copy_n(&pivot[first], count, pivots.begin());
        std::copy_n(neighbor.data() + origin, first_entry - origin, neighbors.begin());
        std::copy_n(share.data() + origin, first_entry - origin, shares.begin());
        const auto length = [&](Vertex i) {
            return static_cast<std::size_t>(std::min<Offset>(start[i + 1] - start[i], longest));
        };
        std::array<std::size_t, longest + 1> next{};
        for (Vertex i = 0; i < count; ++i)
            ++next[length(i)];
        std::exclusive_scan(next.begin(), next.end(), next.begin(), std::size_t{0});
        for (Vertex i = 0; i < count; ++i)
            order[next[length(i)]++] = i;
        Offset entry = origin;
        for (Vertex f = first; const Vertex i : Span<const Vertex>(order.data(), count)) {
            for (Offset k = start[i] - origin; k < start[i + 1] - origin; ++k, ++entry) {
                neighbor[entry] = neighbors.data()[k];
                share[entry] = shares.data()[k];
            }
            vertex[f] = vertices.data()[i];
            pivot[f] = pivots.data()[i];
            row_start[++f] = entry;
        }
    }
}

void Chain::substitute(const Team &team, ConstVector b, Vector x, Vector work) const {
    assert(accuracy.alpha == infinity);
    const auto forward = [&](Vertex first, Vertex last) {
        for (Vertex f = first; f < last; ++f)
            spread(f, work[f], work);
    };
    const auto backward = [&](Range range) {
        for (Vertex f = range.end - 1; f >= range.begin; --f)
            work[f] = over_pivot(f, work[f]) + average(f, work);
    };
    team.each({.count = size(), .cost = 2}, [&](Range range) {
        for (Vertex v = range.begin; v < range.end; ++v)
            work[place[v]] = b[v];
    });
    for (Vertex level = 0; level < shared_depth; ++level) {
        const Vertex *end = &part_end[parts * level];
        team.run(parts, [&](int p) { forward(p > 0 ? end[p - 1] : level_start[level], end[p]); });
        forward(end[parts - 1], level_start[level + 1]);
    }
    forward(level_start[shared_depth], size());
    backward({level_start[shared_depth], size()});
    for (Vertex level = shared_depth - 1; level >= 0; --level) {
        const Vertex *end = &part_end[parts * level];
        backward({end[parts - 1], level_start[level + 1]});
        team.run(parts, [&](int p) {
            backward({p > 0 ? end[p - 1] : level_start[level], end[p]});
        });
    }
    team.each({.count = size(), .cost = 2}, [&](Range range) {
        for (Vertex v = range.begin; v < range.end; ++v)
            x[v] = work[place[v]];
    });
}

} // namespace cbalance
