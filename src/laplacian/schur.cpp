#include "laplacian/schur.hpp"

#include <algorithm>

namespace cbalance {

Offset SchurComplement::bytes(Offset size, Offset edges, std::int32_t samples) {
    return LinkPool::bytes(size, 2 * edges * samples) + size * Offset{20 + sizeof(Link)};
}

SchurComplement::SchurComplement(Arena &arena, const SddMatrix &matrix, std::int32_t samples,
                                 std::uint64_t seed)
    : pool_(arena, matrix.edges.size, matrix.edges.slots() * samples),
      ground_(copy_of(arena, ConstVector(matrix.ground, matrix.edges.size))),
      before_(arena, Offset{matrix.edges.size} + 1), row_(arena, matrix.edges.size),
      place_in_row_(arena, matrix.edges.size, -1), samples_(samples), random_(seed) {
    for (Vertex v = 0; v < matrix.edges.size; ++v) {
        for (Offset k = matrix.edges.first(v); k < matrix.edges.last(v); ++k)
            if (matrix.weight[k] > 0)
                gather({matrix.edges.neighbor[k], samples, matrix.weight[k]});
        pool_.assign(v, gathered(v).links);
    }
}

// Adds a link to the row being put together, merging parallel ones.
inline void SchurComplement::gather(const Link &link) {
    Vertex &place = place_in_row_[link.neighbor];
    if (place < 0) {
        place = row_size_;
        row_[row_size_++] = link;
    } else {
        row_[place].weight += link.weight;
        row_[place].copies = std::min(row_[place].copies + link.copies, samples_);
    }
}

SchurComplement::Row SchurComplement::gathered(Vertex v) {
    Row result{row_.slice(0, std::exchange(row_size_, 0)), ground_[v]};
    for (const Link &link : result.links) {
        place_in_row_[link.neighbor] = -1;
        result.diagonal += link.weight;
    }
    return result;
}

SchurComplement::Row SchurComplement::row(Vertex v) {
    for (const Link &link : pool_.links(v))
        if (!pool_.removed(link.neighbor))
            gather(link);
    return gathered(v);
}

inline void SchurComplement::join(Vertex a, Vertex b, std::int32_t copies, double weight) {
    if (weight > 0) {
        pool_.add(a, {b, copies, weight});
        pool_.add(b, {a, copies, weight});
    }
}

// Link i has copies enough for all i heavier ones, and deals out the spare copies by weight.
void SchurComplement::join_exactly(Span<const Link> links, Offset i, double pivot) {
    const auto spare = static_cast<double>(links[i].copies - i);
    for (const Link &heavier : links.slice(0, i)) {
        const auto extra = static_cast<std::int32_t>(spare * (heavier.weight / before_[i]));
        join(links[i].neighbor, heavier.neighbor, 1 + extra,
             links[i].weight * (heavier.weight / pivot));
    }
}

// Systematic sampling: evenly spaced points, from a random start, over the heavier links' weights.
void SchurComplement::join_sampled(Span<const Link> links, Offset i, double pivot) {
    const std::int32_t copies = links[i].copies;
    const double spacing = before_[i] / copies, start = random_.uniform();
    const double weight = links[i].weight * (spacing / pivot);
    // The usual case, without the mispredicted branches of a binary search.
    if (copies == 1 && i <= 32) {
        const double point = start * spacing;
        const Offset j =
            std::count_if(&before_[1], &before_[i], [point](double sum) { return sum <= point; });
        return join(links[i].neighbor, links[j].neighbor, 1, weight);
    }
    const double *chosen = &before_[1];
    for (std::int32_t point = 0; point < copies;) {
        chosen = std::upper_bound(chosen, &std::as_const(before_[i]), (start + point) * spacing);
        const Offset j = chosen - &before_[1];
        std::int32_t hits = 1;
        while (point + hits < copies && (j == i - 1 || (start + point + hits) * spacing < *chosen))
            ++hits;
        join(links[i].neighbor, links[j].neighbor, hits, hits * weight);
        point += hits;
    }
}

SchurComplement::Row SchurComplement::eliminate(Vertex v) {
    for (const Link &link : pool_.links(v)) {
        if (!pool_.removed(link.neighbor)) {
            gather(link);
            pool_.forget(link.neighbor, 1);
        }
    }
    pool_.remove(v);
    const Row result = gathered(v);
    const Span<Link> links = result.links;
    std::sort(links.begin(), links.end(), [](const Link &a, const Link &b) {
        return a.weight > b.weight || (a.weight == b.weight && a.neighbor < b.neighbor);
    });
    before_[0] = 0;
    for (Offset i = 0; i < links.size(); ++i) {
        const double weight = links[i].weight;
        before_[i + 1] = before_[i] + weight;
        // The larger factor is divided, so that the quotient cannot underflow needlessly.
        ground_[links[i].neighbor] +=
            std::min(weight, ground_[v]) * (std::max(weight, ground_[v]) / result.diagonal);
        if (i <= links[i].copies)
            join_exactly(links, i, result.diagonal);
        else
            join_sampled(links, i, result.diagonal);
    }
    return result;
}

} // namespace cbalance
