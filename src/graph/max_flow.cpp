#include "graph/max_flow.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

// What is left at rounding level is dropped, or it would be chased across the graph.
double drop_rounding(double value, double size) {
    return std::abs(value) <= 4 * epsilon * size ? 0 : value;
}

} // namespace

MaxFlow::MaxFlow(Context &context, const Adjacency &edges, double rounding)
    : carried(context.scratch, edges.slots()), stranded(context.scratch, edges.size),
      context_(context), edges_(edges), rounding_(rounding),
      imbalance_(context.scratch, edges.size), spare_(context.scratch, edges.size),
      waiting_(context.scratch, edges.size), node_of_(context.scratch, edges.size, -1),
      cursor_(context.scratch, edges.size), nodes_(context.scratch, edges.size) {}

// The slot of v where other is, or would be.
Offset MaxFlow::find(Vertex v, Vertex other, bool outgoing) const {
    const Vertex *first = edges_.neighbor + (outgoing ? edges_.first(v) : edges_.first_in(v));
    const Vertex *last = edges_.neighbor + (outgoing ? edges_.first_in(v) : edges_.last(v));
    return std::lower_bound(first, last, other) - edges_.neighbor;
}

double MaxFlow::room(Vertex v) const {
    if (waiting_[v] && sign_ * demand_[v] >= 0)
        return infinity;
    return std::max(-sign_ * imbalance_[v], 0.0) + std::max(spare_[v], 0.0);
}

void MaxFlow::send(Vertex v, Offset slot, double amount) {
    double &flow = carried[slot];
    flow = forward(v, slot) ? flow + amount : drop_rounding(flow - amount, flow);
    carried[find(edges_.neighbor[slot], v, slot >= edges_.first_in(v))] = flow;
}

void MaxFlow::add_imbalance(Vertex v, double amount) {
    imbalance_[v] = drop_rounding(imbalance_[v] + sign_ * amount,
                                  std::max(std::abs(amount), std::abs(demand_[v])));
}

void MaxFlow::absorb(Vertex v, double amount) {
    const double kept =
        room(v) == infinity ? amount : std::clamp(-sign_ * imbalance_[v], 0.0, amount);
    add_imbalance(v, kept);
    if (spare_[v] > 0)
        spare_[v] = std::max(drop_rounding(spare_[v] - (amount - kept), amount), 0.0);
}

// Most square matrices have their diagonal, which is a perfect matching if the targets are equal.
void MaxFlow::match_diagonal(Vertex row) {
    const Vertex col = edges_.tails + row;
    const Offset slot = find(row, col, true);
    if (slot < edges_.first_in(row) && edges_.neighbor[slot] == col && part_[col] == part_[row] &&
        demand_[row] == -demand_[col]) {
        send(row, slot, demand_[row]);
        imbalance_[row] = imbalance_[col] = 0;
    }
}

// Scans up to most edges of a node. A neighbour on the next level, which begins at next_level, takes the
// widest of the paths that reach it.
void MaxFlow::expand(Vertex parent, Offset most, Vertex next_level, Search &search) {
    const Vertex v = nodes_[parent].vertex;
    const Offset first = edges_.first(v), last = edges_.last(v);
    search.complete &= most >= last - first;
    Offset k = cursor_[v];
    for (Offset left = std::min(most, last - first); left > 0;
         --left, k = k + 1 < last ? k + 1 : first) {
        ++search.scans;
        const Vertex u = edges_.neighbor[k];
        const double amount = std::min(capacity(v, k), nodes_[parent].amount);
        if (amount == 0 || stranded[u] != 0 || part_[u] != part_[v])
            continue;
        if (node_of_[u] < 0)
            nodes_[node_of_[u] = search.size++].amount = 0;
        Node &node = nodes_[node_of_[u]];
        if (node_of_[u] < next_level || amount <= node.amount)
            continue;
        search.room += std::min(amount, room(u)) - std::min(node.amount, room(u));
        node = {u, parent, k, amount};
        if (search.room >= nodes_[0].amount)
            break;
    }
    cursor_[v] = k;
}

// Grows the tree breadth first, until it has room for the root's imbalance, or the budget of edges is
// spent, or nothing more can be reached. Of a long list of edges it scans only a stretch, a new one each time.
MaxFlow::Search MaxFlow::search(Vertex root, Offset budget) {
    Search search;
    nodes_[node_of_[root] = 0] = {root, 0, 0, std::abs(imbalance_[root])};
    Vertex next = 0;
    for (Vertex next_level = 1;
         next < search.size && search.room < nodes_[0].amount && search.scans < budget; ++next) {
        next_level = next == next_level ? search.size : next_level;
        expand(next, next == 0 ? edges_.slots() : 2 * patience_, next_level, search);
    }
    search.complete &= next == search.size;
    tree_ = nodes_.slice(0, search.size);
    for (const Node &node : tree_)
        node_of_[node.vertex] = -1;
    return search;
}

// One pass up the tree finds what each subtree can take, and one pass down hands that out.
void MaxFlow::distribute() {
    for (Node &node : tree_)
        node.amount = room(node.vertex);
    for (Offset i = tree_.size() - 1; i > 0; --i) {
        Node &node = tree_[i];
        node.amount = std::min(node.amount, capacity(tree_[node.parent].vertex, node.slot));
        tree_[node.parent].amount += node.amount;
    }
    const Vertex root = tree_[0].vertex;
    const double wanted = tree_[0].amount = std::abs(imbalance_[root]);
    for (Node &node : tree_.slice(1, tree_.size())) {
        Node &parent = tree_[node.parent];
        node.amount = std::min(node.amount, parent.amount);
        if (node.amount == 0)
            continue;
        parent.amount -= node.amount;
        send(parent.vertex, node.slot, node.amount);
        const double kept = std::min(node.amount, room(node.vertex));
        absorb(node.vertex, kept);
        node.amount -= kept;
    }
    imbalance_[root] =
        sign_ * drop_rounding(tree_[0].amount, std::max(wanted, std::abs(demand_[root])));
}

// The tree is all that its root can reach, and has no room. If the imbalance is only the rounding of
// the tree's demands, they get room to absorb it.
void MaxFlow::give_up() {
    double spare = 0;
    for (const Node &node : tree_.slice(1, tree_.size()))
        spare += spare_[node.vertex] < 0 ? rounding_ * std::abs(demand_[node.vertex]) : 0;
    const Vertex root = tree_[0].vertex;
    const double left = std::abs(imbalance_[root]);
    if (left <= rounding_ * std::abs(demand_[root])) {
        imbalance_[root] = 0;
        return;
    }
    for (const Node &node : tree_) {
        if (left > spare)
            stranded[node.vertex] = sign_ > 0 ? 1 : -1;
        else if (spare_[node.vertex] < 0)
            spare_[node.vertex] = rounding_ * std::abs(demand_[node.vertex]);
    }
}

// False if v has to wait for a round with more patience.
bool MaxFlow::discharge(Vertex v) {
    Offset budget = patience_ * (edges_.last(v) - edges_.first(v) + 16);
    while (imbalance_[v] != 0 && stranded[v] == 0 && budget > 0) {
        sign_ = imbalance_[v] > 0 ? 1 : -1;
        const Search found = search(v, budget);
        if (found.room > 0)
            distribute();
        else if (found.complete)
            give_up();
        budget -= found.scans;
        context_.statistics.flow_scans += found.scans;
        context_.monitor.poll(found.scans + 1);
    }
    return imbalance_[v] == 0 || stranded[v] != 0;
}

void MaxFlow::start(Span<Vertex> queue, ConstVector demand, Span<const Vertex> part) {
    demand_ = demand, part_ = part, sign_ = 1, patience_ = 1;
    for (const Vertex v : queue) {
        carried.slice(edges_.first(v), edges_.last(v)).fill(0);
        imbalance_[v] = demand[v];
        spare_[v] = -1;
        stranded[v] = 0;
        waiting_[v] = true;
        cursor_[v] = edges_.first(v);
    }
    for (const Vertex v : queue)
        if (v < edges_.tails && edges_.size - edges_.tails == edges_.tails)
            match_diagonal(v);
    std::ranges::reverse(queue);
}

Span<Vertex> MaxFlow::route(Span<Vertex> queue) {
    patience_ = std::min(8 * patience_, Offset{1} << 30);
    Offset left = 0;
    for (const Vertex v : queue) {
        waiting_[v] = !discharge(v);
        if (waiting_[v])
            queue[left++] = v;
    }
    return queue.slice(0, left);
}

} // namespace cbalance
