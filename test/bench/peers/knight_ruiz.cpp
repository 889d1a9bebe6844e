// P. A. Knight and D. Ruiz, "A fast algorithm for matrix balancing", IMA J. Numer. Anal. 33 (2013).
// An inexact Newton method for sums(x) = target. Each step multiplies x by a vector that conjugate
// gradients find, from all ones, and that must stay inside a box. The constants are the paper's.
#include "bench/peers/baselines.hpp"
#include "bench/peers/rows.hpp"

namespace cbalance::testing {
namespace {

constexpr double least_multiplier = 0.1, most_multiplier = 3;
constexpr double most_forcing = 0.1, forcing_gain = 0.9;

// For B = X A X, the sums are B 1 and their Jacobian is diag(sums) + B. For an unsymmetric matrix
// the unknowns are the column factors, with the rows of B fitted exactly, and the Jacobian is
// diag(sums) - B^T B. That takes about half the products of the form [0 A; A^T 0], each in one pass.
struct Iteration {
    explicit Iteration(const Problem &problem)
        : a(problem.a), symmetric(problem.task == Task::symmetric), target(problem.column_target()),
          size(a.col_count()), row_factors(symmetric ? 0 : a.row_count()) {}

    const Matrix &a;
    bool symmetric;
    double target;
    size_t size;
    Vector row_factors, x = Vector(size, 1), sums = x, inverse_sums = x, multiplier = x;
    Vector residual = x, direction = x, scaled_direction = x, product = x;
    double square = 0;          // |residual|^2, before the inner iteration
    double weighted_square = 0; // residual^T diag(sums)^-1 residual
};

// Sets the sums and the residual for x, and returns the worst error.
FOR_EACH_CPU double evaluate(Iteration &it) {
    if (it.symmetric)
        symmetric_product(it.a, it.x, it.sums);
    else
        fused_products(it.a, it.x, it.sums,
                       [&](size_t i, double sum) { return it.row_factors[i] = 1 / sum; });
    double square = 0, weighted = 0, worst = 0;
    const double target = it.target;
#pragma omp simd reduction(+ : square, weighted) reduction(max : worst)
    for (size_t i = 0; i < it.size; ++i) {
        const double sum = it.sums[i] * it.x[i], gap = target - sum, inverse = 1 / sum;
        it.sums[i] = sum;
        it.inverse_sums[i] = inverse;
        it.residual[i] = gap;
        square += gap * gap;
        weighted += gap * gap * inverse;
        worst = std::abs(gap) > worst ? std::abs(gap) : worst;
    }
    it.square = square;
    it.weighted_square = weighted;
    return std::isfinite(weighted) ? worst / target : HUGE_VAL;
}

// Takes the next direction, multiplies it by the Jacobian, and returns the curvature along it.
FOR_EACH_CPU double turn(Iteration &it, double memory) {
#pragma omp simd
    for (size_t i = 0; i < it.size; ++i) {
        const double direction = it.residual[i] * it.inverse_sums[i] + memory * it.direction[i];
        it.direction[i] = direction;
        it.scaled_direction[i] = it.x[i] * direction;
    }
    if (it.symmetric)
        symmetric_product(it.a, it.scaled_direction, it.product);
    else
        fused_products(it.a, it.scaled_direction, it.product, [&](size_t i, double sum) {
            return -sum * it.row_factors[i] * it.row_factors[i];
        });
    double curvature = 0;
#pragma omp simd reduction(+ : curvature)
    for (size_t i = 0; i < it.size; ++i) {
        const double product = it.x[i] * it.product[i] + it.sums[i] * it.direction[i];
        it.product[i] = product;
        curvature += product * it.direction[i];
    }
    return curvature;
}

// Moves along the direction, and tells whether the multiplier is still inside the box.
FOR_EACH_CPU bool advance(Iteration &it, double length) {
    double weighted = 0, least = 1, most = 1;
#pragma omp simd reduction(+ : weighted) reduction(min : least) reduction(max : most)
    for (size_t i = 0; i < it.size; ++i) {
        const double multiplier = it.multiplier[i] + length * it.direction[i];
        const double residual = it.residual[i] - length * it.product[i];
        it.multiplier[i] = multiplier;
        it.residual[i] = residual;
        weighted += residual * residual * it.inverse_sums[i];
        least = multiplier < least ? multiplier : least;
        most = multiplier > most ? multiplier : most;
    }
    it.weighted_square = weighted;
    return least > least_multiplier && most < most_multiplier;
}

// Goes back along the direction to the edge of the box.
FOR_EACH_CPU void retreat(Iteration &it) {
    double length = 0;
    for (size_t i = 0; i < it.size; ++i) {
        const double inside = std::clamp(it.multiplier[i], least_multiplier, most_multiplier);
        if (inside != it.multiplier[i])
            length = std::max(length, (it.multiplier[i] - inside) / it.direction[i]);
    }
    for (size_t i = 0; i < it.size; ++i)
        it.multiplier[i] = std::max(it.multiplier[i] - length * it.direction[i], least_multiplier);
}

void newton_step(Iteration &it, double forcing, Watch &watch) {
    std::ranges::fill(it.multiplier, 1);
    const double goal = forcing * forcing * it.square / it.target;
    double memory = 0;
    do {
        const double before = it.weighted_square, curvature = turn(it, memory);
        watch.count_pass();
        if (!(curvature > 0))
            break;
        if (!advance(it, before / curvature)) {
            retreat(it);
            break;
        }
        memory = it.weighted_square / before;
    } while (it.weighted_square > goal);
    for (size_t i = 0; i < it.size; ++i)
        it.x[i] *= it.multiplier[i];
}

} // namespace

Factors knight_ruiz(const Problem &problem, Watch &watch) {
    Iteration it(problem);
    double forcing = most_forcing, error = evaluate(it);
    while (watch.proceed(error)) {
        const double before = it.square;
        newton_step(it, forcing, watch);
        error = evaluate(it);
        // Eisenstat and Walker's rule. Its floor spares a last solve that is needlessly exact.
        forcing = std::max(std::min(forcing_gain * it.square / before, most_forcing),
                           0.5 * watch.tolerance() / error);
    }
    const Vector logy = logarithms(it.x);
    return {it.symmetric ? logy : logarithms(it.row_factors), logy};
}

} // namespace cbalance::testing
