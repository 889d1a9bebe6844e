#include "graph/router.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {

Router::Router(Context &context, const Adjacency &edges, ConstVector demand)
    : carried(context.scratch, edges.slots(), 0), excess(context.scratch, edges.size),
      room(context.scratch, edges.size), monitor_(context.monitor), edges_(edges), demand_(demand),
      label_(context.scratch, edges.size), path_(context.scratch, edges.size),
      queue_(context.scratch, edges.size), cursor_(context.scratch, edges.size) {
    for (Vertex v = 0; v < edges.size; ++v) {
        excess[v] = std::max(demand[v], 0.0);
        room[v] = std::max(-demand[v], 0.0);
    }
}

// The slot of v where other is, or would be.
Offset Router::find(Vertex v, Vertex other, bool outgoing) const {
    const Vertex *first = edges_.neighbor + (outgoing ? edges_.first(v) : edges_.first_in(v));
    const Vertex *last = edges_.neighbor + (outgoing ? edges_.first_in(v) : edges_.last(v));
    return std::lower_bound(first, last, other) - edges_.neighbor;
}

void Router::send(Vertex v, Offset slot, double amount) {
    carried[slot] += forward(v, slot) ? amount : -amount;
    carried[find(edges_.neighbor[slot], v, slot >= edges_.first_in(v))] = carried[slot];
}

// What is left at rounding level is dropped, or it would be chased across the graph.
void Router::take(Vector from, Vertex v, double amount) const {
    from[v] -= amount;
    if (from[v] <= 2 * epsilon * std::abs(demand_[v]))
        from[v] = 0;
}

void Router::fill(Vertex v, Offset slot) {
    const Vertex head = edges_.neighbor[slot];
    const double amount = std::min(excess[v], room[head]);
    if (amount > 0) {
        send(v, slot, amount);
        take(excess, v, amount);
        take(room, head, amount);
    }
}

void Router::route_directly(Vertex tail, Vertex head) {
    const Offset slot = find(tail, head, true);
    if (slot < edges_.first_in(tail) && edges_.neighbor[slot] == head)
        fill(tail, slot);
}

void Router::reverse() {
    reversed_ = !reversed_;
    std::swap(excess, room);
    for (Vertex v = 0; v < edges_.size; ++v)
        room[v] = supply(v) < 0 ? room[v] : 0;
}

void Router::enqueue(Vertex v) {
    queue_[queue_tail_++ % edges_.size] = v;
}

// Sets each label to the distance from room, or to the size of the graph if there is no way.
void Router::relabel_all() {
    const Vertex unreached = edges_.size;
    Vertex found = 0;
    for (Vertex v = 0; v < edges_.size; ++v) {
        cursor_[v] = edges_.first(v);
        label_[v] = room[v] > 0 ? 0 : unreached;
        if (room[v] > 0)
            path_[found++] = v;
    }
    queue_head_ = queue_tail_ = work_ = 0;
    for (Vertex next = 0; next < found; ++next) {
        const Vertex v = path_[next];
        if (excess[v] > 0)
            enqueue(v);
        for (Offset k = edges_.first(v); k < edges_.last(v); ++k) {
            const Vertex u = edges_.neighbor[k];
            if ((!forward(v, k) || carried[k] > 0) && label_[u] == unreached) {
                label_[u] = label_[v] + 1;
                path_[found++] = u;
            }
        }
    }
    monitor_.poll(edges_.slots());
}

// Moves the cursor of v to an arc that leads one label down. If there is none, raises the label.
bool Router::advance(Vertex v) {
    const Offset first = edges_.first(v), last = edges_.last(v);
    for (Offset &k = cursor_[v]; k < last; ++k)
        if (open(v, k) && label_[edges_.neighbor[k]] < label_[v])
            return true;
    Vertex lowest = edges_.size - 1;
    for (Offset k = first; k < last; ++k) {
        if (open(v, k) && label_[edges_.neighbor[k]] < lowest) {
            lowest = label_[edges_.neighbor[k]];
            cursor_[v] = k;
        }
    }
    label_[v] = lowest + 1;
    work_ += last - first + 4;
    return false;
}

// Pushes along the cursors of path_[0 .. length).
void Router::augment(Vertex length) {
    const Vertex start = path_[0], end = edges_.neighbor[cursor_[path_[length - 1]]];
    const bool absorbs = supply(end) < 0;
    double amount = absorbs ? std::min(excess[start], room[end]) : excess[start];
    for (const Vertex v : path_.slice(0, length))
        if (!forward(v, cursor_[v]))
            amount = std::min(amount, carried[cursor_[v]]);
    for (const Vertex v : path_.slice(0, length))
        send(v, cursor_[v], amount);
    take(excess, start, amount);
    work_ += length;
    if (absorbs) {
        take(room, end, amount);
        return;
    }
    if (excess[end] == 0)
        enqueue(end);
    excess[end] += amount;
}

void Router::discharge(Vertex v) {
    path_[0] = v;
    for (Vertex length = 1; excess[v] > 0 && label_[v] < edges_.size;) {
        const Vertex tip = path_[length - 1];
        if (!advance(tip)) {
            length = std::max(length - 1, 1);
            if (work_ > edges_.slots())
                return enqueue(v);
            continue;
        }
        const Vertex next = edges_.neighbor[cursor_[tip]];
        if (supply(next) < 0 && room[next] == 0) {
            path_[length++] = next;
        } else {
            augment(length);
            length = 1;
        }
    }
}

void Router::route() {
    for (Vertex v = 0; v < edges_.size; ++v)
        for (Offset k = edges_.first(v); excess[v] > 0 && k < edges_.last(v); ++k)
            if (forward(v, k))
                fill(v, k);
    if (std::none_of(excess.begin(), excess.end(), [](double left) { return left > 0; }))
        return;
    for (relabel_all(); queue_head_ < queue_tail_;) {
        discharge(queue_[queue_head_++ % edges_.size]);
        if (work_ > edges_.slots())
            relabel_all();
    }
}

void Router::mark_reachable(Span<bool> marked) {
    Vertex found = 0;
    for (Vertex v = 0; v < edges_.size; ++v) {
        marked[v] = excess[v] > 0;
        if (marked[v])
            path_[found++] = v;
    }
    for (Vertex next = 0; next < found; ++next) {
        const Vertex v = path_[next];
        for (Offset k = edges_.first(v); k < edges_.last(v); ++k) {
            const Vertex u = edges_.neighbor[k];
            if (open(v, k) && !marked[u]) {
                marked[u] = true;
                path_[found++] = u;
            }
        }
    }
}

} // namespace cbalance
