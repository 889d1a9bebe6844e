// Takes the place of exact.cpp where PARI is not installed.
#include "eigen/exact.hpp"

namespace cbalance::testing {

bool have_exact_arithmetic() {
    return false;
}

std::optional<Spectrum> exact_spectrum(const Dense &, const Spectrum &) {
    return {};
}

std::optional<Spectrum> exact_finite_spectrum(const Dense &, const Dense &) {
    return {};
}

} // namespace cbalance::testing
