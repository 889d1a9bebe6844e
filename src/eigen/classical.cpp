#include "eigen/classical.hpp"

#include "eigen/guard.hpp"

#include <numbers>
#include <numeric>

namespace cbalance {
namespace {

// Squares of doubles, times squared factors, need a wider exponent than double has.
using Wide = long double;
static_assert(std::numeric_limits<Wide>::max_exponent >= 16384, "long double has too little range");

// The k in low .. high by which a column's exponent rises, given its norm and its row's.
Offset classical_step(Wide column, Wide row, Offset low, Offset high, Offset safe) {
    if (column == 0 || row == 0)
        return 0;
    const Wide before = column + row, most = std::ldexp(Wide{1}, static_cast<int>(safe) - 1);
    Offset k = 0;
    for (; column < row / 2 && k < high && column < most && row / 2 > 1 / most; ++k) {
        column *= 2;
        row /= 2;
    }
    for (; column / 2 >= row && k > low && row < most && column / 2 > 1 / most; --k) {
        column /= 2;
        row *= 2;
    }
    return column + row < 0.95L * before ? k : 0;
}

// Column j and row j, as now scaled.
template <class Sum>
struct Line {
    Sum column, row, diagonal; // squared norms, the first two without the diagonal
    bool spread;               // most entries of the column are not far below its mean
};

// Gauss-Seidel sweeps over a dense matrix that read it once each, by columns, and never write it.
// Sums of squares are kept in Sum.
template <class Sum, class T>
class DenseSweeps {
  public:
    DenseSweeps(Arena &arena, Dense<const T> a)
        : a_(a), factor_(arena, a.rows, 1), inverse_(arena, a.rows, 1), row_(arena, a.rows, 0),
          squares_(arena, a.rows), ones_(arena, a.rows, 1) {
        for (Vertex j = 0; j < a.cols; ++j)
            for (Vertex i = 0; i < j; ++i)
                row_[i] += squared<Sum>(a(i, j));
    }

    // rule(j, line) gives the factor for column j.
    template <class Rule>
    void sweep(Rule rule) {
        for (Vertex j = 0; j < a_.cols; ++j) {
            square_column(j);
            const Sum sum = column_sum();
            const Sum factor =
                rule(j, Line<Sum>{sum, row_[j], squared<Sum>(a_(j, j)), is_spread(sum)});
            if (factor != 1) {
                inverse_[j] = 1 / (factor_[j] *= factor);
                square_column(j);
            }
            // Each row restarts its sum at its own turn, so nothing is ever subtracted.
            row_[j] = 0;
            std::transform(row_.begin(), row_.end(), squares_.begin(), row_.begin(), std::plus());
        }
    }

  private:
    void square_column(Vertex j) {
        using Value = std::conditional_t<is_complex<T>, std::complex<Sum>, Sum>;
        const Sum factor = factor_[j];
        const Span<const T> column = a_.column(j);
        std::transform(column.begin(), column.end(), inverse_.begin(), squares_.begin(),
                       [factor](T value, Sum inverse) {
                           return squared<Sum>(Value(value) * (factor * inverse));
                       });
        squares_[j] = 0;
    }

    [[nodiscard]] bool is_spread(Sum sum) const {
        constexpr Offset samples = 32;
        int large = 0;
        for (Offset k = 0; k < samples; ++k)
            large += squares_[(2 * k + 1) * a_.rows / (2 * samples)] >
                             sum / 256 / static_cast<Sum>(a_.rows)
                         ? 1
                         : 0;
        return large > 18;
    }

    [[nodiscard]] Sum column_sum() const {
        if constexpr (std::is_same_v<Sum, double>)
            return kernels().dot(squares_.data(), ones_.data(), {0, a_.rows});
        else
            return std::accumulate(squares_.begin(), squares_.end(), Sum{0});
    }

    Dense<const T> a_;
    Buffer<Sum> factor_, inverse_, row_, squares_, ones_;
};

// Goes on from the classical result with exact steps, and sees whether they die out at once.
template <class Sum, class T>
bool exact_is_near(Arena &scratch, DenseSweeps<Sum, T> &sweeps, Vertex n) {
    const Buffer<double> moved(scratch, n, 0);
    double previous = infinity;
    for (int sweep = 0; sweep < 8; ++sweep) {
        double largest = 0;
        sweeps.sweep([&](Vertex j, const Line<Sum> &line) {
            const Sum factor = std::sqrt(std::sqrt(line.row / line.column));
            const auto bits = static_cast<double>(std::log2(factor));
            largest = std::abs(bits) < 16 ? std::max(largest, std::abs(bits)) : infinity;
            moved[j] += bits;
            return largest < infinity ? factor : 1;
        });
        if (!(largest < previous / 2) || extent_of(moved).width() > least_gain - 1)
            return false;
        // Even a drift of this much at every step of a path would add up to little.
        if (largest * n < 4 && (sweep > 0 || largest * n < 0.25))
            return true;
        previous = largest;
    }
    return false;
}

enum class Result { near_exact, unknown, out_of_range };

// Gives up if an exponent passes reach, or a sum of squares may have lost terms.
template <class Sum, class T>
Result sweep_classically(Context &context, Dense<const T> a, const ExponentBounds &bounds,
                         Offset reach, Exponents e) {
    DenseSweeps<Sum, T> sweeps(context.scratch, a);
    e.fill(0);
    // In a full matrix of even entries, rows that are each nearly balanced cannot add up to a drift.
    bool in_range = true, even = true;
    for (bool changed = true; changed && in_range;) {
        changed = false;
        even = true;
        sweeps.sweep([&](Vertex j, const Line<Sum> &line) {
            const auto &[column, row, diagonal, spread] = line;
            even = even && spread && column < 32 * row && row < 32 * column;
            const Offset k =
                classical_step(std::sqrt(Wide{column + diagonal}), std::sqrt(Wide{row + diagonal}),
                               bounds.low[j] - e[j], bounds.high[j] - e[j], safe_exponent<T>);
            const bool underflows =
                std::is_same_v<Sum, double> && std::min(column, row) + diagonal < 0x1p-950;
            in_range = in_range && !underflows && std::abs(e[j] + k) <= reach;
            if (k == 0 || !in_range)
                return Sum{1};
            e[j] += k;
            changed = true;
            return times_power_of_two(Sum{1}, k);
        });
    }
    if (!in_range)
        return Result::out_of_range;
    return even || exact_is_near(context.scratch, sweeps, a.rows) ? Result::near_exact
                                                                  : Result::unknown;
}

} // namespace

template <class T>
bool balance_classically(Context &context, Dense<const T> a, double largest,
                         const ExponentBounds &bounds, Exponents e) {
    Result result = Result::out_of_range;
    if (largest < 0x1p490)
        result = sweep_classically<double>(context, a, bounds, 490, e);
    if (result == Result::out_of_range)
        result = sweep_classically<Wide>(context, a, bounds, most_classical_exponent, e);
    return result == Result::near_exact;
}

#define INSTANTIATE(T)                                                                             \
    template bool balance_classically(Context &, Dense<const T>, double, const ExponentBounds &,   \
                                      Exponents);
CBALANCE_EACH_SCALAR(INSTANTIATE)

void balance_classically(Context &context, const ComplexCsc &a, Offset safe, Exponents e) {
    constexpr int most_sweeps = 100;
    constexpr Offset unbounded = std::numeric_limits<Offset>::max();
    const Graph graph = a.graph(context);
    const Buffer<double> x(context.scratch, a.size, 0);
    const Buffer<Complex> diagonal(context.scratch, a.size);
    a.for_each(
        [&](Vertex i, Vertex j, Offset k) { diagonal[j] = i == j ? a.value[k] : diagonal[j]; });
    e.fill(0);
    bool changed = true;
    for (int sweep = 0; changed && sweep < most_sweeps; ++sweep) {
        changed = false;
        for (Vertex j = 0; j < a.size; ++j) {
            const VertexFlows sums = kernels().vertex_flows(graph.flows(x), j);
            const auto norm = [&](const LogSum &sum) {
                return std::sqrt(std::exp(Wide{sum.top}) * sum.mantissa +
                                 squared<Wide>(diagonal[j]));
            };
            const Offset k =
                classical_step(norm(sums.in), norm(sums.out), -unbounded, unbounded, safe);
            e[j] += k;
            x[j] = -2 * std::numbers::ln2 * static_cast<double>(e[j]);
            changed = changed || k != 0;
        }
        changed = changed && context.monitor.allows("sweeps", sweep + 1, infinity);
    }
}

} // namespace cbalance
