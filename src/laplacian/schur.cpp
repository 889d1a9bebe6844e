#include "laplacian/schur.hpp"

#include <algorithm>

namespace cbalance {

Offset SchurComplement::bytes(Offset size, Offset edges, std::int32_t samples) {
    return LinkPool::bytes(size, 2 * edges * samples) + size * Offset{20 + sizeof(Link)};
}

SchurComplement::SchurComplement(Arena &arena, const Team &team, const SddMatrix &matrix,
                                 const Partition &partition, std::int32_t samples,
                                 std::uint64_t seed)
    : pool_(arena, team, matrix, partition, samples),
      ground_(copy_of(arena, ConstVector(matrix.ground, matrix.edges.size))),
      before_(arena, matrix.edges.size), row_(arena, matrix.edges.size),
      place_in_row_(arena, matrix.edges.size, -1), samples_(samples), seed_(scramble(seed)) {
    for (int part = 1; part < partition.count(); ++part)
        first_place_[static_cast<std::size_t>(part)] = partition.first(part);
}

// A row is shorter than its part. The random numbers depend on the vertex alone.
SchurComplement::Star SchurComplement::star_of(Vertex v, int owner) const {
    const Vertex first = first_place_[static_cast<std::size_t>(owner)];
    return {owner, row_.slice(first, row_.size()), before_.slice(first, before_.size()),
            Random(scramble(seed_ + static_cast<std::uint64_t>(v)))};
}

// Sets the star's row, with parallel links merged. If v is leaving, its neighbours are told.
SchurComplement::Row SchurComplement::gather(Star &star, Vertex v, bool leaving) {
    Vertex size = 0;
    pool_.for_each_link(v, [&](const Link &link) {
        if (pool_.removed(link.neighbor))
            return;
        if (leaving)
            pool_.forget(link.neighbor);
        Vertex &place = place_in_row_[link.neighbor];
        if (place < 0) {
            place = size;
            star.row[size++] = link;
        } else {
            star.row[place].weight += link.weight;
            star.row[place].copies = std::min(star.row[place].copies + link.copies, samples_);
        }
    });
    Row result{star.row = star.row.slice(0, size), ground_[v]};
    for (const Link &link : result.links) {
        place_in_row_[link.neighbor] = -1;
        result.diagonal += link.weight;
    }
    return result;
}

SchurComplement::Row SchurComplement::row(Vertex v) {
    Star star = star_of(v, LinkPool::whole);
    return gather(star, v, false);
}

inline void SchurComplement::join(const Star &star, Vertex a, Vertex b, std::int32_t copies,
                                  double weight) {
    if (weight > 0) {
        pool_.add(a, {b, copies, weight}, star.owner);
        pool_.add(b, {a, copies, weight}, star.owner);
    }
}

// Link i has copies enough for all i heavier ones, and deals out the spare copies by weight.
void SchurComplement::join_exactly(const Star &star, Offset i, double pivot) {
    const Span<const Link> links = star.row;
    const auto spare = static_cast<double>(links[i].copies - i);
    for (const Link &heavier : links.slice(0, i)) {
        const auto extra = static_cast<std::int32_t>(spare * (heavier.weight / star.before[i]));
        join(star, links[i].neighbor, heavier.neighbor, 1 + extra,
             links[i].weight * (heavier.weight / pivot));
    }
}

// Systematic sampling: evenly spaced points, from a random start, over the heavier links' weights.
void SchurComplement::join_sampled(Star &star, Offset i, double pivot) {
    const Span<const Link> links = star.row;
    const std::int32_t copies = links[i].copies;
    const double spacing = star.before[i] / copies, start = star.random.uniform();
    const double weight = links[i].weight * (spacing / pivot);
    // The usual case, without the mispredicted branches of a binary search.
    if (copies == 1 && i <= 32) {
        const double point = start * spacing;
        const Offset j = std::count_if(&star.before[1], &star.before[i],
                                       [point](double sum) { return sum <= point; });
        return join(star, links[i].neighbor, links[j].neighbor, 1, weight);
    }
    const double *chosen = &star.before[1];
    for (std::int32_t point = 0; point < copies;) {
        chosen =
            std::upper_bound(chosen, &std::as_const(star.before[i]), (start + point) * spacing);
        const Offset j = chosen - &star.before[1];
        std::int32_t hits = 1;
        while (point + hits < copies && (j == i - 1 || (start + point + hits) * spacing < *chosen))
            ++hits;
        join(star, links[i].neighbor, links[j].neighbor, hits, hits * weight);
        point += hits;
    }
}

SchurComplement::Row SchurComplement::eliminate(Vertex v, int owner) {
    Star star = star_of(v, owner);
    const Row result = gather(star, v, true);
    pool_.remove(v, owner);
    const Span<Link> links = result.links;
    std::sort(links.begin(), links.end(), [](const Link &a, const Link &b) {
        return a.weight > b.weight || (a.weight == b.weight && a.neighbor < b.neighbor);
    });
    star.before[0] = 0;
    for (Offset i = 0; i < links.size(); ++i) {
        const double weight = links[i].weight;
        star.before[i + 1] = star.before[i] + weight;
        // The larger factor is divided, so that the quotient cannot underflow needlessly.
        ground_[links[i].neighbor] +=
            std::min(weight, ground_[v]) * (std::max(weight, ground_[v]) / result.diagonal);
        // With fewer copies to spare, a heavy edge of the clique would get too few of them.
        if (i <= 1 || 2 * i <= links[i].copies)
            join_exactly(star, i, result.diagonal);
        else
            join_sampled(star, i, result.diagonal);
    }
    return result;
}

} // namespace cbalance
