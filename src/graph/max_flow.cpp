#include "graph/max_flow.hpp"

#include "graph/components.hpp"
#include "support/sums.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

// Later waves keep their direction. That is plain push-relabel, which is known to end.
constexpr Offset most_reversals = 64;
constexpr int most_refinements = 6;

} // namespace

MaxFlow::MaxFlow(Context &context, const Adjacency &edges, double rounding)
    : carried(context.scratch, edges.slots()), stranded(context.scratch, edges.size),
      context_(context), edges_(edges), rounding_(rounding), excess_(context.scratch, edges.size),
      room_(context.scratch, edges.size), size_(context.scratch, edges.size),
      label_(context.scratch, edges.size), order_(context.scratch, edges.size),
      path_(context.scratch, edges.size), queue_(context.scratch, edges.size),
      queued_(context.scratch, edges.size), cursor_(context.scratch, edges.size),
      cycles_(edges.tails > 0 ? Blocks()
                              : strong_components(context.scratch, context.scratch, edges, {})) {}

// The slot of v where other is, or would be.
Offset MaxFlow::find(Vertex v, Vertex other, bool outgoing) const {
    const Vertex *first = edges_.neighbor + (outgoing ? edges_.first(v) : edges_.first_in(v));
    const Vertex *last = edges_.neighbor + (outgoing ? edges_.first_in(v) : edges_.last(v));
    return std::lower_bound(first, last, other) - edges_.neighbor;
}

void MaxFlow::reverse() {
    reversed_ = !reversed_;
    std::swap(excess_, room_);
}

void MaxFlow::send(Vertex v, Offset slot, double amount) {
    double &flow = carried[slot];
    flow = forward(v, slot)                     ? flow + amount
           : flow - amount > 2 * epsilon * flow ? flow - amount
                                                : 0;
    carried[find(edges_.neighbor[slot], v, slot >= edges_.first_in(v))] = flow;
}

// What is left at rounding level is dropped, or it would be chased across the graph.
void MaxFlow::take(Vector from, Vertex v, double amount) const {
    from[v] -= amount;
    if (from[v] <= 2 * epsilon * size_[v])
        from[v] = 0;
}

void MaxFlow::fill(Vertex v, Offset slot) {
    const Vertex head = edges_.neighbor[slot];
    const double amount = std::min(excess_[v], room_[head]);
    if (amount > 0 && same_part(v, slot)) {
        send(v, slot, amount);
        take(excess_, v, amount);
        take(room_, head, amount);
    }
}

void MaxFlow::start(Span<Vertex> vertices, ConstVector demand, const Blocks &parts) {
    vertices_ = vertices, demand_ = demand, parts_ = &parts;
    reversed_ = false;
    waves_ = refinements_ = 0;
    for (const Vertex v : vertices) {
        carried.slice(edges_.first(v), edges_.last(v)).fill(0);
        excess_[v] = std::max(demand[v], 0.0);
        room_[v] = std::max(-demand[v], 0.0);
        size_[v] = std::abs(demand[v]);
        stranded[v] = 0;
    }
    // Most square matrices have their diagonal, which is a perfect matching if the targets are equal.
    for (const Vertex v : vertices) {
        if (v >= edges_.tails || edges_.size - edges_.tails != edges_.tails)
            continue;
        const Offset slot = find(v, edges_.tails + v, true);
        if (slot < edges_.first_in(v) && edges_.neighbor[slot] == edges_.tails + v &&
            demand[v] == -demand[edges_.tails + v])
            fill(v, slot);
    }
    // From the far end of a breadth-first order, as in Cuthill and McKee's, this alone solves a tree.
    for (Offset next = vertices.size() - 1; next >= 0; --next) {
        const Vertex v = vertices[next];
        if (room_[v] > 0)
            reverse();
        for (Offset k = edges_.first(v); excess_[v] > 0 && k < edges_.last(v); ++k)
            if (forward(v, k))
                fill(v, k);
        if (reversed_)
            reverse();
    }
}

void MaxFlow::enqueue(Vertex v) {
    if (!std::exchange(queued_[v], true))
        queue_[queue_tail_++ % edges_.size] = v;
}

// Sets each label to the distance from room, or to the size of the graph if there is no way. Returns the
// vertices that have one, nearest first.
Span<const Vertex> MaxFlow::relabel_all() {
    const Vertex unreached = edges_.size;
    Vertex found = 0;
    queue_head_ = queue_tail_ = work_ = slots_ = 0;
    for (const Vertex v : vertices_) {
        cursor_[v] = edges_.first(v);
        queued_[v] = false;
        label_[v] = room_[v] > 0 ? 0 : unreached;
        if (room_[v] > 0)
            order_[found++] = v;
    }
    for (Vertex next = 0; next < found; ++next) {
        const Vertex v = order_[next];
        slots_ += edges_.last(v) - edges_.first(v);
        for (Offset k = edges_.first(v); k < edges_.last(v); ++k) {
            const Vertex u = edges_.neighbor[k];
            if ((!forward(v, k) || carried[k] > 0) && same_part(v, k) && label_[u] == unreached) {
                label_[u] = label_[v] + 1;
                order_[found++] = u;
            }
        }
    }
    context_.statistics.flow_scans += slots_;
    context_.monitor.poll(slots_ + vertices_.size());
    return order_.slice(0, found);
}

// Moves the cursor of v to an arc that leads one label down. If there is none, raises the label.
bool MaxFlow::advance(Vertex v) {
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
void MaxFlow::augment(Vertex length) {
    const Vertex start = path_[0], end = edges_.neighbor[cursor_[path_[length - 1]]];
    const bool absorbs = room_[end] > 0;
    double amount = absorbs ? std::min(excess_[start], room_[end]) : excess_[start];
    for (const Vertex v : path_.slice(0, length))
        if (!forward(v, cursor_[v]))
            amount = std::min(amount, carried[cursor_[v]]);
    for (const Vertex v : path_.slice(0, length))
        send(v, cursor_[v], amount);
    take(excess_, start, amount);
    work_ += length;
    if (absorbs)
        return take(room_, end, amount);
    excess_[end] += amount;
    if (demand_[end] == 0)
        size_[end] = std::max(size_[end], excess_[end]);
    enqueue(end);
}

// What stays at v is left for later.
void MaxFlow::discharge(Vertex v, bool may_relabel) {
    const Offset most_work = may_relabel ? slots_ : work_ + slots_;
    path_[0] = v;
    for (Vertex length = 1; excess_[v] > 0 && label_[v] < edges_.size;) {
        const Vertex tip = path_[length - 1];
        if (!advance(tip)) {
            if (work_ > most_work || (length == 1 && !may_relabel))
                return enqueue(v);
            length = std::max(length - 1, 1);
            continue;
        }
        const Vertex next = edges_.neighbor[cursor_[tip]];
        if (supply(next) < 0 && room_[next] == 0) {
            path_[length++] = next;
        } else {
            augment(length);
            length = 1;
        }
    }
}

// False if no excess can reach any room.
bool MaxFlow::wave() {
    if (std::ranges::none_of(vertices_, [&](Vertex v) { return excess_[v] > 0; }))
        return false;
    const Span<const Vertex> reached = relabel_all();
    bool any = false;
    for (Offset next = reached.size() - 1; next >= 0 && work_ <= 4 * slots_; --next) {
        any |= excess_[reached[next]] > 0;
        discharge(reached[next], false);
    }
    context_.statistics.flow_scans += std::exchange(work_, 0);
    while (queue_head_ < queue_tail_ && work_ <= slots_) {
        const Vertex v = queue_[queue_head_++ % edges_.size];
        queued_[v] = false;
        discharge(v, true);
    }
    context_.statistics.flow_scans += work_;
    return any;
}

// Marks what can be reached from the excess that can reach no room.
void MaxFlow::mark_stranded() {
    const std::int8_t sign = reversed_ ? -1 : 1;
    bool any = false;
    for (const Vertex v : vertices_) {
        stranded[v] = stranded[v] == sign ? std::int8_t{0} : stranded[v];
        any |= excess_[v] > rounding_ * std::abs(demand_[v]);
    }
    if (!any)
        return;
    relabel_all();
    Vertex found = 0;
    for (const Vertex v : vertices_)
        if (excess_[v] > rounding_ * std::abs(demand_[v]) && label_[v] == edges_.size)
            stranded[order_[found++] = v] = sign;
    for (Vertex next = 0; next < found; ++next) {
        const Vertex v = order_[next];
        for (Offset k = edges_.first(v); k < edges_.last(v); ++k)
            if (open(v, k) && stranded[edges_.neighbor[k]] != sign)
                stranded[order_[found++] = edges_.neighbor[k]] = sign;
    }
}

// Stranded excess that is only the rounding of the demands that it reaches is taken in by those.
void MaxFlow::place_rounding() {
    const int sign = reversed_ ? -1 : 1;
    const Buffer<double> left(context_.scratch, parts_->count, 0);
    for (const Vertex v : vertices_) {
        excess_[v] = excess_[v] > rounding_ * std::abs(demand_[v]) ? excess_[v] : 0;
        if (stranded[v] == sign)
            left[parts_->of_vertex[v]] += excess_[v] + rounding_ * std::min(supply(v), 0.0);
    }
    const auto takes = [&](Vertex v) {
        return stranded[v] == sign && supply(v) < 0 && left[parts_->of_vertex[v]] <= 0;
    };
    if (std::ranges::none_of(vertices_, takes))
        return;
    for (const Vertex v : vertices_)
        room_[v] = takes(v) ? -rounding_ * supply(v) : room_[v];
    while (wave())
        ++waves_;
    for (const Vertex v : vertices_)
        room_[v] = takes(v) ? 0 : room_[v];
    mark_stranded();
}

// A large amount that passes through a vertex, and comes back, wipes out the small flows there. As in
// iterative refinement, what they no longer carry is routed again. False if nothing is missing. Each strong
// component counts as one vertex, since what circulates in it can be of any size.
bool MaxFlow::refine() {
    if (edges_.tails > 0 || refinements_++ == most_refinements)
        return false;
    if (reversed_)
        reverse();
    struct Account {
        CompensatedSum missing;
        double volume = 0;
        Vertex heaviest = Blocks::none;
    };
    const Buffer<Account> accounts(context_.scratch, cycles_.count);
    for (const Vertex v : vertices_) {
        Account &own = accounts[cycles_.of_vertex[v]];
        own.missing.add(demand_[v]);
        own.missing.add(room_[v] - excess_[v]);
        own.volume += std::abs(demand_[v]);
        if (own.heaviest == Blocks::none || std::abs(demand_[v]) > std::abs(demand_[own.heaviest]))
            own.heaviest = v;
        for (Offset k = edges_.first(v); k < edges_.last(v); ++k)
            if (cycles_.of_vertex[edges_.neighbor[k]] != cycles_.of_vertex[v]) {
                own.missing.add(k < edges_.first_in(v) ? -carried[k] : carried[k]);
                own.volume += carried[k];
            }
    }
    bool any = false;
    for (const auto &[missing, volume, v] : accounts) {
        if (std::abs(missing.value()) <= most_refinements * rounding_ * volume)
            continue;
        const double left = excess_[v] - room_[v] + missing.value();
        excess_[v] = std::max(left, 0.0);
        room_[v] = std::max(-left, 0.0);
        size_[v] = std::abs(demand_[v]);
        any = true;
    }
    return any;
}

bool MaxFlow::route(Offset waves) {
    bool more = true;
    for (; waves > 0 && (more = wave()); --waves)
        if (++waves_ < most_reversals)
            reverse();
    for (int direction = 0; direction < 2; ++direction, reverse()) {
        mark_stranded();
        if (!more)
            place_rounding();
    }
    return more || refine();
}

void MaxFlow::abandon(FunctionRef<bool(Vertex)> chosen) {
    vertices_ = vertices_.slice(0, std::remove_if(vertices_.begin(), vertices_.end(), chosen) -
                                       vertices_.begin());
}

} // namespace cbalance
