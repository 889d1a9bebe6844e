// cbalance_xapply_balance and cbalance_xapply_scale.
#include "api/exports.hpp"
#include "api/handle.hpp"
#include "api/sparse.hpp"

#include <algorithm>
#include <numbers>

namespace cbalance {
namespace {

// The logarithm of a factor. One that is a multiple of ln 2, to the last bit, stands for that power of 2.
struct LogFactor {
    explicit LogFactor(double value)
        : log(value), exact(std::round(value / std::numbers::ln2) * std::numbers::ln2 == value &&
                            std::abs(value) < 1e9) {}
    LogFactor(LogFactor first, LogFactor second)
        : log(first.log + second.log), exact(first.exact && second.exact) {}

    double log;
    bool exact;
};

// value times the factor, which overflows or underflows only if the result does.
double times_factor(double value, LogFactor factor) {
    const double log_factor = factor.log;
    if (factor.exact)
        return times_power_of_two(value, std::llround(log_factor / std::numbers::ln2));
    if (std::abs(log_factor) < 700)
        return value * std::exp(log_factor);
    // ln 2 in two parts; the first has so few bits that its multiples here are exact.
    constexpr double ln2_high = 0x1.62e42fee00000p-1, ln2_low = 0x1.a39ef35793c76p-33;
    const double log = std::clamp(log_factor, -1500.0, 1500.0);
    const double twos = std::round(log / std::numbers::ln2);
    int exponent = 0;
    const double fraction = std::frexp(value, &exponent);
    return std::ldexp(fraction * std::exp((log - twos * ln2_high) - twos * ln2_low),
                      exponent + static_cast<int>(twos));
}

template <class Scalar>
Scalar scaled(Scalar value, LogFactor factor, bool logs) {
    using Real = decltype(std::real(value));
    std::complex<double> z = value;
    if (logs) {
        if (z.real() == -infinity)
            return 0;
        factor = {factor, LogFactor(z.real())};
        z = is_complex<Scalar> ? std::polar(1.0, z.imag()) : 1.0;
    }
    const auto real = static_cast<Real>(times_factor(z.real(), factor));
    if constexpr (is_complex<Scalar>)
        return {real, static_cast<Real>(times_factor(z.imag(), factor))};
    else
        return real;
}

// Tells which entries signed=1 divides by the factors: the negative ones, once duplicates are summed.
template <class Index, class Scalar>
class NegativeEntries {
  public:
    NegativeEntries(Arena &heap, const Sparse<Index, Scalar> &input, const Inspection &found,
                    bool wanted)
        : input_(input), wanted_(wanted && !is_complex<Scalar>),
          sums_(heap,
                wanted_ && !found.canonical ? (input.by_columns ? input.rows : input.cols) : 0) {}

    // Before the entries of that line are asked about, or overwritten.
    void read_line(Vertex line) const {
        const Offset first = input_.first(line), last = sums_.empty() ? first : input_.last(line);
        for (Offset k = first; k < last; ++k)
            sums_[input_.index(line, k)] = {};
        for (Offset k = first; k < last; ++k)
            sums_[input_.index(line, k)].add(std::real(input_.value(k)));
    }
    [[nodiscard]] bool has(Vertex line, Offset k) const {
        return wanted_ && (sums_.empty() ? std::real(input_.value(k))
                                         : sums_[input_.index(line, k)].value()) < 0;
    }

  private:
    const Sparse<Index, Scalar> &input_;
    bool wanted_;
    Buffer<CompensatedSum> sums_;
};

// The factors are the argument of that position and name. b is written only if no entry overflows.
template <class Index, class Scalar, class FactorOf>
Status apply(const Sparse<Index, Scalar> &input, bool logs, FactorOf log_factor, int position,
             const char *name, Span<Scalar> b) {
    for (const bool write : {false, true})
        input.for_each([&](Vertex row, Vertex col, Offset k) {
            const Scalar value = scaled(input.value(k), log_factor(row, col, k), logs);
            if (write)
                b[k] = value;
            else if (!std::isfinite(std::real(value)) || !std::isfinite(std::imag(value)))
                refuse(position, name, "entry (%d, %d) would overflow", row + input.base,
                       col + input.base);
        });
    return Status::ok;
}

template <class Index, class Scalar>
Status apply_balance(const Options &options, Offset n, const Index *rowptr, const Index *colind,
                     const Scalar *a, const double *logd, Scalar *b) {
    const Vertex size = require_size(n, 2, "n");
    const Sparse input(options, size, size, rowptr, colind, a, 3);
    input.check_entries();
    const ConstVector d = require_values(logd, n, Allowed::finite, 6, "logd", input.base);
    const auto log_factor = [&](Vertex row, Vertex col, Offset) {
        return LogFactor(d[col] - d[row]);
    };
    return apply(input, options.log_input, log_factor, 6, "logd",
                 require_array(b, input.entries, 7, "b"));
}

template <class Index, class Scalar>
Status apply_scale(const cbalance_handle *h, const Options &options, Offset m, Offset n,
                   const Index *rowptr, const Index *colind, const Scalar *a, const double *logx,
                   const double *logy, Scalar *b) {
    const Vertex rows = require_size(m, 2, "m"), cols = require_size(n, 3, "n");
    const Sparse input(options, rows, cols, rowptr, colind, a, 4);
    const Inspection found = input.check_entries();
    const Allowed allowed = Allowed::finite_or_minus_infinity;
    const ConstVector x = require_values(logx, m, allowed, 7, "logx", input.base);
    const ConstVector y = require_values(logy, n, allowed, 8, "logy", input.base);
    Arena heap(h != nullptr ? h->heap.allocator() : Allocator{});
    const NegativeEntries negative(heap, input, found, options.signed_sums && !options.log_input);
    const auto log_factor = [&](Vertex row, Vertex col, Offset k) {
        const Vertex line = input.by_columns ? col : row;
        if (k == input.first(line))
            negative.read_line(line);
        const double sign = negative.has(line, k) ? -1 : 1;
        return LogFactor(LogFactor(sign * x[row]), LogFactor(sign * y[col]));
    };
    return apply(input, options.log_input, log_factor, 7, "logx",
                 require_array(b, input.entries, 9, "b"));
}

} // namespace
} // namespace cbalance

using namespace cbalance;

#define DEFINE_APPLY(x, Value, Scalar, suffix, Index)                                              \
    int cbalance_##x##apply_balance##suffix(cbalance_handle *h, Index n, const Index *rowptr,      \
                                            const Index *colind, const Value *a,                   \
                                            const double *logd, Value *b) {                        \
        return follow_up(h, [&](const Options &options) {                                          \
            return apply_balance(options, n, rowptr, colind, static_cast<const Scalar *>(a), logd, \
                                 static_cast<Scalar *>(b));                                        \
        });                                                                                        \
    }                                                                                              \
    int cbalance_##x##apply_scale##suffix(                                                         \
        cbalance_handle *h, Index m, Index n, const Index *rowptr, const Index *colind,            \
        const Value *a, const double *logx, const double *logy, Value *b) {                        \
        return follow_up(h, [&](const Options &options) {                                          \
            return apply_scale(h, options, m, n, rowptr, colind, static_cast<const Scalar *>(a),   \
                               logx, logy, static_cast<Scalar *>(b));                              \
        });                                                                                        \
    }

CBALANCE_WIDTHS(CBALANCE_PRECISIONS, DEFINE_APPLY)
