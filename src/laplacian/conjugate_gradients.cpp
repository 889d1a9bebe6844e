#include "laplacian/conjugate_gradients.hpp"

#include <cmath>

namespace cbalance {

ConjugateGradients::ConjugateGradients(Context &context, Vertex size)
    : context_(context), residual_(context.scratch, size), direction_(context.scratch, size),
      work_(context.scratch, size) {}

void ConjugateGradients::start(const SddMatrix &matrix, ConstVector b, Vector x,
                               const SolveAccuracy &accuracy) {
    matrix_ = matrix;
    b_ = b;
    x_ = x;
    accuracy_ = accuracy;
    x.fill(0);
    moved_ = false;
    residual_.copy_from(b);
}

double ConjugateGradients::dot(ConstVector a, ConstVector b) const {
    return context_.team.sum({matrix_.edges.size},
                             [&](Range range) { return kernels().dot(a.data(), b.data(), range); });
}

// direction = work + beta direction. Returns its spread.
double ConjugateGradients::turn(double beta) {
    const auto part = [&](Range range) {
        return kernels().turn(work_.data(), beta, range, direction_.data());
    };
    return context_.team.reduce({matrix_.edges.size}, part, merge).width();
}

// Steps along the direction, whose product with the matrix is in work. Returns the worst row.
double ConjugateGradients::advance(double alpha) {
    return context_.team.max({matrix_.edges.size}, [&](Range range) {
        return kernels().advance(matrix_, alpha, direction_.data(), work_.data(), range, x_.data(),
                                 residual_.data());
    });
}

bool ConjugateGradients::iterate(Preconditioner preconditioner, Offset most_iterations) {
    preconditioner(b_, work_);
    double energy = dot(b_, work_);
    const double goal = energy * accuracy_.reduction * accuracy_.reduction;
    if (moved_) {
        preconditioner(residual_, work_);
        energy = dot(residual_, work_);
    }
    direction_.fill(0);
    double beta = 0;
    for (Offset iteration = 0; iteration < most_iterations; ++iteration) {
        const double spread = turn(beta);
        const double curvature = context_.team.sum(matrix_.edges.loop(), [&](Range range) {
            return kernels().multiply(matrix_, direction_.data(), spread, range, work_.data());
        });
        const double alpha = energy / curvature;
        if (!(alpha > 0 && alpha < infinity))
            return energy == 0;
        const double worst_row = advance(alpha);
        moved_ = true;
        ++context_.statistics.linear_iterations;
        context_.monitor.poll(matrix_.edges.slots());
        preconditioner(residual_, work_);
        const double previous = std::exchange(energy, dot(residual_, work_));
        if (energy <= goal && worst_row <= accuracy_.row)
            return true;
        beta = energy / previous;
    }
    return false;
}

} // namespace cbalance
