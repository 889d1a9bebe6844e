#include "eigen/discs.hpp"

namespace cbalance {

template <class Real>
bool Discs<Real>::show_gain(Arena &scratch) const {
    const double level = rounding_level<Real>(size());
    const Buffer<double> outside(scratch, size(), infinity);
    double shown = 0, widest = 0;
    bool small_one_lost = false;
    for (Vertex i = 0; i < size(); ++i) {
        if (!std::isfinite(modulus(centres[i])))
            return false;
        double nearest = infinity;
        for (Vertex j = 0; j < size(); ++j) {
            const double beyond = distance(i, j) - radius(i);
            nearest = std::min(nearest, beyond);
            outside[j] = std::min(outside[j], beyond);
        }
        shown = std::max(shown, nearest);
        widest = std::max(widest, radius(i));
        small_one_lost =
            small_one_lost || nearest > std::max(32 * radius(i), level * modulus(centres[i]));
    }
    shown = std::max(shown, std::ranges::max(outside));
    const double floor = level * largest_modulus(centres);
    // A block that is small beside the others can gain too, as long as no other loses.
    return shown > std::max(widest, floor / 10) || (small_one_lost && widest <= floor);
}

// Any one-to-one matching gives a bound. Each centre takes the nearest value that is free.
template <class Real>
double Discs<Real>::lapack_error(Arena &scratch) const {
    const Buffer<bool> taken(scratch, size(), false);
    double bound = 0;
    for (Vertex i = 0; i < size(); ++i) {
        Vertex partner = 0;
        double least = infinity;
        for (Vertex j = 0; j < size(); ++j) {
            if (!taken[j] && distance(i, j) < least) {
                least = distance(i, j);
                partner = j;
            }
        }
        taken[partner] = true;
        bound = std::max(bound, least + reported_margin * estimate[i]);
    }
    return bound;
}

template struct Discs<float>;
template struct Discs<double>;

} // namespace cbalance
