// Test matrices. All have positive entries and no duplicates, and depend on their arguments alone.
#pragma once

#include "common/matrix.hpp"

#include <string>

namespace cbalance::testing {

// SplitMix64. The standard distributions give other numbers with each standard library.
class Random {
  public:
    explicit Random(uint64_t seed) : state_(seed) {}
    size_t below(size_t bound) { return next() % bound; }
    double uniform(); // in (0, 1)
    double normal();
    double log_normal(double sigma);
    Vector normals(size_t count, double sigma);

  private:
    uint64_t next();
    uint64_t state_;
};

Matrix tridiagonal_toeplitz(size_t n, double lower, double diagonal, double upper);
Matrix hessenberg_of_ones(size_t n);

// Five-point upwind differences on a side by side grid, in a rotating wind; magnitudes only.
Matrix convection_diffusion(size_t side, double cell_peclet);

// The weights of these are exp(sigma * normal), drawn for each entry.
Matrix weighted_cycle(size_t n, double sigma, uint64_t seed);
Matrix grid_2d(size_t side, double sigma, uint64_t seed); // with a diagonal
Matrix grid_3d(size_t side, double sigma, uint64_t seed);

// A grid of 3 by length vertices, with weights of sigma = 0.1 and a drift along it, such that the
// logarithms of its balancing span about log_kappa.
Matrix drifting_strip(size_t length, double log_kappa, uint64_t seed);

// A ring of full blocks; neighbours are joined by one entry of about link each way.
Matrix joined_cliques(size_t count, size_t size, double link, uint64_t seed);

// Up to per_row entries at random places in each row. Often reducible, or without a matching.
Matrix random_sparse(size_t rows, size_t cols, size_t per_row, double sigma, uint64_t seed);

// The same, square, plus a diagonal and a cycle: irreducible and fully indecomposable.
Matrix random_irreducible(size_t n, size_t per_row, double sigma, uint64_t seed);

// (A + A^T) / 2.
Matrix symmetric_part(const Matrix &a);

// The same matrix, with the entries of each row in random order.
Matrix shuffled(const Matrix &a, uint64_t seed);

// A problem made from its answer, with log factors of standard deviation spread.
struct PlantedBalancing {
    Matrix a;
    Vector logd;
};
struct PlantedScaling {
    Matrix a;
    Vector r, c, logx, logy;
};
PlantedBalancing plant_balancing(const Matrix &balanced, double spread, uint64_t seed);
PlantedScaling plant_scaling(const Matrix &answer, double spread, uint64_t seed);

// Small matrices of each kind on which sweeps are slow. All balance, and scale to unit sums.
struct NamedMatrix {
    std::string name;
    Matrix a;
};
std::vector<NamedMatrix> hard_matrices();

} // namespace cbalance::testing
