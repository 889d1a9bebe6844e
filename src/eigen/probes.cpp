#include "eigen/probes.hpp"

#include "eigen/lapack.hpp"
#include "eigen/vectors.hpp"
#include "support/random.hpp"
#include "support/sums.hpp"

#include <numbers>

namespace cbalance {
namespace {

constexpr Vertex random_columns = 4, arnoldi_steps = 12;
// Stands for the logarithm of whatever overflows.
constexpr double off_scale = 1100;

double log2_norm(Span<const Complex> x) {
    const double length = length_of(as_column(x));
    return std::isfinite(length) ? std::log2(length) : off_scale;
}

Span<const Complex> all_of(Dense<Complex> a) {
    return {a.data, Offset{a.rows} * a.cols};
}

} // namespace

Probes::Probes(Context &context, const ComplexCsc &a, ConstExponents best, Resolvent &resolvent)
    : context_(context), a_(a), resolvent_(resolvent), unit_(a.top_exponent(best)),
      top_of_input_(a.top_exponent(Buffer<Offset>(context.scratch, a.size, 0))),
      values_(context.scratch, a.entries()), random_(context.scratch, a.size, random_columns),
      solution_(context.scratch, a.size, random_columns) {
    Random random(static_cast<std::uint64_t>(context.options.seed));
    for (Vertex j = 0; j < random_columns; ++j)
        for (Complex &value : random_.column(j))
            value = std::polar(1.0, 2 * std::numbers::pi * random.uniform());
    scale(best);
    choose_shifts();
}

// Entries are in units of the largest one as best scaled; any that are hugely larger are cut.
void Probes::scale(ConstExponents e) {
    a_.for_each([&](Vertex i, Vertex j, Offset k) {
        values_[k] = times_power_of_two(
            a_.value[k], std::min(e[j] - e[i] - unit_, 500 - exponent_of(a_.value[k])));
    });
}

Buffer<Complex> Probes::ritz_values() {
    Arena &scratch = context_.scratch;
    const Vertex most = std::min(a_.size, arnoldi_steps);
    const OwnedDense<Complex> basis(scratch, a_.size, most + 1), h(scratch, most + 1, most);
    basis.column(0).copy_from(random_.column(0));
    normalise(basis.columns(0, 1));
    Vertex steps = 0;
    for (double length = 1; steps < most && length > 1e-10; ++steps) {
        const Span<Complex> from = basis.column(steps), next = basis.column(steps + 1);
        next.fill(0);
        h.column(steps).fill(0);
        a_.for_each([&](Vertex i, Vertex j, Offset k) { next[i] += values_[k] * from[j]; });
        for (Vertex pass = 0; pass < 2 * (steps + 1); ++pass) {
            const Span<Complex> earlier = basis.column(pass % (steps + 1));
            Complex overlap = 0;
            for (Vertex i = 0; i < a_.size; ++i)
                overlap += std::conj(earlier[i]) * next[i];
            for (Vertex i = 0; i < a_.size; ++i)
                next[i] -= overlap * earlier[i];
            h(pass % (steps + 1), steps) += overlap;
        }
        h(steps + 1, steps) = length = std::exp2(log2_norm(next));
        normalise(as_column(next));
    }
    Buffer<Complex> ritz(scratch, steps, 0);
    lapack::Routines<Complex>::schur(scratch, h.block(0, steps), {0, steps}, true, ritz, {});
    return ritz;
}

// The mean of the Ritz values, and some of them from the innermost to the outermost. Each is moved a
// little, in a direction that no real or imaginary axis of eigenvalues follows.
void Probes::choose_shifts() {
    const Buffer<Complex> ritz = ritz_values();
    Complex mean = 0;
    for (const Complex &value : ritz)
        mean += value / static_cast<double>(ritz.size());
    std::sort(ritz.begin(), ritz.end(),
              [&](Complex p, Complex q) { return std::norm(p - mean) < std::norm(q - mean); });
    radius_ = std::max(std::abs(ritz[ritz.size() - 1] - mean), 1e-12);
    const Complex nudge = std::polar(1e-3 * radius_, 1.0);
    shifts_[0] = mean + nudge;
    for (Offset k = 0; k + 1 < Offset{shift_count}; ++k)
        shifts_[static_cast<std::size_t>(k) + 1] =
            ritz[k * (ritz.size() - 1) / Offset{shift_count - 2}] + nudge;
}

// Inverse iteration turns y into an eigenvector of B. Rounding errors of size |B| are spread evenly
// over it, so on the way back its residual grows by rms(d) |B| / (|d y| |A|).
double Probes::residual_growth(ConstExponents e, bool left) {
    const Dense<Complex> y = solution_.columns(0, 1);
    y.column(0).copy_from(random_.column(0));
    for (int iteration = 0; iteration < 4; ++iteration) {
        if (log2_norm(y.column(0)) >= off_scale)
            return off_scale;
        normalise(y);
        resolvent_.solve(y, left);
    }
    LogSum factors, mapped;
    for (Vertex i = 0; i < a_.size; ++i) {
        const double log_factor = 2 * std::numbers::ln2 * static_cast<double>(left ? -e[i] : e[i]);
        factors.add(log_factor);
        mapped.add(log_factor + 2 * std::log(std::abs(y(i, 0))));
    }
    const double growth =
        (factors.log() - std::log(a_.size) - mapped.log()) / (2 * std::numbers::ln2) +
        log2_norm(y.column(0)) + static_cast<double>(a_.top_exponent(e) - top_of_input_);
    return std::isfinite(growth) ? growth : off_scale;
}

Probes::Reading Probes::read(ConstExponents e, Sides sides) {
    Reading reading{{}, -infinity};
    scale(e);
    for (std::size_t k = 0; k < shift_count; ++k) {
        reading.sensitivity[k] = off_scale;
        if (!resolvent_.factor(values_, shifts_[k]))
            continue;
        solution_.copy_from(random_.view());
        resolvent_.solve(solution_);
        reading.sensitivity[k] =
            log2_norm(all_of(solution_)) - log2_norm(all_of(random_)) + std::log2(radius_);
        for (const bool left : {false, true})
            if (left ? sides.left : sides.right)
                reading.growth = std::max(reading.growth, residual_growth(e, left));
    }
    return reading;
}

} // namespace cbalance
