// Eigenvalues of a file's matrix, by cbalance and by LAPACK, and the pairing of two spectra.
#pragma once

#include "handle.hpp"

#include "io/matrix.hpp"

#include <complex>

namespace cbalance::tool {

using Eigenvalues = std::vector<std::complex<double>>;

// Each gives its routine's status or INFO. w gets the eigenvalues that converged, ordered by real
// and then by imaginary part.
int cbalance_eigenvalues(const io::Matrix &matrix, const Handle &handle, Eigenvalues &w);
int lapack_eigenvalues(const io::Matrix &matrix, Eigenvalues &w);

// A partner for each of own, out of at least as many others, such that the largest distance between
// partners is the least possible.
Eigenvalues partners(const Eigenvalues &own, const Eigenvalues &others);

} // namespace cbalance::tool
