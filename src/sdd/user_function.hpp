// The caller's function behind its callback, with every answer checked.
#pragma once

#include "laplacian/sdd_system.hpp"

namespace cbalance {

struct FunctionCallback {
    int (*function)(void *user, const double *x, double *f, double *gradient, double *hessian);
    void *user;
    int position; // of the argument that a bad answer is blamed on
};

// Thrown when the callback asks to stop.
struct CancelledByFunction {};

class UserFunction {
  public:
    UserFunction(Arena &arena, const SddPattern &pattern, const FunctionCallback &callback);

    // Sets value and gradient. False if they are not finite, as they may be after too long a step.
    bool probe(ConstVector x);
    // Sets the Hessian too, and throws BadArgument unless all is well.
    void evaluate(ConstVector x, Offset step);
    // Throws BadArgument for the last answer that was not finite.
    [[noreturn]] void blame(Offset step) const;

    double value = 0;
    Buffer<double> gradient;
    SddSystem hessian;

  private:
    bool call(ConstVector x, double *hessian_values);

    const SddPattern &pattern_;
    FunctionCallback callback_;
    Buffer<double> entries_;
    Message fault_;
};

} // namespace cbalance
