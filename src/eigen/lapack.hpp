// The LAPACK and BLAS routines that the eigenvalue code calls, by one name for all precisions.
#pragma once

#include "eigen/dense.hpp"

namespace cbalance {

struct BalanceJob {
    bool permute, scale;

    [[nodiscard]] char letter() const { return permute ? (scale ? 'B' : 'P') : scale ? 'S' : 'N'; }
};

} // namespace cbalance

namespace cbalance::lapack {

// Rows and columns begin .. end - 1 are the only ones not yet triangular.
struct Active {
    Vertex begin, end;

    [[nodiscard]] Vertex size() const { return end - begin; }
};

template <class T>
struct Routines {
    using Real = RealOf<T>;

    // xGEBAL and xGEBAK. The drop-in library knows these calls, and passes them on to LAPACK.
    static Active balance(BalanceJob job, Dense<T> a, Span<Real> scale);
    static void unbalance(BalanceJob job, Active active, Span<const Real> scale, bool left,
                          Dense<T> v);
    // xGGBAL with JOB = 'P'.
    static Active permute_pencil(Dense<T> a, Dense<T> b, Span<Real> lscale, Span<Real> rscale);
    // a = a (to / from), without overflow on the way.
    static void rescale(Real from, Real to, Dense<T> a);

    // h = Q^H h Q in Hessenberg form, zeros included. q may have no columns.
    static void hessenberg(Arena &scratch, Dense<T> h, Active active, Dense<T> q);
    // The eigenvalues of h; z, if it has columns, is multiplied by the Schur vectors. With whole, h
    // becomes the Schur form. Returns LAPACK's INFO: how many leading eigenvalues were not found.
    static Vertex schur(Arena &scratch, Dense<T> h, Active active, bool whole, Span<ComplexOf<T>> w,
                        Dense<T> z);
    // v, the Schur vectors, becomes the right or left eigenvectors.
    static void eigenvectors(Arena &scratch, Dense<T> t, bool left, Dense<T> v);
    // Gives one vector, of one or two columns, the 2-norm 1 and a real largest component. It rounds
    // as xGEEV does, which matters to those who invert an ill-conditioned matrix of eigenvectors.
    static void standardise(Dense<T> v);
    // xTRSNA: the reciprocal condition numbers of the eigenvalues and of the right eigenvectors of
    // the Schur form t. One of the two may be empty.
    static void conditions(Arena &scratch, Dense<T> t, Span<Real> of_values, Span<Real> of_vectors);

    // c = a b, or a^H b.
    static void multiply(bool adjoint, Dense<const T> a, Dense<const T> b, Dense<T> c);
    // c += a b^T.
    static void add_outer_product(Dense<const T> a, Dense<const T> b, Dense<T> c);
};

} // namespace cbalance::lapack
