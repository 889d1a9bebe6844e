// Pencils, and the comparison of xGGEV on them after no scaling, after xGGBAL and after cbalance_xggbal.
#pragma once

#include "common/calls.hpp"
#include "eigen/families.hpp"

namespace cbalance::testing {

struct Pencil {
    Dense a, b;
    bool operator==(const Pencil &) const = default;
};

std::vector<std::string> pencil_families();

// The seed settles the precision, the order from 4 to 16, and the parameters.
Pencil seeded_pencil(const std::string &family, uint64_t seed);
Pencil seeded_pencil(const std::string &family, uint64_t seed, Precision p, size_t n);

struct BalancedPencil {
    int status = 0;
    char job = 'N';
    Pencil pencil;
    int ilo = 0, ihi = 0;
    Vector lscale, rscale;
};

BalancedPencil our_ggbal(cbalance_handle *h, char job, const Pencil &pencil);
BalancedPencil lapack_ggbal(char job, const Pencil &pencil);

// LAPACK's xGGBAK, for the side 'L' or 'R'.
Dense lapack_ggbak(const BalancedPencil &balanced, char side, const Dense &v);

// The eigenvalues are alpha / beta. The vectors are in LAPACK's storage.
struct PencilSolution {
    int info;
    Spectrum alpha, beta;
    Dense left, right;
};

PencilSolution lapack_ggev(const Pencil &pencil);

// Each is at most 1, which is also what a failure of xGGEV counts as.
struct PencilErrors {
    double chordal = 1;  // the farthest that a true or computed eigenvalue is from the other set
    double relative = 1; // the worst of a true eigenvalue that is neither 0 nor infinite
    // The worst |(beta A - alpha B) x| / ((|beta| |A| + |alpha| |B|) |x|), with Frobenius norms.
    double right = 1, left = 1;
};

// Those of xGGEV and xGGBAK after the balancing, on the given pencil. truth has its finite eigenvalues.
PencilErrors pencil_errors(const Pencil &given, const BalancedPencil &balanced,
                           const Spectrum &truth);

struct PencilComparison {
    PencilErrors unscaled, lapack, ours;
    double floor; // 10 n eps

    // Whether the first error is over 10 times the second, and over 10 times the floor.
    [[nodiscard]] bool worse(double first, double second) const {
        return first > 10 * std::max(second, floor);
    }
};

// There is none without exact arithmetic, or for a singular pencil.
std::optional<PencilComparison> compare_balancings(cbalance_handle *h, const Pencil &pencil);

} // namespace cbalance::testing
