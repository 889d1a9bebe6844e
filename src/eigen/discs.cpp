#include "eigen/discs.hpp"

#include <numeric>

namespace cbalance {
namespace {

// The radius of a disc, over the first-order estimate. Wider discs miss gains.
constexpr double decision_margin = 4;

// Values within this relative distance may well stand for the same eigenvalue.
constexpr double resemblance = 0.25;

double modulus(std::complex<double> z) {
    const double square = squared<double>(z);
    return std::isnormal(square) ? std::sqrt(square) : std::abs(z);
}

template <class Values>
Vertex conjugate_of(Values values, Vertex i) {
    const Vertex other = values[i].imag() > 0 ? i + 1 : values[i].imag() < 0 ? i - 1 : i;
    return std::clamp(other, 0, static_cast<Vertex>(values.size()) - 1);
}

} // namespace

template <class Real>
Discs<Real>::Discs(Arena &scratch, Values centres, ConstVector estimate, Values lapack, bool paired)
    : scratch_(scratch), centres_(centres), lapack_(lapack), estimate_(estimate),
      n_(static_cast<Vertex>(centres.size())), paired_(paired) {}

template <class Real>
double Discs<Real>::radius(Vertex i) const {
    return decision_margin * estimate_[i];
}

template <class Real>
double Discs<Real>::distance(Vertex i, Vertex j) const {
    return modulus(std::complex<double>(centres_[i]) - std::complex<double>(lapack_[j]));
}

template <class Real>
bool Discs<Real>::show_gain() const {
    const Buffer<double> outside(scratch_, n_, infinity);
    double shown = 0, widest = 0, largest = 0;
    bool small_one_lost = false;
    for (Vertex i = 0; i < n_; ++i) {
        const double size = modulus(centres_[i]);
        if (!std::isfinite(size))
            return false;
        double nearest = infinity;
        for (Vertex j = 0; j < n_; ++j) {
            const double beyond = distance(i, j) - radius(i);
            nearest = std::min(nearest, beyond);
            outside[j] = std::min(outside[j], beyond);
        }
        shown = std::max(shown, nearest);
        widest = std::max(widest, radius(i));
        largest = std::max(largest, size);
        small_one_lost =
            small_one_lost || nearest > std::max(32 * radius(i), rounding_level<Real>(n_) * size);
    }
    shown = std::max(shown, std::ranges::max(outside));
    const double floor = rounding_level<Real>(n_) * largest;
    // A block that is small beside the others can gain too, as long as no other loses.
    return shown > std::max(widest, floor / 10) || (small_one_lost && widest <= floor);
}

// The nearest free value within reach. If several are and none resembles the centre, the centre has no
// correct digit, and a steady value is the better guess.
template <class Real>
Vertex Discs<Real>::choose(Vertex i, double reach, Span<const bool> taken,
                           IsSteady is_steady) const {
    Vertex count = 0;
    const auto nearest = [&](auto allowed) {
        Vertex best = -1;
        for (Vertex j = 0; j < n_; ++j)
            if (!taken[j] && distance(i, j) <= reach && allowed(j) &&
                (best < 0 || distance(i, j) < distance(i, best)))
                best = j;
        return best;
    };
    const Vertex any = nearest([&](Vertex) { return ++count > 0; });
    if (count < 2 || distance(i, any) <= resemblance * modulus(centres_[i]))
        return any;
    const Vertex steady = nearest([&](Vertex j) { return is_steady(j, centres_[i]); });
    return steady >= 0 ? steady : any;
}

// Each centre takes a value within reach(i). Those that share the most digits with one choose first.
template <class Real>
template <class Reach>
Buffer<Vertex> Discs<Real>::match(Reach reach, IsSteady is_steady) const {
    Buffer<Vertex> partner(scratch_, n_, -1);
    const Buffer<Vertex> order(scratch_, n_);
    const Buffer<bool> taken(scratch_, n_, false);
    const Buffer<double> mismatch(scratch_, n_, infinity);
    for (Vertex i = 0; i < n_; ++i) {
        double nearest = infinity;
        for (Vertex j = 0; j < n_; ++j)
            nearest = std::min(nearest, distance(i, j));
        mismatch[i] = nearest == 0 ? 0 : std::fmin(nearest / modulus(centres_[i]), infinity);
    }
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Vertex i) { return std::pair(mismatch[i], i); });
    for (const Vertex i : order) {
        partner[i] = choose(i, reach(i), taken, is_steady);
        if (partner[i] >= 0)
            taken[partner[i]] = true;
    }
    return partner;
}

// Conjugates must come from one solve. So must eigenvalues that cannot be told apart, or both solves
// might give the same eigenvector. Returns whether any partner was dropped.
template <class Real>
bool Discs<Real>::drop_split_groups(Span<Vertex> partner) const {
    const Buffer<bool> taken(scratch_, n_, false);
    for (const Vertex j : partner)
        if (j >= 0)
            taken[j] = true;
    bool dropped = false;
    for (Vertex i = 0; i < n_; ++i) {
        if (partner[i] < 0)
            continue;
        bool split = paired_ && (partner[conjugate_of(centres_, i)] < 0 ||
                                 !taken[conjugate_of(lapack_, partner[i])]);
        for (Vertex k = 0; k < n_ && !split; ++k)
            split = partner[k] < 0 &&
                    modulus(centres_[i] - centres_[k]) <= 2 * std::min(radius(i), radius(k));
        if (split)
            partner[i] = -1;
        dropped = dropped || split;
    }
    return dropped;
}

template <class Real>
Buffer<Vertex> Discs<Real>::unrefuted(IsSteady is_steady) const {
    // A small disc claims a value that merely resembles it, or a wide disc would count that value again.
    Buffer<Vertex> partner =
        match([&](Vertex i) { return std::max(2 * radius(i), resemblance * modulus(centres_[i])); },
              is_steady);
    // A value beyond twice the radius is worse than ours. If ours is right to rounding, none is better.
    for (Vertex i = 0; i < n_; ++i)
        if (partner[i] >= 0 && (distance(i, partner[i]) > 2 * radius(i) ||
                                radius(i) <= rounding_level<Real>(n_) * modulus(centres_[i])))
            partner[i] = -1;
    return partner;
}

template <class Real>
void Discs<Real>::keep_whole_groups(Span<Vertex> partner) const {
    while (drop_split_groups(partner)) {
    }
}

template <class Real>
double Discs<Real>::lapack_error() const {
    const Buffer<Vertex> partner =
        match([](Vertex) { return infinity; }, [](Vertex, std::complex<Real>) { return true; });
    double bound = 0;
    for (Vertex i = 0; i < n_; ++i)
        bound = partner[i] < 0
                    ? infinity
                    : std::max(bound, distance(i, partner[i]) + reported_margin * estimate_[i]);
    return bound;
}

template class Discs<float>;
template class Discs<double>;

} // namespace cbalance
