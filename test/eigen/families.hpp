// Matrices for eigen-solvers: named ones, seeded families, and those in files.
#pragma once

#include "common/generators.hpp"
#include "eigen/truth.hpp"

#include <optional>

namespace cbalance::testing {

struct Specimen {
    Specimen(Dense matrix, std::optional<Truth> known = {})
        : a(std::move(matrix)), truth(std::move(known)) {}

    Truth best_truth() const; // the exact one, if it can be had

    Dense a;
    std::optional<Truth> truth; // if it is known by construction
};

// A truth holds for the arguments as they are given, so they must be exact in the precision.
Specimen toeplitz(Precision p, size_t n, Complex lower, Complex diagonal, Complex upper);
Specimen clement(Precision p, size_t n);
Specimen jordan_with_corner(Precision p, size_t n, double diagonal, double corner);
Specimen frank(Precision p, size_t n);

// The generator of a chain whose rates are birth and death, each times exp(spread * normal).
Dense birth_death(Precision p, size_t n, double birth, double death, double spread, Random &random);

// Hopping 1 / drift and drift, open ends, and a diagonal that is uniform in (-disorder, disorder).
Dense hatano_nelson(Precision p, size_t n, double drift, double disorder, Random &random);

Dense gaussian(Precision p, size_t n, Random &random);
Dense randomly_permuted(const Dense &a, Random &random);

std::vector<std::string> family_names();

// The seed settles the order, from 2 to 200, the precision and the parameters, unless they are given.
Specimen seeded(const std::string &family, uint64_t seed);
Specimen seeded(const std::string &family, uint64_t seed, Precision p, size_t n);

// The files of test/cases/eigen: those with eigenvalues, or those that hold NaN or Inf.
std::vector<std::string> case_names(bool finite = true);
Specimen load_case(const std::string &name);

// The files of test/cases/eigen/finds, each of which once lost to LAPACK.
std::vector<std::string> find_names();
std::string find_path(const std::string &name);

// Matrix Market files whose comments give the precision and, if they are exact, the eigenvalues.
void write_specimen(const std::string &path, const Specimen &specimen, const std::string &remark);
Specimen read_specimen(const std::string &path);

// The square matrices of CBALANCE_MATRICES. Above order 500 they are given no truth.
std::vector<std::string> collection_names(size_t largest_order);
Specimen load_from_collection(const std::string &name);

} // namespace cbalance::testing
