#include "eigen/ggbal.hpp"

#include "eigen/pencil_scaling.hpp"

#include <array>
#include <numbers>

namespace cbalance {
namespace {

// log |a_ij|^2, also where the modulus is out of range.
template <class T>
OwnedDense<double> log_squares(Arena &arena, Dense<const T> a) {
    OwnedDense<double> logs(arena, a.rows, a.cols);
    for (Vertex j = 0; j < a.cols; ++j)
        for (Vertex i = 0; i < a.rows; ++i) {
            const Offset exponent = a(i, j) == T(0) ? 0 : exponent_of(a(i, j));
            logs(i, j) = a(i, j) == T(0)
                             ? -infinity
                             : std::log(squared<double>(times_power_of_two(a(i, j), -exponent))) +
                                   2 * std::numbers::ln2 * static_cast<double>(exponent);
        }
    return logs;
}

// The exponents of 2 by which some numbers can all be multiplied exactly.
struct Leeway {
    Offset low = -(Offset{1} << 40), high = Offset{1} << 40;

    void limit(Offset least, Offset most) {
        low = std::max(low, least);
        high = std::min(high, most);
    }
    // For an entry that is also multiplied by 2^applied. It may not shrink below the normal numbers,
    // nor grow to where sums of entries overflow.
    template <class T>
    void protect(T value, Offset applied) {
        constexpr Offset smallest = std::numeric_limits<RealOf<T>>::min_exponent - 1;
        for (const RealOf<T> part : {std::real(value), std::imag(value)})
            if (part != 0)
                limit(std::min<Offset>(smallest - exponent_of(part), 0) - applied,
                      std::max<Offset>(safe_exponent<T> - exponent_of(part), 0) - applied);
    }
    [[nodiscard]] bool empty() const { return low > high; }
    [[nodiscard]] Offset nearest(Offset wish) const { return std::clamp(wish, low, high); }
};

// The exponents of all rows and columns of a pencil. They are 0 outside the active block.
template <class T>
class Factors {
  public:
    Factors(Arena &arena, Dense<T> a, Dense<T> b, lapack::Active active)
        : pencil_{a, b}, active_(active), left_(arena, a.rows, 0), right_(arena, a.rows, 0) {}

    // Rounds a share of the scaling, and says whether that can be applied exactly.
    bool take(const PencilScaling &scaling, double share) {
        for (Vertex i = 0; i < active_.size(); ++i) {
            left_[active_.begin + i] = std::llround(share * scaling.left[i]);
            right_[active_.begin + i] = std::llround(share * scaling.right[i]);
        }
        return shift_into_range();
    }

    void apply(const GgbalOutputs<T> &outputs) const {
        for_each_entry([&](T &value, Vertex i, Vertex j) {
            value = times_power_of_two(value, left_[i] + right_[j]);
        });
        for (Vertex i = active_.begin; i < active_.end; ++i) {
            outputs.lscale[i] = times_power_of_two(RealOf<T>{1}, left_[i]);
            outputs.rscale[i] = times_power_of_two(RealOf<T>{1}, right_[i]);
        }
    }

  private:
    // Those in an active row or column, less the zeros below the block and to its left.
    template <class Visit>
    void for_each_entry(Visit visit) const {
        for (const Dense<T> &matrix : pencil_)
            for (Vertex j = active_.begin; j < matrix.cols; ++j)
                for (Vertex i = j < active_.end ? 0 : active_.begin; i < active_.end; ++i)
                    visit(matrix(i, j), i, j);
    }

    // A constant on all active rows, and one on all active columns, leave the block as balanced as it
    // is. They also scale the entries to its right, and those above it.
    bool shift_into_range() {
        Leeway rows, cols, both;
        for (Vertex i = active_.begin; i < active_.end; ++i) {
            rows.limit(-safe_exponent<T> - left_[i], safe_exponent<T> - left_[i]);
            cols.limit(-safe_exponent<T> - right_[i], safe_exponent<T> - right_[i]);
        }
        for_each_entry([&](T value, Vertex i, Vertex j) {
            Leeway &leeway = i < active_.begin ? cols : j >= active_.end ? rows : both;
            leeway.protect(value, left_[i] + right_[j]);
        });
        both.limit(rows.low + cols.low, rows.high + cols.high);
        if (rows.empty() || cols.empty() || both.empty())
            return false;
        const Offset total = both.nearest(rows.nearest(0) + cols.nearest(0));
        rows.limit(total - cols.high, total - cols.low);
        const Offset of_rows = rows.nearest(total / 2);
        for (Vertex i = active_.begin; i < active_.end; ++i) {
            left_[i] += of_rows;
            right_[i] += total - of_rows;
        }
        return true;
    }

    std::array<Dense<T>, 2> pencil_;
    lapack::Active active_;
    Buffer<Offset> left_, right_;
};

template <class T>
void scale_block(Context &context, Dense<T> a, Dense<T> b, lapack::Active active,
                 const GgbalOutputs<T> &outputs) {
    Arena &scratch = context.scratch;
    const OwnedDense<double> of_a = log_squares(scratch, a.view().block(active.begin, active.end)),
                             of_b = log_squares(scratch, b.view().block(active.begin, active.end));
    const std::optional<PencilScaling> scaling = scale_pencil(context, {of_a.view(), of_b.view()});
    if (!scaling)
        return;
    Factors<T> factors(scratch, a, b, active);
    // It ends at the latest when all exponents round to 0.
    double share = 1;
    while (!factors.take(*scaling, share))
        share *= 0.9;
    factors.apply(outputs);
    context.statistics.exact_share = share;
    if (share < 1)
        context.message.next().append(
            "the scaling was cut short, since it needs more range than this precision has");
}

} // namespace

template <class T>
void ggbal(Context &context, BalanceJob job, Dense<T> a, Dense<T> b,
           const GgbalOutputs<T> &outputs) try {
    lapack::Active active{0, a.rows};
    if (job.permute && a.rows > 1)
        active = lapack::Routines<T>::permute_pencil(a, b, outputs.lscale, outputs.rscale);
    outputs.ilo = active.begin + 1;
    outputs.ihi = active.end;
    // xGGBAK ignores the factors of a block of order 1.
    if (job.scale && active.size() > 1)
        scale_block(context, a, b, active, outputs);
} catch (const Interrupted &) {
    // The monitor remembers why, and the caller reports it.
}

#define INSTANTIATE(T)                                                                             \
    template void ggbal(Context &, BalanceJob, Dense<T>, Dense<T>, const GgbalOutputs<T> &);
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
