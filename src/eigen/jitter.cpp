#include "eigen/jitter.hpp"

#include "eigen/classical.hpp"
#include "eigen/discs.hpp"

namespace cbalance {

// A factor 3/4 changes every rounding error, and the eigenvalues only by itself.
template <class T>
void Jitter<T>::solve_again() {
    constexpr RealOf<T> factor = 0.75;
    ++context_.statistics.probes;
    const OwnedDense<T> other(context_.scratch, a_);
    lapack::Routines<T>::rescale(1, factor, other);
    again_ = Buffer<ComplexOf<T>>(context_.scratch, a_.rows, 0);
    ClassicalSolve<T>(context_.scratch, other.view(), largest_entry(other.view()), permute_)
        .solve({again_, {}, {}}, false);
    for (ComplexOf<T> &value : again_)
        value /= factor;
}

template <class T>
bool Jitter<T>::is_steady(Vertex j, ComplexOf<T> rival) {
    if (again_.empty())
        solve_again();
    const ComplexOf<T> value = lapack_[j];
    const double near = std::min(std::abs(value - rival) / 3.0,
                                 20 * rounding_level<RealOf<T>>(a_.rows) * std::abs(value));
    return std::ranges::any_of(
        again_, [&](ComplexOf<T> repeated) { return std::abs(repeated - value) <= near; });
}

#define INSTANTIATE(T) template class Jitter<T>;
CBALANCE_EACH_SCALAR(INSTANTIATE)

} // namespace cbalance
