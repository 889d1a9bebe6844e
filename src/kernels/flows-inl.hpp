// Kernels that exponentiate. Included by kernels.cpp, once for each instruction set.

constexpr Offset tile = 512;

// to[k - first] = the log of the flow in slot k, for slots of v that all go one way (sign +1 or -1).
HWY_INLINE void log_flows(const Flows &flows, Vertex v, double sign, Offset first, Offset last,
                          double *to) {
    const double own = flows.x[v], shift = flows.shift;
    const double *x = flows.x, *log_weight = flows.log_weight;
    const Vertex *neighbor = flows.edges.neighbor;
    Offset k = first;
    const bool run = k + lanes() <= last && is_run(neighbor, first, last);
    for (; k + lanes() <= last; k += lanes()) {
        const Vec others = run ? load(x + neighbor[k]) : gather(x, neighbor + k);
        const Vec drop = hn::Mul(splat(sign), hn::Sub(splat(own), others));
        store(hn::Sub(hn::Add(load(log_weight + k), drop), splat(shift)), to + (k - first));
    }
    for (; k < last; ++k)
        to[k - first] = (log_weight[k] + sign * (own - x[neighbor[k]])) - shift;
}

HWY_INLINE double plain_sum(const double *values, Offset k, Offset last) {
    double sum = 0;
    if (k + lanes() <= last) {
        Vec sums = splat(0);
        for (; k + lanes() <= last; k += lanes())
            sums = hn::Add(sums, load(values + k));
        sum = total(sums);
    }
    for (; k < last; ++k)
        sum += values[k];
    return sum;
}

HWY_INLINE SplitSum exact_sum(const double *values, Offset first, Offset last, double bound) {
    return split_sum(
        first, last, bound, [values](Offset k) HWY_ATTR { return load(values + k); },
        [values](Offset k) { return values[k]; });
}

struct NetFlow {
    double out, in, net; // net = out - in - demand, rounded only once
};

HWY_INLINE NetFlow net_flow(const Adjacency &edges, const double *flow, Vertex v, double demand) {
    const Offset first = edges.first(v), middle = edges.first_in(v), last = edges.last(v);
    const double outflow = plain_sum(flow, first, middle), inflow = plain_sum(flow, middle, last);
    const SplitSum out = exact_sum(flow, first, middle, outflow + inflow);
    const SplitSum in = exact_sum(flow, middle, last, outflow + inflow);
    return {outflow, inflow, ((out.high - in.high) - demand) + (out.low - in.low)};
}

// Puts the logarithms of the flows into the slots, has convert(values, count) turn them into flows,
// and calls visit(v). It takes some vertices at a time: their slots stay in cache, and short rows
// share vectors.
template <class Convert, class Visit>
HWY_INLINE void walk_flows(const Flows &flows, Range range, double *flow, Convert convert,
                           Visit visit) {
    const Adjacency edges = flows.edges;
    for (Vertex begin = range.begin, end = begin; begin < range.end; begin = end) {
        for (; end < range.end && edges.first(end) - edges.first(begin) < tile; ++end) {
            const Offset first = edges.first(end), middle = edges.first_in(end);
            log_flows(flows, end, 1, first, middle, flow + first);
            log_flows(flows, end, -1, middle, edges.last(end), flow + middle);
        }
        convert(flow + edges.first(begin), edges.first(end) - edges.first(begin));
        for (Vertex v = begin; v < end; ++v)
            visit(v);
    }
}

void evaluate(const Flows &flows, const double *demand, Range range, double *flow, double *outflow,
              double *inflow, double *gradient) {
    walk_flows(flows, range, flow, exp_in_place, [&](Vertex v) HWY_ATTR {
        const NetFlow sums = net_flow(flows.edges, flow, v, demand[v]);
        outflow[v] = sums.out;
        inflow[v] = sums.in;
        gradient[v] = sums.net;
    });
}

HWY_INLINE LogSum log_sum(const Flows &flows, Vertex v, double sign, Offset first, Offset last) {
    LogSum sum;
    std::array<double, tile + most_lanes> logs;
    for (; first < last; first += tile) {
        const Offset count = std::min(tile, last - first);
        log_flows(flows, v, sign, first, first + count, logs.data());
        store(splat(-infinity), logs.data() + count);
        Vec tops = splat(-infinity), terms = splat(0);
        for (Offset k = 0; k < count; k += lanes())
            tops = hn::Max(tops, load(logs.data() + k));
        const double top = largest(tops);
        if (top == -infinity)
            continue;
        for (Offset k = 0; k < count; k += lanes())
            terms = hn::Add(terms, clamped_exp(hn::Sub(load(logs.data() + k), splat(top))));
        sum.add(LogSum{top, total(terms)});
    }
    return sum;
}

VertexFlows vertex_flows(const Flows &flows, Vertex v) {
    const Flows plain{flows.edges, flows.log_weight, flows.x, 0};
    const Offset middle = flows.edges.first_in(v);
    return {log_sum(plain, v, 1, flows.edges.first(v), middle),
            log_sum(plain, v, -1, middle, flows.edges.last(v))};
}

// Edges copied side by side: the logarithm of the flow, and t d.
struct LineTile {
    std::array<double, tile + most_lanes> log_flow, move;
    Offset count = 0;
};

// Adds the tile's part of Excess::value and of t Excess::slope to sum, and empties the tile.
HWY_INLINE void add_excess(LineTile &edges, Excess &sum) {
    for (double *padded : {edges.log_flow.data(), edges.move.data()})
        store(splat(0), padded + edges.count);
    Vec value = splat(0), slope = splat(0);
    for (Offset k = 0; k < edges.count; k += lanes()) {
        const Vec m = clamped_exp(load(edges.log_flow.data() + k)), s = load(edges.move.data() + k);
        // Below 1/16 the difference would cancel, and the series is good to 1e-9.
        const auto small = hn::Lt(hn::Abs(s), splat(0.0625));
        Vec above = hn::MulAdd(s, splat(1.0 / 720), splat(1.0 / 120));
        for (const double coefficient : {1.0 / 24, 1.0 / 6, 1.0 / 2})
            above = hn::MulAdd(above, s, splat(coefficient));
        above = hn::Mul(hn::Mul(m, s), hn::Mul(s, above));
        if (!hn::AllTrue(Tag(), small)) {
            const Vec moved = clamped_exp(hn::Add(load(edges.log_flow.data() + k), s));
            above = hn::IfThenElse(small, above, hn::Sub(moved, hn::MulAdd(m, s, m)));
        }
        value = hn::Add(value, above);
        slope = hn::MulAdd(s, hn::MulAdd(m, s, above), slope);
    }
    sum.value += total(value);
    sum.slope += total(slope);
    edges.count = 0;
}

Excess excess(const Flows &flows, const double *z, double t, Range range) {
    Excess sum{0, 0};
    LineTile edges;
    for (Vertex v = range.begin; v < range.end; ++v) {
        for (Offset first = flows.edges.first(v), end = flows.edges.first_in(v); first < end;) {
            const Offset count = std::min(tile - edges.count, end - first);
            log_flows(flows, v, 1, first, first + count, edges.log_flow.data() + edges.count);

            double *to_move = edges.move.data() + edges.count;
            for (Offset k = 0; k < count; ++k)
                to_move[k] = t * (z[v] - z[flows.edges.neighbor[first + k]]);
            first += count;
            edges.count += count;
            if (edges.count == tile)
                add_excess(edges, sum);
        }
    }
    add_excess(edges, sum);
    return {sum.value, sum.slope / t};
}
