// Cheap looks at what a scaling does to a sparse eigenproblem, where a solve would cost too much. They
// sample the spectrum at a few shifts, and so are a heuristic.
#pragma once

#include "eigen/resolvent.hpp"

#include <array>

namespace cbalance {

// Which eigenvectors matter.
struct Sides {
    bool right = false, left = false;
};

class Probes {
  public:
    static constexpr std::size_t shift_count = 5;

    // All in bits.
    struct Reading {
        // |(B - shift I)^-1 Z| / |Z| for random Z, times the radius of the spectrum. Near an eigenvalue
        // it grows with that eigenvalue's condition number.
        std::array<double, shift_count> sensitivity;
        // How much the residual of an eigenvector near a shift grows on its way back to A, at worst.
        double growth;
    };

    // The shifts come from Arnoldi steps on the matrix as scaled by best.
    Probes(Context &context, const ComplexCsc &a, ConstExponents best, Resolvent &resolvent);

    Reading read(ConstExponents e, Sides sides);

  private:
    void scale(ConstExponents e);
    Buffer<Complex> ritz_values();
    void choose_shifts();
    double residual_growth(ConstExponents e, bool left);

    Context &context_;
    const ComplexCsc &a_;
    Resolvent &resolvent_;
    Offset unit_, top_of_input_; // exponents of the largest entries: as best scaled, and as given
    Buffer<Complex> values_;
    OwnedDense<Complex> random_, solution_;
    std::array<Complex, shift_count> shifts_;
    double radius_ = 1;
};

} // namespace cbalance
