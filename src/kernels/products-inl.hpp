// Kernels that multiply by the stored flows. Included by kernels.cpp, once for each instruction set.

HWY_INLINE double gathered_dot(const double *weight, const Vertex *neighbor, const double *values,
                               Offset k, Offset last) {
    double sum = 0;
    if (k + lanes() <= last) {
        Vec sums = splat(0);
        if (is_run(neighbor, k, last))
            for (; k + lanes() <= last; k += lanes())
                sums = hn::MulAdd(load(weight + k), load(values + neighbor[k]), sums);
        for (; k + lanes() <= last; k += lanes())
            sums = hn::MulAdd(load(weight + k), gather(values, neighbor + k), sums);
        sum = total(sums);
    }
    for (; k < last; ++k)
        sum += weight[k] * values[neighbor[k]];
    return sum;
}

// The positive root f of out f - in / f = demand, in the form that does not cancel.
HWY_INLINE double balancing_factor(double out, double in, double demand) {
    if (demand == 0)
        return std::sqrt(in / out);
    if (in == 0)
        return demand / out;
    if (out == 0)
        return in / -demand;
    const double half = std::abs(demand) / 2;
    const double root = half + std::hypot(half, std::sqrt(out) * std::sqrt(in));
    return demand > 0 ? root / out : in / root;
}

SweepResult sweep(const Adjacency &edges, const double *flow, const double *demand, Range range,
                  const SweepFactors &factors) {
    double *factor = factors.factor, *inverse = factors.inverse;
    SweepResult result{0, false};
    for (Vertex v = range.begin; v < range.end; ++v) {
        const Offset middle = edges.first_in(v);
        const double out = gathered_dot(flow, edges.neighbor, inverse, edges.first(v), middle);
        const double in = gathered_dot(flow, edges.neighbor, factor, middle, edges.last(v));
        const double outflow = out * factor[v], inflow = in * inverse[v];
        const double volume = std::max(outflow + inflow, std::abs(demand[v]));
        if (volume == 0)
            continue;
        const double error = std::abs(outflow - inflow - demand[v]) / volume;
        result.error = std::max(result.error, error);

        double best = balancing_factor(out, in, demand[v]);
        if (HWY_UNLIKELY(!(best > 1 / SweepFactors::limit && best < SweepFactors::limit))) {
            best = best > 1 ? SweepFactors::limit : 1 / SweepFactors::limit;
            result.at_limit = true;
        }
        factor[v] = best;
        inverse[v] = 1 / best;
    }
    return result;
}

// sweep, for vertices whose edges all go one way. They do not interact, so their updates share vectors.
SweepResult sweep_side(const Adjacency &edges, const double *flow, const double *demand,
                       Range range, const SweepFactors &factors) {
    constexpr Vertex batch = 128;
    std::array<double, batch + most_lanes> sums, targets, owns;
    Vec worst = splat(0), furthest = splat(1);
    for (Vertex begin = range.begin; begin < range.end;
         begin += std::min(batch, range.end - begin)) {
        const Vertex count = std::min(batch, range.end - begin);
        double *sum = sums.data(), *target = targets.data(), *own = owns.data();
        for (Vertex i = 0, v = begin; i < count; ++i, ++v) {
            const bool empty = edges.first(v) == edges.last(v);
            own[i] = factors.factor[v];
            sum[i] = empty ? 1
                           : own[i] * gathered_dot(flow, edges.neighbor, factors.inverse,
                                                   edges.first(v), edges.last(v));
            target[i] = empty ? 1 : std::abs(demand[v]);
        }
        for (double *padded : {sum, target, own})
            store(splat(1), padded + count);
        for (Vertex i = 0; i < count; i += static_cast<Vertex>(lanes())) {
            const Vec ratio = hn::Div(load(target + i), load(sum + i));
            const Vec error = hn::Min(hn::Abs(hn::Sub(ratio, splat(1))), splat(1));
            const Vec wanted = hn::Mul(load(own + i), ratio);
            const Vec best = hn::Min(hn::Max(wanted, splat(1 / SweepFactors::limit)),
                                     splat(SweepFactors::limit));
            const Vec inverse = hn::Div(splat(1), best);
            worst = hn::Max(worst, error);

            furthest = hn::Max(furthest, hn::Max(best, inverse));
            store(best, own + i);
            store(inverse, sum + i);
        }
        std::copy_n(own, count, factors.factor + begin);
        std::copy_n(sum, count, factors.inverse + begin);
    }
    return {largest(worst), largest(furthest) >= SweepFactors::limit};
}

// Each edge gives its two ends exactly opposite terms, and the sums are compensated. So the rows of
// a heavy cluster add up to what its light edges carry, not to rounding noise.
double multiply(const SddMatrix &matrix, const double *x, double spread, Range range, double *y) {
    const Adjacency edges = matrix.edges;
    const double *weight = matrix.weight;
    double energy = 0;
    for (Vertex v = range.begin; v < range.end; ++v) {
        const double own = x[v];
        const SplitSum sum = split_sum(
            edges.first(v), edges.last(v), matrix.degree[v] * spread,
            [&](Offset k) HWY_ATTR {
                return hn::Mul(load(weight + k),
                               hn::Sub(splat(own), gather(x, edges.neighbor + k)));
            },
            [&](Offset k) { return weight[k] * (own - x[edges.neighbor[k]]); });
        y[v] = (sum.high + matrix.ground[v] * own) + sum.low;
        energy += own * y[v];
    }
    return energy;
}
