// The edge terms of the interior point barrier. Included by kernels.cpp, once for each instruction set.
//
// With s the logarithm of an edge's flow, its terms are mu t - log(log t - s) - log t - log(3U - t).
// In sigma = s + log mu, tau = mu t, T = 3 U mu and y = 1 / (log t - s), the t that minimises them has
//     tau + tau / (T - tau) = 1 + y   and   log tau - 1 / y = sigma.
// The minimum has the derivatives y and dy / dsigma in s. The second is the Schur complement of t in
// the Hessian: for T = infinity it is alpha (sqrt(alpha) + 1) / beta, with alpha = y^2 and
// beta = alpha + y + 1.

// Returns dy / dsigma, and sets tau. No struct can hold both, as SVE's vectors have no fixed size.
HWY_INLINE Vec barrier_weight(Vec y, Vec inverse_cap, Vec &tau) {
    const Vec one = splat(1), q = hn::Add(one, y);
    const Vec b = hn::MulAdd(inverse_cap, hn::Add(one, q), one);
    const Vec root = hn::Sqrt(hn::NegMulAdd(hn::Mul(splat(4), q), inverse_cap, hn::Mul(b, b)));
    tau = hn::Div(hn::Add(q, q), hn::Add(b, root));
    // tau / tau'(y), which is tau (1 + T / (T - tau)^2), simplifies to tau root / (1 - tau / T).
    const Vec stiffness = hn::Div(hn::Mul(tau, root), hn::NegMulAdd(tau, inverse_cap, one));
    const Vec alpha = hn::Mul(y, y);
    return hn::Mul(stiffness, hn::Div(alpha, hn::Add(alpha, stiffness)));
}

// Newton's method, from a formula with the right limits at both ends that is never far off.
HWY_INLINE Vec barrier_flow(Vec sigma, Vec inverse_cap) {
    const Vec one = splat(1), growth = clamped_exp(sigma);
    const Vec gap = hn::Sub(hn::MulAdd(splat(2), growth, one), hn::Min(sigma, splat(0)));
    Vec y = hn::Add(growth, hn::Div(one, gap));
    for (int iteration = 0; iteration < 4; ++iteration) {
        Vec tau;
        const Vec weight = barrier_weight(y, inverse_cap, tau);
        const Vec miss = hn::Sub(hn::Sub(hn::Log(Tag(), tau), sigma), hn::Div(one, y));
        y = hn::NegMulAdd(miss, weight, y);
    }
    return y;
}

bool barrier(const Flows &flows, double log_cap, const double *demand, Range range, double *weight,
             double *degree, double *gradient) {
    const Adjacency edges = flows.edges;
    const double inverse_cap = std::exp(-log_cap), most = std::min(log_cap - 0.25, 200.0);
    bool inside = true;
    const auto to_flows = [&](double *values, Offset count) HWY_ATTR {
        inside = inside &&
                 std::all_of(values, values + count, [&](double sigma) { return sigma < most; });
        if (inside)
            transform(values, count,
                      [&](Vec sigma) HWY_ATTR { return barrier_flow(sigma, splat(inverse_cap)); });
    };
    walk_flows(flows, range, weight, to_flows,
               [&](Vertex v) HWY_ATTR { gradient[v] = net_flow(edges, weight, v, demand[v]).net; });
    if (!inside)
        return false;
    const Offset first = edges.first(range.begin);
    transform(weight + first, edges.first(range.end) - first, [&](Vec y) HWY_ATTR {
        Vec tau;
        return barrier_weight(y, splat(inverse_cap), tau);
    });
    for (Vertex v = range.begin; v < range.end; ++v)
        degree[v] = plain_sum(weight, edges.first(v), edges.last(v));
    return true;
}
