// Time and peak memory of the distributed code, on a grid that each rank generates its own rows of.
// Usage: bench_petsc [-entries 1e7] [-dimensions 2] [-scale] [-cbalance_...]
// Prints a row of the table that petsc.sh begins.
#include "support/random.hpp"

#include <cbalance_petsc.h>

#include <array>
#include <cmath>
#include <numbers>

#include <sys/resource.h>

namespace {

// Log-normal, and the same on any number of ranks.
double entry(PetscInt row, PetscInt col) {
    cbalance::Random random(cbalance::scramble(static_cast<std::uint64_t>(row)) +
                            static_cast<std::uint64_t>(col));
    const double radius = std::sqrt(-2 * std::log1p(-random.uniform()));
    return std::exp(radius * std::cos(2 * std::numbers::pi * random.uniform()));
}

PetscErrorCode make_grid(double entries, PetscInt dimensions, Mat *a) {
    const auto power = static_cast<double>(dimensions);
    const auto side =
        static_cast<PetscInt>(std::lround(std::pow(entries / (2 * power + 1), 1 / power) + 1));
    const auto n = static_cast<PetscInt>(std::lround(std::pow(side, power)));
    PetscInt first = 0, last = 0;
    PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n, n, 2 * dimensions + 1,
                           nullptr, dimensions, nullptr, a));
    PetscCall(MatGetOwnershipRange(*a, &first, &last));
    for (PetscInt i = first; i < last; ++i) {
        PetscCall(MatSetValue(*a, i, i, entry(i, i), INSERT_VALUES));
        for (PetscInt stride = 1; stride < n; stride *= side)
            for (const PetscInt way : {-1, 1})
                if (const PetscInt to = i / stride % side + way; to >= 0 && to < side)
                    PetscCall(MatSetValue(*a, i, i + way * stride, entry(i, i + way * stride),
                                          INSERT_VALUES));
    }
    PetscCall(MatAssemblyBegin(*a, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(*a, MAT_FINAL_ASSEMBLY);
}

// By PETSc's own routines. The matrix is scaled on the way, and its entries are positive.
PetscErrorCode worst_error(Mat a, Vec x, Vec y, bool scales, double *error) {
    Vec ones = nullptr;
    PetscCall(VecDuplicate(x, &ones));
    PetscCall(VecSet(ones, 1));
    if (!scales) {
        PetscCall(VecCopy(x, y));
        PetscCall(VecScale(x, -1));
    }
    PetscCall(VecExp(x));
    PetscCall(VecExp(y));
    PetscCall(MatDiagonalScale(a, x, y));
    if (!scales) {
        PetscCall(VecSet(x, 0));
        PetscCall(MatDiagonalSet(a, x, INSERT_VALUES));
    }
    PetscCall(MatMult(a, ones, x));
    PetscCall(MatMultTranspose(a, ones, y));
    if (scales) {
        PetscCall(VecShift(x, -1));
        PetscCall(VecShift(y, -1));
        PetscCall(VecPointwiseMaxAbs(x, x, y));
    } else {
        PetscCall(VecWAXPY(ones, 1, x, y));
        PetscCall(VecAXPY(x, -1, y));
        PetscCall(VecPointwiseDivide(x, x, ones));
    }
    PetscCall(VecNorm(x, NORM_INFINITY, error));
    return VecDestroy(&ones);
}

} // namespace

int main(int argc, char **argv) {
    PetscCall(PetscInitialize(&argc, &argv, nullptr, nullptr));
    double entries = 1e7, error = 0;
    PetscInt dimensions = 2;
    PetscBool scales = PETSC_FALSE, distributed = PETSC_FALSE;
    PetscCall(PetscOptionsGetReal(nullptr, nullptr, "-entries", &entries, nullptr));
    PetscCall(PetscOptionsGetInt(nullptr, nullptr, "-dimensions", &dimensions, nullptr));
    PetscCall(PetscOptionsGetBool(nullptr, nullptr, "-scale", &scales, nullptr));
    PetscCall(
        PetscOptionsGetBool(nullptr, nullptr, "-cbalance_distributed", &distributed, nullptr));
    Mat a = nullptr;
    Vec x = nullptr, y = nullptr;
    CBalance cb = nullptr;
    PetscCall(make_grid(entries, dimensions, &a));
    PetscCall(MatCreateVecs(a, &y, &x));
    PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
    const double start = MPI_Wtime();
    PetscCall(CBalanceCreate(PETSC_COMM_WORLD, &cb));
    PetscCall(CBalanceSetFromOptions(cb));
    PetscCall(scales ? CBalanceScale(cb, a, nullptr, nullptr, x, y) : CBalanceBalance(cb, a, x));
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    std::array most{MPI_Wtime() - start, static_cast<double>(usage.ru_maxrss) * 1024 / 1e6};
    PetscCallMPI(
        MPI_Allreduce(MPI_IN_PLACE, most.data(), 2, MPI_DOUBLE, MPI_MAX, PETSC_COMM_WORLD));
    double steps = 0, iterations = 0;
    int ranks = 0;
    PetscCall(CBalanceGet(cb, "newton_steps", &steps));
    PetscCall(CBalanceGet(cb, "linear_iterations", &iterations));
    PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &ranks));
    PetscCall(worst_error(a, x, y, scales == PETSC_TRUE, &error));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD,
                          "| %d-D grid, %s | %d%s | %.1f | %.0f | %.0f | %.0f | %.0e |\n",
                          static_cast<int>(dimensions), scales ? "scale" : "balance", ranks,
                          ranks == 1 && !distributed ? ", libcbalance" : "", most[0], most[1],
                          steps, iterations, error));
    PetscCall(CBalanceDestroy(&cb));
    PetscCall(VecDestroy(&x));
    PetscCall(VecDestroy(&y));
    PetscCall(MatDestroy(&a));
    PetscCall(PetscFinalize());
    return error <= 1e-8 ? 0 : 1;
}
