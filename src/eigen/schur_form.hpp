// The Schur form of a balanced matrix, and what follows from it.
#pragma once

#include "eigen/lapack.hpp"
#include "eigen/vectors.hpp"

namespace cbalance {

// Reduces t in place, puts its eigenvalues in the spectrum, and its Schur vectors there if any
// vectors are wanted. Outside active, t is already triangular. Without whole, only the eigenvalues
// are found, and LAPACK may round them otherwise. Returns LAPACK's INFO.
template <class T>
Vertex reduce_to_schur(Arena &scratch, Dense<T> t, lapack::Active active, bool whole,
                       const Spectrum<T> &spectrum) {
    const Dense<T> z = spectrum.schur_vectors();
    lapack::Routines<T>::hessenberg(scratch, t, active, z);
    return lapack::Routines<T>::schur(scratch, t, active, whole, spectrum.values, z);
}

// Turns the Schur vectors into eigenvectors. take_back(left, v) maps them to the caller's matrix,
// and then they are normalised as xGEEV does it.
template <class T, class TakeBack>
void find_eigenvectors(Arena &scratch, Dense<T> t, const Spectrum<T> &spectrum,
                       TakeBack take_back) {
    if (spectrum.left.cols > 0 && spectrum.right.cols > 0)
        spectrum.left.copy_from(spectrum.right.view());
    for (const bool left : {true, false}) {
        const Dense<T> v = spectrum.side(left);
        if (v.cols == 0)
            continue;
        lapack::Routines<T>::eigenvectors(scratch, t, left, v);
        take_back(left, v);
        for_each_vector<T>(spectrum.values, [&](Vertex j, Vertex width) {
            lapack::Routines<T>::standardise(v.columns(j, j + width));
        });
    }
}

// As lapack::Routines::conditions, for a Schur form of any size of entries.
template <class T>
void find_conditions(Arena &scratch, Dense<const T> t, Span<RealOf<T>> of_values,
                     Span<RealOf<T>> of_vectors);

// eps |T|_F / s_i for each eigenvalue, where s_i = |y_i^H x_i| for unit eigenvectors: the first-order
// estimate of its error. T is its diagonal block, one of those at start, which were apart before the
// reduction and so took no rounding errors from each other.
template <class T>
Buffer<double> error_estimates(Arena &scratch, Dense<T> t, Span<const Vertex> start);

// The same, where the blocks are the active one and single entries.
template <class T>
Buffer<double> error_estimates(Arena &scratch, Dense<T> t, lapack::Active active);

} // namespace cbalance
