// The LAPACK and BLAS routines that the eigenvalue code calls, by one name for all precisions. None
// of them calls xGEBAL or xGEEV, so the drop-in library cannot be reached from here.
#pragma once

#include "eigen/dense.hpp"

namespace cbalance::lapack {

// Rows and columns range.begin .. range.end - 1 are the only ones not yet triangular.
struct Active {
    Vertex begin, end;
};

template <class T>
struct Routines {
    // h = Q^H h Q in Hessenberg form, zeros included. q may have no columns.
    static void hessenberg(Arena &scratch, Dense<T> h, Active active, Dense<T> q);
    // The eigenvalues of h and its Schur form; z, if it has columns, is multiplied by the
    // Schur vectors. Returns LAPACK's INFO: how many leading eigenvalues were not found.
    static Vertex schur(Arena &scratch, Dense<T> h, Active active, Span<ComplexOf<T>> w,
                        Dense<T> z);
    // v, the Schur vectors, becomes the right or left eigenvectors.
    static void eigenvectors(Arena &scratch, Dense<T> t, bool left, Dense<T> v);
    // c = a b, or a^H b.
    static void multiply(bool adjoint, Dense<const T> a, Dense<const T> b, Dense<T> c);

    // y += alpha x, and x^H y.
    static void add_multiple(T alpha, Span<const T> x, Span<T> y);
    static T dot(Span<const T> x, Span<const T> y);

    // A rotation that takes (f, g) to (r, 0), and its application: (x, y) = (c x + s y, c y - conj(s) x).
    struct Rotation {
        RealOf<T> c;
        T s;
    };
    static Rotation rotation(T f, T g);
    static void rotate(Rotation rotation, Span<T> x, Span<T> y);
};

// LU factorisation with partial pivoting; false if a is singular. Then b = a^-1 b, or a^-H b.
bool factor(Dense<std::complex<double>> a, Span<int> pivots);
void solve(Dense<const std::complex<double>> lu, Span<const int> pivots, bool adjoint,
           Dense<std::complex<double>> b);

} // namespace cbalance::lapack
