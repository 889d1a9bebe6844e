// The Newton systems of a distributed problem, solved by KSP.
#pragma once

#include "halo.hpp"

#include <petscksp.h>

namespace cbalance::petsc {

using OwnedKSP = Owned<KSP, KSPDestroy>;

// Conjugate gradients with algebraic multigrid, and no tolerance of their own.
void create_default_ksp(MPI_Comm comm, OwnedKSP &ksp);

// KSPView, for a KSP whose preconditioner a KspSolver may have dropped.
void view_idle_ksp(KSP ksp, PetscViewer viewer);

// The operator is the core's compensated product. The assembled matrix, whose diagonal has lost the
// lightest edges to rounding, serves the preconditioner alone.
class KspSolver final : public LinearSolver {
  public:
    // ksp is borrowed. It is left with its own settings, and without a preconditioner.
    KspSolver(Context &context, const Halo &halo, KSP ksp, bool diagonal_first);
    ~KspSolver();

    bool solve(const SddMatrix &matrix, ConstVector b, Vector x,
               const SolveAccuracy &accuracy) override;

  private:
    struct Test {
        PetscErrorCode (*function)(KSP, PetscInt, PetscReal, KSPConvergedReason *, void *);
        void *context;
#if PETSC_VERSION_GE(3, 24, 0)
        PetscCtxDestroyFn *destroy;
#else
        PetscErrorCode (*destroy)(void *);
#endif
    };

    static PetscErrorCode multiply(Mat shell, Vec x, Vec y);
    static PetscErrorCode get_diagonal(Mat shell, Vec diagonal);
    static PetscErrorCode test(KSP ksp, PetscInt iteration, PetscReal norm,
                               KSPConvergedReason *reason, void *solver);
    [[nodiscard]] double diagonal(Vertex v) const;
    bool rows_are_solved(KSP ksp);
    bool run(KSP ksp, double most_iterations);
    bool run_with_old_preconditioner();
    [[nodiscard]] bool preconditioner_fits() const;
    void assemble();

    Context &context_;
    const Halo &halo_;
    KSP ksp_;
    Test their_test_{};
    bool natural_norm_ = false;
    OwnedKSP jacobi_; // null once it has proved slow
    OwnedMat shell_, assembled_;
    OwnedVec b_, x_, residual_;
    std::vector<double> ghosted_, assembled_diagonal_;
    SddMatrix matrix_{};
    SolveAccuracy accuracy_{};
    double first_norm_ = 0, most_iterations_ = 0;
};

} // namespace cbalance::petsc
