// Rotations of neighbouring columns, from right to left, give (H - w I) G = R. A column of R is used in
// the back substitution as soon as it is made, so only one running column is kept for each shift
// (Henry's method). Above a panel of columns the shifts play no part, and there one matrix product does
// the panel's work for all of them.
#include "eigen/shifted_solve.hpp"

#include "eigen/lapack.hpp"

namespace cbalance {
namespace {

// Every matrix here has a row for each shift, so that the inner loops run over the shifts.
template <class T, class Work>
class ShiftedSolve {
    using Real = RealOf<T>;
    static constexpr Vertex panel_width = 24;

  public:
    ShiftedSolve(Arena &scratch, Dense<const T> h, Span<const Work> shifts, Dense<Work> x)
        : h_(h), shifts_(shifts), x_(x), count_(x.rows), running_(scratch, count_, h.rows),
          cosine_(scratch, count_, h.rows), sine_(scratch, count_, h.rows),
          panel_(scratch, count_, panel_width + 1) {}

    void run() {
        const Vertex n = h_.rows;
        for (Vertex i = 0; i < n; ++i)
            for (Vertex k = 0; k < count_; ++k)
                running_(k, i) = i + 1 == n ? h_(i, i) - shifts_[k] : h_(i, n - 1);
        for (Vertex end = n; end > 1; end -= panel_width) {
            const Vertex begin = std::max(end - panel_width, 1);
            for (Vertex j = end - 1; j >= begin; --j)
                eliminate(j, begin - 1);
            update_above(begin, end);
        }
        for (Vertex k = 0; k < count_; ++k)
            x_(k, 0) /= regular(running_(k, 0), 0);
        rotate_back(1, n, x_.columns(1, n), x_);
    }

  private:
    // Moving H by far less than its rounding keeps R regular, and the start's part in the result.
    static Work regular(Work pivot, T below) {
        constexpr Real least = std::numeric_limits<Real>::epsilon() / 16;
        return std::max(larger_part(pivot), larger_part(below)) < least ? least : pivot;
    }

    // Makes column j of R from row first on, and with it unknown j.
    void eliminate(Vertex j, Vertex first) {
        const T below = h_(j, j - 1);
        for (Vertex k = 0; k < count_; ++k) {
            const Work pivot = regular(running_(k, j), below);
            const Real inverse = 1 / std::sqrt(squared<Real>(pivot) + squared<Real>(below));
            cosine_(k, j) = conjugate(pivot) * inverse;
            sine_(k, j) = conjugate(below) * inverse;
            x_(k, j) *= inverse;
            keep_in_range(k, j);
        }
        const Work *cosine = &cosine_(0, j), *sine = &sine_(0, j), *unknown = &x_(0, j);
        const auto rotate_row = [&](Vertex i, auto entry_of) {
            Work *running = &running_(0, i), *rest = &x_(0, i);
            for (Vertex k = 0; k < count_; ++k) {
                const Work old = running[k];
                const auto entry = entry_of(k);
                rest[k] -=
                    product_of(unknown[k], product_of(cosine[k], old) + product_of(sine[k], entry));
                running[k] =
                    product_of(conjugate(cosine[k]), entry) - product_of(conjugate(sine[k]), old);
            }
        };
        for (Vertex i = first; i + 1 < j; ++i)
            rotate_row(i, [entry = h_(i, j - 1)](Vertex) { return entry; });
        rotate_row(j - 1, [&](Vertex k) { return h_(j - 1, j - 1) - shifts_[k]; });
    }

    // The growth can pass any range, so a solution is scaled down on the way. What is then far below
    // rounding is dropped, since subnormal numbers are slow.
    void keep_in_range(Vertex k, Vertex j) {
        constexpr auto far = static_cast<Real>(std::is_same_v<Real, float> ? 0x1p40 : 0x1p300);
        const Real size = larger_part(x_(k, j));
        if (size <= far)
            return;
        for (Vertex i = 0; i < x_.cols; ++i)
            x_(k, i) = larger_part(x_(k, i)) * far < 1 ? 0 : x_(k, i) * (1 / size);
    }

    // The rotations begin .. end - 1 made columns of R, and a last running column, from columns
    // begin - 1 .. end - 2 of H and the first running column. This turns a combination of the former
    // into one of the latter. The weights of R's columns are given, or else 0. That of the last running
    // column is in the first column of result.
    void rotate_back(Vertex begin, Vertex end, Dense<Work> weights, Dense<Work> result) const {
        for (Vertex j = begin; j < end; ++j) {
            for (Vertex k = 0; k < count_; ++k) {
                const Work weight = weights.cols > 0 ? weights(k, j - begin) : 0;
                const Work carried = result(k, j - begin), c = cosine_(k, j), s = sine_(k, j);
                result(k, j - begin) = product_of(weight, s) + product_of(carried, conjugate(c));
                result(k, j - begin + 1) =
                    product_of(weight, c) - product_of(carried, conjugate(s));
            }
        }
    }

    void update_above(Vertex begin, Vertex end) {
        const Vertex top = begin - 1, width = end - begin;
        if (top == 0)
            return;
        const Work *of_running = &panel_(0, width);
        panel_.column(0).fill(0);
        rotate_back(begin, end, x_.columns(begin, end), panel_);
        for (Vertex j = 0; j <= width; ++j)
            for (Work &weight : panel_.column(j))
                weight = -weight;
        for (Vertex i = 0; i < top; ++i)
            for (Vertex k = 0; k < count_; ++k)
                x_(k, i) += product_of(of_running[k], running_(k, i));
        add_panel(top, width, x_);
        panel_.column(0).fill(1);
        rotate_back(begin, end, {}, panel_);
        for (Vertex i = 0; i < top; ++i)
            for (Vertex k = 0; k < count_; ++k)
                running_(k, i) = product_of(of_running[k], running_(k, i));
        add_panel(top, width, running_);
    }

    // Where H is real, complex rows count as two real ones.
    void add_panel(Vertex top, Vertex width, Dense<Work> target) const {
        const auto parts = [](Dense<Work> a) {
            constexpr Vertex each = parts_of<Work, T>;
            return Dense<T>{reinterpret_cast<T *>(a.data), each * a.rows, a.cols, each * a.stride};
        };
        lapack::Routines<T>::add_outer_product(parts(panel_.columns(0, width)).view(),
                                               {&h_(0, top), top, width, h_.stride},
                                               parts(target.columns(0, top)));
    }

    Dense<const T> h_;
    Span<const Work> shifts_;
    Dense<Work> x_;
    Vertex count_;
    OwnedDense<Work> running_, cosine_, sine_, panel_;
};

} // namespace

template <class T, class Work>
void solve_shifted(Arena &scratch, Dense<const T> h, Span<const Work> shifts, Dense<Work> x) {
    ShiftedSolve<T, Work>(scratch, h, shifts, x).run();
}

#define INSTANTIATE_FOR(T, Work)                                                                   \
    template void solve_shifted(Arena &, Dense<const T>, Span<const Work>, Dense<Work>);
#define INSTANTIATE(T) INSTANTIATE_FOR(T, T)
CBALANCE_EACH_SCALAR(INSTANTIATE)
INSTANTIATE_FOR(float, std::complex<float>)
INSTANTIATE_FOR(double, std::complex<double>)

} // namespace cbalance
