// Rows that are each nearly balanced can still add up to a large drift: along a long path, or over a
// weak link between two clusters. So the test also asks that heavy entries join all rows in a few steps.
#include "eigen/nearly_balanced.hpp"

#include "support/sums.hpp"

namespace cbalance {
namespace {

// The squared moduli off the diagonal, under a scaling that Osborne's sweeps improve.
template <class T>
class Squares {
  public:
    Squares(Arena &scratch, Dense<const T> a, double largest)
        : a_(a), n_(a.rows), unit_(1 / largest), store_(scratch, 3 * Offset{n_}, 1),
          factor_(store_.slice(0, n_)), inverse_(store_.slice(n_, 2 * Offset{n_})),
          weight_(store_.slice(2 * Offset{n_}, store_.size())), queue_(scratch, n_) {}

    // Sweeps until each row is within a factor 2 of its column, if that comes soon and nearby.
    bool balance() {
        constexpr int most_sweeps = 6;
        // In squares: the factors span at most 2^4.
        constexpr double widest = 0x1p8, least_sum = 0x1p-600;
        Extent moved{1, 1};
        for (int sweep = 0; sweep < most_sweeps; ++sweep) {
            bool changed = false;
            for (Vertex j = 0; j < n_; ++j) {
                const auto [column, row] = sums(j);
                if (std::min(column, row) < least_sum)
                    return false;
                weight_[j] = std::min(column, row);
                if (std::max(column, row) <= 4 * weight_[j])
                    continue;
                const double step = std::sqrt(row / column);
                inverse_[j] = 1 / (factor_[j] *= step);
                moved.add(factor_[j]);
                if (moved.high > widest * moved.low)
                    return false;
                changed = true;
            }
            if (!changed)
                return true;
        }
        return false;
    }

    // Whether heavy entries lead from every index to the heaviest one, or back, in a few steps. An
    // entry is heavy if it is not far below the mean of the line that it serves.
    bool joined(bool towards) {
        constexpr int most_steps = 3;
        for (Vertex v = 0; v < n_; ++v)
            queue_[v] = v;
        std::swap(queue_[0], queue_[std::ranges::max_element(weight_) - weight_.begin()]);
        const double over_share = 16.0 * n_;
        Vertex next = 0, reached = 1;
        for (int step = 0; step < most_steps; ++step) {
            for (const Vertex last = reached; next < last && reached < n_; ++next) {
                const Vertex known = queue_[next];
                for (Vertex k = reached; k < n_; ++k)
                    if (const Vertex v = queue_[k];
                        over_share * (towards ? at(v, known) : at(known, v)) >= weight_[v])
                        std::swap(queue_[k], queue_[reached++]);
            }
        }
        return reached == n_;
    }

  private:
    [[nodiscard]] double square(Vertex i, Vertex j) const {
        using Value = std::conditional_t<is_complex<T>, std::complex<double>, double>;
        return squared<double>(Value(a_(i, j)) * unit_);
    }
    [[nodiscard]] double at(Vertex i, Vertex j) const {
        return square(i, j) * factor_[j] * inverse_[i];
    }
    [[nodiscard]] std::pair<double, double> sums(Vertex j) const {
        double column = 0, row = 0;
        for (Vertex i = 0; i < n_; ++i) {
            if (i != j) {
                column += square(i, j) * inverse_[i];
                row += square(j, i) * factor_[i];
            }
        }
        return {column * factor_[j], row * inverse_[j]};
    }

    Dense<const T> a_;
    Vertex n_;
    double unit_;
    Buffer<double> store_;
    Vector factor_, inverse_, weight_;
    Buffer<Vertex> queue_;
};

} // namespace

template <class T>
bool nearly_balanced(Arena &scratch, Dense<const T> a, double largest) {
    if (!(largest > 0x1p-1000 && largest < 0x1p1000))
        return false;
    // LAPACK solves a real 2 by 2 matrix by a formula that no scaling changes, unless it is extreme.
    if (!is_complex<T> && a.rows == 2 && largest < (std::is_same_v<T, float> ? 0x1p30 : 0x1p400))
        return true;
    Squares<T> squares(scratch, a, largest);
    return squares.balance() && squares.joined(true) && squares.joined(false);
}

#define INSTANTIATE(T) template bool nearly_balanced(Arena &, Dense<const T>, double);
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
