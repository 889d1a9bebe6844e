// The kernels of max-norm scalings. Included by kernels.cpp, once for each instruction set.

template <bool logs>
HWY_NOINLINE void largest_in_rows(const Rows rows, const Pass pass, Range range) {
    const Offset shift = Offset{pass.first_col} + rows.base;
    const double *col_factor = pass.col_factor - shift, *value = rows.value;
    double *col_top = pass.col_sum - shift;
    const auto times = [](Vec a, Vec b) HWY_ATTR { return logs ? hn::Add(a, b) : hn::Mul(a, b); };
    for (Vertex i = range.begin; i < range.end; ++i) {
        Offset k = rows.first(i);
        const Offset last = rows.last(i);
        const Vertex *index = rows.indices(i);
        const double own = pass.row_in[i];
        double top = logs ? -infinity : 0;
        if (last - k >= 2 * lanes() && is_run(index, k, last)) {
            Vec tops = splat(top);
            for (Offset j = index[k]; k + lanes() <= last; k += lanes(), j += lanes()) {
                const Vec entries = logs ? load(value + k) : hn::Abs(load(value + k));
                tops = hn::Max(tops, times(entries, load(col_factor + j)));
                store(hn::Max(load(col_top + j), times(entries, splat(own))), col_top + j);
            }
            top = largest(tops);
        }
        const auto visit = [&](Offset at) HWY_ATTR {
            const Offset j = index[at];
            const double entry = logs ? value[at] : std::abs(value[at]);
            const double in_row = logs ? entry + col_factor[j] : entry * col_factor[j];
            const double in_col = logs ? entry + own : entry * own;
            // Written so, each is one instruction.
            top = top > in_row ? top : in_row;
            col_top[j] = in_col > col_top[j] ? in_col : col_top[j];
        };
        for (; k + 4 <= last; k += 4)
            visit(k), visit(k + 1), visit(k + 2), visit(k + 3);
        if (((last - k) & 2) != 0)
            visit(k), visit(k + 1);
        if (((last - k) & 1) != 0)
            visit(last - 1);
        pass.row_out[i] = top;
    }
}

Extent ruiz_step(const double *factor, bool logs, Range range, double *top) {
    const Vec none = splat(logs ? -infinity : 0), one = splat(logs ? 0 : 1);
    Vec low = one, high = one;
    const auto step = [&](const double *factors, double *tops) HWY_ATTR {
        const Vec own = load(factors), others = load(tops);
        const auto empty = hn::Eq(others, none);
        const Vec peak =
            hn::IfThenElse(empty, one, logs ? hn::Add(own, others) : hn::Mul(own, others));
        low = hn::Min(low, peak), high = hn::Max(high, peak);
        const Vec next =
            logs ? hn::Mul(hn::Sub(own, others), splat(0.5)) : hn::Div(own, hn::Sqrt(peak));
        store(hn::IfThenElse(empty, one, next), tops);
    };
    Offset v = range.begin;
    for (; v + lanes() <= range.end; v += lanes())
        step(factor + v, top + v);
    std::array<double, most_lanes> factors, tops;
    factors.fill(1), tops.fill(logs ? -infinity : 0);
    std::copy(factor + v, factor + range.end, factors.begin());
    std::copy(top + v, top + range.end, tops.begin());
    step(factors.data(), tops.data());
    std::copy_n(tops.begin(), range.end - v, top + v);
    return {smallest(low), largest(high)};
}
