// The module behind the drop-in library. A driver's first solve is the program's own LAPACK, whose
// outputs stay untouched unless the second solve shows a gain.
#include "api/drop_in.hpp"

#include "api/eigen_checks.hpp"
#include "api/option_table.hpp"
#include "cbalance.h"
#include "eigen/nearly_balanced.hpp"
#include "eigen/second_solve.hpp"
#include "support/sums.hpp"

#include <cfenv>
#include <optional>

namespace cbalance::drop_in {
namespace {

constexpr const char *not_finite = "the matrix holds Inf or NaN",
                     *nearly_exact = "exact balancing would change little",
                     *no_memory = "out of memory";

// Our arithmetic overflows and underflows on purpose. The program must see neither flags nor traps.
class QuietArithmetic {
  public:
    QuietArithmetic() { std::feholdexcept(&program_); }
    QuietArithmetic(const QuietArithmetic &) = delete;
    QuietArithmetic &operator=(const QuietArithmetic &) = delete;
    ~QuietArithmetic() { std::fesetenv(&program_); }

  private:
    std::fenv_t program_{};
};

// The default options on one thread.
struct DefaultCall {
    Options options = default_options();
    Statistics statistics;
    Message message;
    Arena scratch;
    Context context{options, statistics, message, scratch, scratch, {{}, 0}, Team(1)};
};

// The balanced matrix's factors as xGEEVX returns them, by original index, if they are in range.
template <class T>
Buffer<RealOf<T>> scale_factors(Arena &arena, const BlockBalancing<T> &balancing) {
    const auto [low, high] = std::ranges::minmax(balancing.exponent);
    if (high - low > 2 * safe_exponent<T>)
        return {};
    Buffer<RealOf<T>> scale(arena, balancing.exponent.size());
    for (Offset i = 0; i < scale.size(); ++i)
        scale[balancing.order()[i]] =
            times_power_of_two(RealOf<T>{1}, balancing.exponent[i] - (low + high) / 2);
    return scale;
}

// Gives a diagonal block of a Schur form an eigenvalue that was kept from LAPACK.
template <class T>
void set_eigenvalue(Dense<T> block, ComplexOf<T> value) {
    if constexpr (is_complex<T>) {
        block(0, 0) = value;
    } else {
        block(0, 0) = value.real();
        if (block.rows == 1)
            return;
        block(1, 1) = value.real();
        T &above = block(0, 1), &below = block(1, 0);
        const bool above_is_larger = std::abs(above) >= std::abs(below);
        (above_is_larger ? below : above) =
            -value.imag() * (value.imag() / (above_is_larger ? above : below));
    }
}

// xGEEVX's further outputs. All that can fail is done before any is written.
template <class T>
class ExpertResults {
    using Real = RealOf<T>;

  public:
    ExpertResults(Arena &scratch, const ExpertOutputs &outputs, const BlockBalancing<T> &balancing)
        : scratch_(scratch), outputs_(outputs), scale_(scale_factors(scratch, balancing)),
          of_values_(scratch, wants('E') ? scale_.size() : 0),
          of_vectors_(scratch, wants('V') ? scale_.size() : 0) {
        const Dense<const T> a = balancing.ordered.view();
        for (Vertex j = 0; j < a.cols; ++j) {
            Real sum = 0;
            for (Vertex i = 0; i < a.rows; ++i)
                sum += std::abs(
                    times_power_of_two(a(i, j), balancing.exponent[j] - balancing.exponent[i]));
            norm_ = std::max(norm_, sum);
        }
    }

    [[nodiscard]] bool in_range() const { return !scale_.empty() && std::isfinite(norm_); }

    void find_conditions(const ScaledSolve<T> &solve) {
        if (outputs_.sense != 'N')
            cbalance::find_conditions<T>(scratch_, solve.schur.view(), of_values_, of_vectors_);
    }

    void write(const ScaledSolve<T> &solve, Span<const ComplexOf<T>> w, Dense<T> a) const {
        const Offset shift = solve.shift;
        for (Vertex j = 0; j < a.cols; ++j) {
            for (Vertex i = 0; i < a.rows; ++i)
                a(i, j) = times_power_of_two(solve.schur(i, j), -shift);
            static_cast<Real *>(outputs_.scale)[j] = scale_[j];
            if (wants('E'))
                static_cast<Real *>(outputs_.rconde)[j] = of_values_[j];
            if (wants('V'))
                static_cast<Real *>(outputs_.rcondv)[j] =
                    times_power_of_two(of_vectors_[j], -shift);
        }
        *static_cast<Real *>(outputs_.abnrm) = norm_;
        for_each_vector<T>(w, [&](Vertex j, Vertex width) {
            if (w[j] != solve.spectrum.values[j])
                set_eigenvalue(a.block(j, j + width), w[j]);
        });
    }

  private:
    [[nodiscard]] bool wants(char sense) const {
        return outputs_.sense == sense || outputs_.sense == 'B';
    }

    Arena &scratch_;
    const ExpertOutputs &outputs_;
    Buffer<Real> scale_, of_values_, of_vectors_;
    Real norm_ = 0;
};

template <class T>
class Driver {
  public:
    Driver(const DriverCall &call, Dense<T> a, double largest)
        : call_(call), a_(a), largest_(largest) {}

    Outcome run() {
        try {
            return try_both_solves();
        } catch (const OutOfMemory &) {
            return {lapack_ran_ ? Action::kept : Action::declined, no_memory, not_measured};
        }
    }

  private:
    Outcome try_both_solves() {
        Arena &scratch = own_.scratch;
        std::optional<QuietArithmetic> quiet(std::in_place);
        std::optional<BlockBalancing<T>> balancing;
        if (const ClassicalSolve<T> classical(scratch, a_.view(), largest_, call_.permute);
            !classical.is_nearly_exact())
            balancing.emplace(own_.context, a_.view(), classical);
        if (!balancing || !balancing->differs)
            return {Action::declined, nearly_exact, not_measured};
        std::optional<ExpertResults<T>> expert;
        if (call_.expert != nullptr &&
            !expert.emplace(scratch, *call_.expert, *balancing).in_range())
            return {Action::declined, "the exact factors do not fit in SCALE", not_measured};
        const OwnedDense<T> given(scratch, a_.view());
        quiet.reset();
        const bool failed = call_.run_lapack(call_.closure) != 0;
        lapack_ran_ = true;
        quiet.emplace();
        if (failed)
            return {Action::kept, "LAPACK's QR iteration failed", not_measured};
        return improve(given.view(), *balancing, expert);
    }

    Outcome improve(Dense<const T> given, const BlockBalancing<T> &balancing,
                    std::optional<ExpertResults<T>> &expert) {
        const Eigenvalues<T> eigenvalues{static_cast<T *>(call_.w), static_cast<T *>(call_.wi)};
        const Buffer<ComplexOf<T>> w(own_.scratch, call_.n);
        eigenvalues.load(w);
        const Spectrum<T> result{w, vectors(call_.vl, call_.ldvl), vectors(call_.vr, call_.ldvr)};
        SecondSolve<T> second(own_.context, given, largest_, balancing, result);
        if (expert && second.solve.missing == 0 && second.solve.discs(w).show_gain(own_.scratch))
            expert->find_conditions(second.solve);
        if (!second.improve(expert.has_value()))
            return {Action::kept,
                    *own_.message.text() != '\0' ? "exact balancing would spoil another output"
                                                 : "exact balancing shows no gain",
                    own_.statistics.value_error};
        eigenvalues.store(w);
        if (expert)
            expert->write(second.solve, w, a_);
        return {Action::improved, "exact balancing shows LAPACK's eigenvalues to be wrong",
                own_.statistics.value_error};
    }

    [[nodiscard]] Dense<T> vectors(void *data, Vertex stride) const {
        return data == nullptr ? Dense<T>{nullptr, call_.n, 0, 1}
                               : Dense<T>{static_cast<T *>(data), call_.n, call_.n, stride};
    }

    const DriverCall &call_;
    Dense<T> a_;
    double largest_;
    DefaultCall own_;
    bool lapack_ran_ = false;
};

// Most matrices are nearly balanced as they come, and leave here before anything is copied.
template <class T>
Outcome serve(const DriverCall &call) {
    const Dense<T> a{static_cast<T *>(call.a), call.n, call.n, call.lda};
    const double largest = largest_part(a.view());
    if (largest == infinity)
        return {Action::declined, not_finite, not_measured};
    try {
        if (Arena scratch; nearly_balanced(scratch, a.view(), largest))
            return {Action::declined, nearly_exact, not_measured};
    } catch (const OutOfMemory &) {
        return {Action::declined, no_memory, not_measured};
    }
    return Driver<T>(call, a, largest).run();
}

template <class T>
Outcome serve(const BalanceCall &call) {
    const Dense<T> a{static_cast<T *>(call.a), call.n, call.n, call.lda};
    const double largest = largest_part(a.view());
    if (largest == infinity)
        return {Action::declined, not_finite, not_measured};
    const QuietArithmetic quiet;
    DefaultCall own;
    *call.ihi = 0;
    try {
        gebal<T>(own.context, {call.permute, true}, a, largest,
                 {*call.ilo, *call.ihi, {static_cast<RealOf<T> *>(call.scale), call.n}});
    } catch (const OutOfMemory &) {
        return {*call.ihi == 0 ? Action::declined : Action::kept, no_memory, not_measured};
    }
    if (own.statistics.exact_share > 0)
        return {Action::improved, "exact balancing gives better eigenvalues", not_measured};
    return {Action::kept,
            *own.message.text() != '\0' ? "exact balancing cannot be used without a loss"
                                        : "exact balancing shows no gain",
            not_measured};
}

template <class Call>
Outcome in_precision(const Call &call) {
    switch (call.precision) {
    case 's':
        return serve<float>(call);
    case 'd':
        return serve<double>(call);
    case 'c':
        return serve<std::complex<float>>(call);
    default:
        return serve<std::complex<double>>(call);
    }
}

} // namespace
} // namespace cbalance::drop_in

extern "C" CBALANCE_API const cbalance::drop_in::Module cbalance_drop_in{
    cbalance::drop_in::in_precision, cbalance::drop_in::in_precision};
