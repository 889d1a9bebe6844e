// Building blocks of the kernels. Included by kernels.cpp, once for each instruction set.

constexpr Offset most_lanes = 8;
using Tag = hn::CappedTag<double, most_lanes>;
using Vec = hn::Vec<Tag>;

HWY_INLINE Offset lanes() {
    return static_cast<Offset>(hn::Lanes(Tag()));
}
HWY_INLINE Vec splat(double value) {
    return hn::Set(Tag(), value);
}
HWY_INLINE Vec load(const double *from) {
    return hn::LoadU(Tag(), from);
}
HWY_INLINE void store(Vec values, double *to) {
    hn::StoreU(values, Tag(), to);
}
HWY_INLINE double total(Vec values) {
    return hn::GetLane(hn::SumOfLanes(Tag(), values));
}
HWY_INLINE double largest(Vec values) {
    return hn::GetLane(hn::MaxOfLanes(Tag(), values));
}
HWY_INLINE double smallest(Vec values) {
    return hn::GetLane(hn::MinOfLanes(Tag(), values));
}

HWY_INLINE double fused(double a, double b, double c) {
#if HWY_NATIVE_FMA
    return __builtin_fma(a, b, c);
#else
    return a * b + c;
#endif
}

// Separate loads, which beat the gather instructions of recent AMD and Intel processors.
template <class Part>
HWY_INLINE hn::Vec<Part> load_each(Part part, const double *values, const Vertex *index) {
#if HWY_TARGET == HWY_SCALAR || HWY_HAVE_SCALABLE
    const auto narrow = hn::LoadU(hn::Rebind<Vertex, Part>(), index);
    return hn::GatherIndex(part, values, hn::PromoteTo(hn::Rebind<std::int64_t, Part>(), narrow));
#else
    if constexpr (hn::MaxLanes(Part()) == 2) {
        return hn::InterleaveLower(part, hn::Set(part, values[index[0]]),
                                   hn::Set(part, values[index[1]]));
    } else {
        const hn::Half<Part> half;
        return hn::Combine(part, load_each(half, values, index + hn::MaxLanes(half)),
                           load_each(half, values, index));
    }
#endif
}

HWY_INLINE Vec gather(const double *values, const Vertex *index) {
    return load_each(Tag(), values, index);
}

// Whether the neighbours in an ascending list are consecutive, as in a dense row.
HWY_INLINE bool is_run(const Vertex *neighbor, Offset first, Offset last) {
    return neighbor[last - 1] - neighbor[first] == last - 1 - first;
}

HWY_INLINE Vec clamped_exp(Vec x) {
    return hn::Exp(Tag(), hn::Min(hn::Max(x, splat(Flows::least_log)), splat(Flows::most_log)));
}

// Replaces each value by function(value). The last few go through the same vector code as the
// others, so a result does not depend on its place: the two slots of an edge agree to the bit.
template <class Function>
HWY_INLINE void transform(double *values, Offset count, Function function) {
    Offset k = 0;
    for (; k + lanes() <= count; k += lanes())
        store(function(load(values + k)), values + k);
    if (k < count) {
        std::array<double, most_lanes> rest;
        rest.fill(1);
        std::copy(values + k, values + count, rest.begin());
        store(function(load(rest.data())), rest.data());
        std::copy_n(rest.begin(), count - k, values + k);
    }
}

void exp_in_place(double *values, Offset count) {
    transform(values, count, [](Vec x) HWY_ATTR { return clamped_exp(x); });
}

void log_in_place(double *values, Offset count, double scale) {
    transform(values, count, [scale](Vec x) HWY_ATTR {
        const Vec log = hn::IfThenElse(hn::Eq(x, splat(0)), splat(-infinity), hn::Log(Tag(), x));
        return hn::Mul(log, splat(scale));
    });
}

// A sum of terms whose magnitudes total at most bound, split without error (Rump, Ogita, Oishi):
// the high parts lie on one grid and add exactly in any order, and the low parts are eps smaller.
struct SplitSum {
    double high, low;
};

template <class VectorTerm, class ScalarTerm>
HWY_INLINE SplitSum split_sum(Offset k, Offset last, double bound, VectorTerm vector_term,
                              ScalarTerm scalar_term) {
    const double grid = 4 * bound;
    SplitSum sum{0, 0};
    if (k + lanes() <= last) {
        Vec high = splat(0), low = splat(0);
        for (; k + lanes() <= last; k += lanes()) {
            const Vec term = vector_term(k);
            const Vec part = hn::Sub(hn::Add(term, splat(grid)), splat(grid));
            high = hn::Add(high, part);
            low = hn::Add(low, hn::Sub(term, part));
        }
        sum = {total(high), total(low)};
    }
    for (; k < last; ++k) {
        const double term = scalar_term(k);
        const double part = (term + grid) - grid;
        sum.high += part;
        sum.low += term - part;
    }
    return sum;
}
