#include "laplacian/oracle.hpp"

#include "laplacian/chain_builder.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

// The paper shrinks b at each level by that level's error. The error of sampling is not known when
// a chain is built, and does not add up over the levels, so it is allowed for once, as epsilon_0.
constexpr double sampling_error = 0.1;
// The sum of the levels' epsilon_i.
constexpr double total_level_error = 0.05;

int steps_to_shrink(double by, double rate) {
    return std::max(1, static_cast<int>(std::ceil(std::log(by) / std::log(rate))));
}

// TrivialSolve: the minimiser of pivot x^2 / 2 + b x over |x| <= bound.
double trivial_solve(double pivot, double b, double bound) {
    return b == 0 ? 0 : std::clamp(-b / pivot, -bound, bound);
}

} // namespace

Chain reserve_oracle_chain(Arena &arena, const Options &options, const Adjacency &edges) {
    Chain chain;
    reserve_chain(chain, arena, edges, oracle_accuracy(options));
    return chain;
}

// M_FF is within 1 +- 1 / (1 + alpha) of its diagonal, which gives both rates.
ChainLevel::ChainLevel(const Chain &chain, Vertex level, double error)
    : first(chain.level_start[level]), last(chain.level_start[level + 1]), chain_(chain) {
    const double alpha = chain.accuracy.alpha;
    averaging_steps_ = steps_to_shrink(std::sqrt(1 + 2 / alpha) / error, 1 + alpha);
    gradient_steps_ = steps_to_shrink(1 / error, 1 + alpha / 2);
}

// The part of f's diagonal that leads to C or to the ground. It is at least alpha / (1 + alpha).
double ChainLevel::outer_share(Vertex f) const {
    double share = 1;
    for (Offset k = chain_.row_start[f]; k < chain_.row_start[f + 1]; ++k)
        share -= chain_.neighbor[k] < last ? chain_.share[k] : 0;
    return share;
}

// Chain::average, as if x were 0 on C.
double ChainLevel::inner_average(Vertex f, ConstVector x) const {
    double sum = 0;
    for (Offset k = chain_.row_start[f]; k < chain_.row_start[f + 1]; ++k)
        if (chain_.neighbor[k] < last)
            sum += chain_.share[k] * x[chain_.neighbor[k]];
    return sum;
}

void ChainLevel::extend(Vector x, Vector work) const {
    x.slice(first, last).fill(0);
    for (int step = 0; step <= averaging_steps_; ++step) {
        for (Vertex f = first; f < last; ++f)
            work[f] = chain_.average(f, x) / (step == 0 ? outer_share(f) : 1);
        x.slice(first, last).copy_from(work.slice(first, last));
    }
}

void ChainLevel::extend_transposed(Vector b, Vector work, Vector more_work) const {
    const Vector own = b.slice(first, last), kept = more_work.slice(first, last);
    kept.copy_from(own);
    for (int step = averaging_steps_; step >= 0; --step) {
        work.slice(first, last).copy_from(own);
        own.fill(0);
        for (Vertex f = first; f < last; ++f)
            chain_.spread(f, work[f] / (step == 0 ? outer_share(f) : 1), b);
    }
    own.copy_from(kept);
}

// Projected gradient descent, in the metric of the diagonal.
void ChainLevel::fast_solve(ConstVector b, Vector x, Vector work) const {
    const double alpha = chain_.accuracy.alpha, length = (1 + alpha) / (2 + alpha);
    x.slice(first, last).fill(0);
    for (int step = 0; step < gradient_steps_; ++step) {
        for (Vertex f = first; f < last; ++f) {
            const double target =
                inner_average(f, x) + trivial_solve(chain_.pivot[f], b[f], infinity);
            work[f] = std::clamp(x[f] + length * (target - x[f]), -2.0, 2.0);
        }
        x.slice(first, last).copy_from(work.slice(first, last));
    }
}

BoxOracle::BoxOracle(Context &context, const Chain &chain)
    : context_(context), chain_(chain), b_(context.scratch, chain.size()),
      x_(context.scratch, chain.size()), increment_(context.scratch, chain.size()),
      work_(context.scratch, chain.size()) {}

void BoxOracle::optimize(ConstVector b, Vector z) {
    const Vertex n = chain_.size(), depth = chain_.depth;
    if (n == 0)
        return;
    const double error = total_level_error / depth;
    const double shrink = 1 / (std::exp(error) * (1 + error + error * error));
    for (Vertex f = 0; f < n; ++f)
        b_[f] = b[chain_.vertex[f]] / std::exp(sampling_error);
    for (Vertex i = 0; i < depth - 1; ++i) {
        const ChainLevel level(chain_, i, error);
        level.extend_transposed(b_, work_, increment_);
        for (double &value : b_.slice(level.last, n))
            value *= shrink;
    }
    x_[n - 1] = trivial_solve(chain_.pivot[n - 1], b_[n - 1], 1);
    for (Vertex i = depth - 2; i >= 0; --i) {
        const ChainLevel level(chain_, i, error);
        level.extend(x_, work_);
        level.fast_solve(b_, increment_, work_);
        for (Vertex f = level.first; f < level.last; ++f)
            x_[f] += increment_[f];
        context_.monitor.poll(16 * (chain_.row_start[level.last] - chain_.row_start[level.first]));
    }
    // Only rounding can carry an average past k.
    const auto k = static_cast<double>(oracle_k(chain_));
    for (Vertex f = 0; f < n; ++f)
        z[chain_.vertex[f]] = std::clamp(x_[f], -k, k);
}

} // namespace cbalance
