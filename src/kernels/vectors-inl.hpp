// Kernels on plain vectors. Included by kernels.cpp, once for each instruction set.

double dot(const double *a, const double *b, Range range) {
    Vec sums = splat(0);
    Offset v = range.begin;
    for (; v + lanes() <= range.end; v += lanes())
        sums = hn::MulAdd(load(a + v), load(b + v), sums);
    double sum = total(sums);
    for (; v < range.end; ++v)
        sum += a[v] * b[v];
    return sum;
}

Extent turn(const double *z, double beta, Range range, double *direction) {
    Vec low = splat(infinity), high = splat(-infinity);
    Offset v = range.begin;
    for (; v + lanes() <= range.end; v += lanes()) {
        const Vec next = hn::MulAdd(splat(beta), load(direction + v), load(z + v));
        store(next, direction + v);
        low = hn::Min(low, next);
        high = hn::Max(high, next);
    }
    Extent extent{smallest(low), largest(high)};
    for (; v < range.end; ++v)
        extent.add(direction[v] = beta * direction[v] + z[v]);
    return extent;
}

double advance(const SddMatrix &matrix, double alpha, const double *direction,
               const double *product, Range range, double *x, double *residual) {
    // The floor makes an empty row count as solved.
    const double floor = std::numeric_limits<double>::min();
    Vec errors = splat(0);
    Offset v = range.begin;
    for (; v + lanes() <= range.end; v += lanes()) {
        store(hn::MulAdd(splat(alpha), load(direction + v), load(x + v)), x + v);
        const Vec left = hn::NegMulAdd(splat(alpha), load(product + v), load(residual + v));
        store(left, residual + v);
        const Vec diagonal = hn::Add(load(matrix.degree + v), load(matrix.ground + v));
        errors = hn::Max(errors, hn::Div(hn::Abs(left), hn::Max(diagonal, splat(floor))));
    }
    double worst = largest(errors);
    for (; v < range.end; ++v) {
        x[v] += alpha * direction[v];
        residual[v] -= alpha * product[v];
        const double diagonal = std::max(matrix.degree[v] + matrix.ground[v], floor);
        worst = std::max(worst, std::abs(residual[v]) / diagonal);
    }
    return worst;
}

template <class Real>
HWY_INLINE double largest_of(const Real *values, Offset count) {
    const hn::ScalableTag<Real> tag;
    const auto width = static_cast<Offset>(hn::Lanes(tag));
    const auto beyond = hn::Set(tag, std::numeric_limits<Real>::infinity());
    auto sizes = hn::Zero(tag);
    Offset k = 0;
    for (; k + width <= count; k += width) {
        const auto size = hn::Abs(hn::LoadU(tag, values + k));
        sizes = hn::Max(sizes, hn::IfThenElse(hn::Lt(size, beyond), size, beyond));
    }
    double result = hn::GetLane(hn::MaxOfLanes(tag, sizes));
    for (; k < count; ++k)
        result = std::isnan(values[k]) ? infinity : std::max<double>(result, std::abs(values[k]));
    return result;
}

double largest_float(const float *values, Offset count) {
    return largest_of(values, count);
}
double largest_double(const double *values, Offset count) {
    return largest_of(values, count);
}

template <class Integer>
HWY_INLINE Offset falls_of(const Integer *values, Offset count) {
    const hn::ScalableTag<Integer> tag;
    const auto width = static_cast<Offset>(hn::Lanes(tag));
    Offset k = 1, rises = 0;
    for (; k + width <= count; k += width)
        rises += static_cast<Offset>(
            hn::CountTrue(tag, hn::Lt(hn::LoadU(tag, values + k - 1), hn::LoadU(tag, values + k))));
    for (; k < count; ++k)
        rises += values[k - 1] < values[k] ? 1 : 0;
    return k - 1 - rises;
}

Offset narrow_falls(const std::int32_t *values, Offset count) {
    return falls_of(values, count);
}
Offset wide_falls(const std::int64_t *values, Offset count) {
    return falls_of(values, count);
}

ValueRange value_range(const double *values, Offset count) {
    Vec least = splat(0), low = splat(infinity), high = splat(0), zeros = splat(0),
        lowest = splat(infinity);
    const auto add = [&](Vec value) HWY_ATTR {
        const Vec size = hn::Abs(value);
        least = hn::Min(least, value);
        low = hn::Min(low, hn::IfThenElse(hn::Gt(size, splat(0)), size, splat(infinity)));
        lowest = hn::Min(lowest, size);
        high = hn::Max(high, size);
        zeros = hn::Add(zeros, hn::Sub(value, value));
    };
    Offset k = 0;
    for (; k + lanes() <= count; k += lanes())
        add(load(values + k));
    for (; k < count; ++k)
        add(splat(values[k]));
    return {{smallest(low), largest(high)},
            smallest(least) < 0,
            total(zeros) == 0,
            smallest(lowest) == 0};
}
