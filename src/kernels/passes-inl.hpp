// The kernels of accelerated sweeps. Included by kernels.cpp, once for each instruction set.

// Rows are short, and these loops are bound by their count of instructions. So each form has its own.
template <Rows::Form form>
class RowLoops {
  public:
    // Both arrays are shifted once, as in Fortran, to take the stored indices.
    HWY_INLINE RowLoops(const Rows &rows, const Pass &pass)
        : end_(rows.count > 0 ? rows.last(rows.count - 1) : 0), dense_(rows.dense ? -1 : 0),
          index_(rows.index), value_(rows.value),
          factor_(pass.col_factor - (Offset{pass.first_col} + rows.base)),
          sum_(pass.col_sum - (Offset{pass.first_col} + rows.base)) {}

    // Returns the row times the factors if reads, and adds amount times the row to the sums if writes.
    template <bool reads, bool writes>
    HWY_INLINE double run(Offset k, Offset last, double amount) const {
        const Vertex *index = index_ - (k & dense_);
        double even = 0, odd = 0;
        if (last - k >= 2 * lanes() && is_run(index, k, last))
            even = run_dense<reads, writes>(index[k] - k, k, last, amount);
        else if (!writes && last - k >= 2 * lanes())
            even = read_long(index, k, last);
        const auto visit = [&](Offset at, double &sum) HWY_ATTR {
            const Offset col = index[at];
            const double entry = weight(value_[at]);
            if constexpr (reads)
                sum = fused(entry, factor_[col], sum);
            if constexpr (writes)
                sum_[col] = fused(entry, amount, sum_[col]);
        };
        for (; k + 4 <= last; k += 4)
            visit(k, even), visit(k + 1, odd), visit(k + 2, even), visit(k + 3, odd);
        if (((last - k) & 2) != 0)
            visit(k, even), visit(k + 1, odd);
        if (((last - k) & 1) != 0)
            visit(last - 1, even);
        return even + odd;
    }

  private:
    static HWY_INLINE double weight(double value) {
        return form == Rows::Form::weight ? value
               : form == Rows::Form::root ? value * value
                                          : std::abs(value);
    }
    static HWY_INLINE Vec weights(const double *from) {
        const Vec values = load(from);
        return form == Rows::Form::weight ? values
               : form == Rows::Form::root ? hn::Mul(values, values)
                                          : hn::Abs(values);
    }

    template <bool reads, bool writes>
    HWY_INLINE double run_dense(Offset shift, Offset &k, Offset last, double amount) const {
        Vec even = splat(0), odd = splat(0);
        const auto visit = [&](Offset at, Vec &sums) HWY_ATTR {
            const Vec entries = weights(value_ + at);
            if constexpr (reads)
                sums = hn::MulAdd(entries, load(factor_ + (at + shift)), sums);
            if constexpr (writes)
                store(hn::MulAdd(entries, splat(amount), load(sum_ + (at + shift))),
                      sum_ + (at + shift));
        };
        // Handing out a row reads nothing new, which is the time to fetch the row that is read next.
        const Offset ahead = std::min(2 * (last - k), end_ - last);
        for (; k + 2 * lanes() <= last; k += 2 * lanes()) {
            visit(k, even), visit(k + lanes(), odd);
            for (Offset line = 0; !reads && line < 2 * lanes(); line += 8)
                __builtin_prefetch(value_ + (k + ahead + line), 0, 2);
        }
        return total(hn::Add(even, odd));
    }

    HWY_INLINE double read_long(const Vertex *index, Offset &k, Offset last) const {
        Vec sums = splat(0);
        for (; k + lanes() <= last; k += lanes())
            sums = hn::MulAdd(weights(value_ + k), gather(factor_, index + k), sums);
        return total(sums);
    }

    Offset end_, dense_; // dense_ is a mask
    const Vertex *index_;
    const double *value_, *factor_;
    double *sum_;
};

template <Rows::Form form, bool soft>
HWY_NOINLINE void fit_rows(const Rows rows, const Pass pass, Range range) {
    const RowLoops<form> loops(rows, pass);
    // A row is handed out one row later, when its division is done.
    Offset first = 0, last = 0;
    double factor = 0;
    for (Vertex i = range.begin; i < range.end; ++i) {
        const double sum = loops.template run<true, false>(rows.first(i), rows.last(i), 0);
        const double fitted = !(sum > 0) ? 0
                              : soft     ? std::exp(pass.row_in[i] - pass.power * std::log(sum))
                                         : pass.row_in[i] / sum;
        pass.row_out[i] = soft ? sum : fitted;
        loops.template run<false, true>(first, last, factor);
        first = rows.first(i), last = rows.last(i), factor = fitted;
    }
    loops.template run<false, true>(first, last, factor);
}

template <Rows::Form form, Pass::Kind kind>
HWY_NOINLINE void cross_rows(const Rows rows, const Pass pass, Range range) {
    constexpr bool unread = kind == Pass::Kind::off_diagonal;
    constexpr bool unwritten = unread || kind == Pass::Kind::triangle;
    const RowLoops<form> loops(rows, pass);
    for (Vertex i = range.begin; i < range.end; ++i) {
        const Vertex own = i - pass.first_col;
        const double factor = unread ? std::exchange(pass.col_factor[own], 0) : 0;
        const double sum = unwritten ? pass.col_sum[own] : 0;
        pass.row_out[i] = loops.template run<true, kind != Pass::Kind::rows_only>(
            rows.first(i), rows.last(i), pass.row_in[i]);
        if constexpr (unread)
            pass.col_factor[own] = factor;
        if constexpr (unwritten)
            pass.col_sum[own] = sum;
    }
}

template <Rows::Form form>
void pass_in_form(const Rows &rows, const Pass &pass, Range range) {
    using Kind = Pass::Kind;
    switch (pass.kind) {
    case Kind::whole:
        return cross_rows<form, Kind::whole>(rows, pass, range);
    case Kind::off_diagonal:
        return cross_rows<form, Kind::off_diagonal>(rows, pass, range);
    case Kind::triangle:
        return cross_rows<form, Kind::triangle>(rows, pass, range);
    case Kind::rows_only:
        return cross_rows<form, Kind::rows_only>(rows, pass, range);
    case Kind::fit:
        return fit_rows<form, false>(rows, pass, range);
    case Kind::soft_fit:
        return fit_rows<form, true>(rows, pass, range);
    case Kind::largest:
        return rows.logs() ? largest_in_rows<true>(rows, pass, range)
                           : largest_in_rows<false>(rows, pass, range);
    }
}

void pass_over(const Rows &rows, const Pass &pass, Range range) {
    if (rows.form == Rows::Form::weight)
        pass_in_form<Rows::Form::weight>(rows, pass, range);
    else if (rows.form == Rows::Form::magnitude)
        pass_in_form<Rows::Form::magnitude>(rows, pass, range);
    else
        pass_in_form<Rows::Form::root>(rows, pass, range);
}

// The largest of exponent * value - col_x in a row.
HWY_INLINE double row_top(const Rows &rows, double exponent, const double *col_x, Vertex i) {
    Offset k = rows.first(i);
    const Offset last = rows.last(i);
    const Vertex *index = rows.indices(i);
    double top = -infinity;
    if (k + lanes() <= last && is_run(index, k, last)) {
        const double *others = col_x + (index[k] - k);
        Vec tops = splat(-infinity);
        for (; k + lanes() <= last; k += lanes())
            tops =
                hn::Max(tops, hn::MulSub(splat(exponent), load(rows.value + k), load(others + k)));
        top = largest(tops);
    }
    for (; k < last; ++k)
        top = std::max(top, exponent * rows.value[k] - col_x[index[k]]);
    return top;
}

void exponentiate(const Rows &given, const Potentials &at, Range range, double *flow) {
    const Rows rows = given;
    const double exponent = at.exponent, *col_x = at.col_x - rows.base;
    const auto exp_or_zero = [](Vec x) HWY_ATTR {
        return hn::IfThenZeroElse(hn::Eq(x, splat(-infinity)), clamped_exp(x));
    };
    Offset done = range.begin < range.end ? rows.first(range.begin) : 0;
    for (Vertex i = range.begin; i < range.end; ++i) {
        if (const double top = at.fit_rows ? row_top(rows, exponent, col_x, i) : -infinity;
            top > -infinity)
            at.row_x[i] = -top;
        const double own = at.row_x[i];
        Offset k = rows.first(i);
        const Offset last = rows.last(i);
        const Vertex *index = rows.indices(i);
        if (k + lanes() <= last && is_run(index, k, last))
            for (const double *others = col_x + (index[k] - k); k + lanes() <= last; k += lanes())
                store(hn::MulAdd(splat(exponent), load(rows.value + k),
                                 hn::Sub(splat(own), load(others + k))),
                      flow + k);
        for (; k < last; ++k)
            flow[k] = exponent * rows.value[k] + (own - col_x[index[k]]);
        if (last - done >= tile || i + 1 == range.end)
            transform(flow + done, last - done, exp_or_zero), done = last;
    }
}

// What raising an unknown adds to, and what that should equal.
HWY_INLINE void sides_of(const SweepVectors &vectors, Offset v, Vec &present, Vec &wanted) {
    const Vec demand = vectors.demand != nullptr ? load(vectors.demand + v) : splat(0);
    const Vec factor = load(vectors.factor + v), sum = load(vectors.col_sum + v);
    if (vectors.shape == Shape::square) {
        present = hn::MulAdd(factor, sum, hn::Max(demand, splat(0)));
        wanted = hn::MulAdd(load(vectors.inverse + v), load(vectors.row_sum + v),
                            hn::Max(hn::Neg(demand), splat(0)));
    } else {
        const bool mirrored = vectors.shape == Shape::triangle;
        present = hn::Mul(factor, mirrored ? hn::Add(sum, load(vectors.row_sum + v)) : sum);
        wanted = hn::Abs(demand);
    }
}

Secant secant(const SweepVectors &given, Range blocks) {
    const SweepVectors vectors = given;
    const Vec zero = splat(0), one = splat(1);
    Vec furthest = zero, sizes = zero, imbalance = zero, lightest = splat(infinity);
    Vec step_change = zero, step_base = zero, base_change = zero, change_change = zero;
    for (Offset v = Offset{blocks.begin} * SweepVectors::block;
         v < Offset{blocks.end} * SweepVectors::block; v += lanes()) {
        Vec present, wanted;
        sides_of(vectors, v, present, wanted);
        const Vec both = hn::Add(present, wanted);
        const Vec ratio = hn::IfThenElse(hn::Eq(both, zero), one, hn::Div(wanted, present));
        // Near 1, where most ratios are, three terms of the logarithm do as well as all.
        const Vec gap = hn::Sub(ratio, one);
        Vec z = hn::MulAdd(hn::Mul(gap, gap), hn::MulAdd(gap, splat(1.0 / 3), splat(-0.5)), gap);
        if (const auto near = hn::Lt(hn::Abs(gap), splat(0.02)); !hn::AllTrue(Tag(), near)) {
            const auto valid = hn::And(hn::Gt(ratio, splat(1e-200)), hn::Lt(ratio, splat(1e200)));
            z = hn::IfThenElse(near, z,
                               hn::IfThenElse(valid, hn::Log(Tag(), ratio), splat(infinity)));
        }
        store(z, vectors.col_sum + v);
        const Vec weight = vectors.shape == Shape::square ? both : wanted;
        const Vec base = load(vectors.base + v), change = hn::Sub(base, z);
        const Vec step = hn::Mul(weight, load(vectors.direction + v));
        const Vec weighted = hn::Mul(weight, change);
        furthest = hn::Max(furthest, hn::Abs(z));
        sizes = hn::Add(sizes, hn::Abs(z));
        imbalance = hn::Add(
            imbalance, hn::MulAdd(both, splat(64 * epsilon), hn::Abs(hn::Sub(wanted, present))));
        lightest = hn::Min(lightest, hn::IfThenElse(hn::Eq(both, zero), lightest, both));
        step_change = hn::MulAdd(step, change, step_change);
        step_base = hn::MulAdd(step, base, step_base);
        base_change = hn::MulAdd(weighted, base, base_change);
        change_change = hn::MulAdd(weighted, change, change_change);
    }
    return {largest(furthest),  total(sizes),     total(imbalance),   smallest(lightest),
            total(step_change), total(step_base), total(base_change), total(change_change)};
}

double turn_sweep(const SweepVectors &given, const Turn &turn, const double *y, Range blocks,
                  double *next_y) {
    const SweepVectors vectors = given;
    const Vec memory = splat(turn.memory), length = splat(turn.length);
    const Vec reach = splat(turn.reach), back = splat(turn.along - 1);
    Vec furthest = splat(0);
    for (Offset v = Offset{blocks.begin} * SweepVectors::block;
         v < Offset{blocks.end} * SweepVectors::block; v += lanes()) {
        const Vec z = load(vectors.col_sum + v), direction = load(vectors.direction + v);
        const Vec base = hn::MulAdd(back, hn::Sub(z, load(vectors.base + v)), z);
        const Vec wanted = hn::Mul(length, hn::MulAdd(memory, direction, base));
        const Vec next = hn::Min(hn::Max(wanted, hn::Neg(reach)), reach);
        const Vec moved = hn::Add(load(y + v), hn::MulAdd(back, direction, next));
        Vec factor = clamped_exp(moved);
        // A column whose target is 0 has the factor 0.
        if (vectors.shape != Shape::square)
            factor = hn::IfThenZeroElse(hn::Eq(load(vectors.demand + v), splat(0)), factor);
        store(base, vectors.base + v);
        store(next, vectors.direction + v);
        store(moved, next_y + v);
        store(factor, vectors.factor + v);
        if (vectors.shape == Shape::square)
            store(hn::Div(splat(1), factor), vectors.inverse + v);
        furthest = hn::Max(furthest, hn::Abs(moved));
    }
    return largest(furthest);
}
