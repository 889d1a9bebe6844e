// This rank's share of the graph of a problem.
#pragma once

#include "halo.hpp"

#include <optional>

namespace cbalance::petsc {

// For balancing, its vertices are its rows. For scaling they are its rows and then its columns, and
// those with a zero target have no edges. Each edge is stored at both of its ends, on whichever ranks.
struct Share {
    // Collective. demand has an entry for each vertex.
    Share(Arena &arena, Mat matrix, bool bipartite, ConstVector demand, double norm);

    std::optional<Halo> halo;
    Graph graph;
};

} // namespace cbalance::petsc
