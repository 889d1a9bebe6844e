// Bottleneck assignment. Each point in turn is placed along the augmenting path whose longest new
// link is shortest, found as by Dijkstra's method with max in place of +.
#include "eigenvalues.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace cbalance::tool {
namespace {

constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

struct Candidate {
    std::complex<double> value;
    std::size_t owner = none;    // the point whose partner it is
    std::size_t previous = none; // the candidate before it on the best path
    double reach = 0;            // the longest link of that path
};

void relax(Candidate &candidate, std::complex<double> point, std::size_t via, double so_far) {
    const std::complex<double> step = candidate.value - point;
    // The bound spares most of the hypot calls, and is false for NaN.
    if (std::abs(step.real()) < candidate.reach && std::abs(step.imag()) < candidate.reach) {
        if (const double reach = std::max(so_far, std::abs(step)); reach < candidate.reach) {
            candidate.reach = reach;
            candidate.previous = via;
        }
    }
}

// The free candidate at which the best path from own[start] ends.
std::size_t search(const Eigenvalues &own, std::size_t start, std::vector<Candidate> &candidates) {
    for (Candidate &candidate : candidates) {
        candidate.previous = none;
        candidate.reach = std::numeric_limits<double>::infinity();
    }
    std::vector<std::size_t> open(candidates.size());
    std::iota(open.begin(), open.end(), 0);
    std::size_t last = none;
    for (std::size_t point = start; point != none; point = candidates[last].owner) {
        for (const std::size_t j : open)
            relax(candidates[j], own[point], last, last == none ? 0 : candidates[last].reach);
        const auto nearest = std::ranges::min_element(open, {}, [&](std::size_t j) {
            return std::pair(candidates[j].reach, candidates[j].owner != none);
        });
        last = *nearest;
        open.erase(nearest);
    }
    return last;
}

} // namespace

Eigenvalues partners(const Eigenvalues &own, const Eigenvalues &others) {
    std::vector<Candidate> candidates;
    for (const std::complex<double> value : others)
        candidates.push_back({value});
    for (std::size_t start = 0; start < own.size(); ++start) {
        for (std::size_t j = search(own, start, candidates); j != none;) {
            const std::size_t previous = candidates[j].previous;
            candidates[j].owner = previous == none ? start : candidates[previous].owner;
            j = previous;
        }
    }
    Eigenvalues chosen(own.size());
    for (const Candidate &candidate : candidates)
        if (candidate.owner != none)
            chosen[candidate.owner] = candidate.value;
    return chosen;
}

} // namespace cbalance::tool
