#include "ksp_solver.hpp"

#include <algorithm>

namespace cbalance::petsc {
namespace {

// The iterations for each digit that Jacobi's preconditioner may take, and an old multigrid one.
constexpr double jacobi_pace = 15, stale_pace = 6;
// Multigrid is tried again while no diagonal entry has moved by more than this against another.
constexpr double most_drift = 4;
// Keeps the coarsest matrix of a Laplacian from being singular.
constexpr double raised = 1 + 1e-13;

void create_cg(MPI_Comm comm, OwnedKSP &ksp, PCType type) {
    PC pc = nullptr;
    check(KSPCreate(comm, ksp.anew()));
    check(KSPSetType(ksp, KSPCG));

    check(KSPSetTolerances(ksp, 0, 0, 1e100, 200));
    check(KSPGetPC(ksp, &pc));
    check(PCSetType(pc, type));
}

bool has_type(PetscObject object, const char *type) {
    PetscBool same = PETSC_FALSE;
    check(PetscObjectTypeCompare(object, type, &same));
    return same == PETSC_TRUE;
}

// KSPReset would also drop the viewers that the options asked for. GAMG would keep the sizes of its levels.
PetscErrorCode drop_preconditioner(KSP ksp) {
    PC pc = nullptr;
    PetscBool gamg = PETSC_FALSE;
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PCReset(pc));
    PetscCall(PetscObjectTypeCompare(as_object(pc), PCGAMG, &gamg));
    return gamg == PETSC_TRUE ? PCMGSetLevels(pc, 1, nullptr) : static_cast<PetscErrorCode>(0);
}

// The forcing terms are meant for the natural norm, which CG gets in place of its default.
bool take_natural_norm(KSP ksp) {
    if (!has_type(as_object(ksp), KSPCG))
        return false;
    const char *prefix = nullptr;
    PetscBool chosen = PETSC_FALSE;
    KSPNormType norm = KSP_NORM_DEFAULT;
    check(KSPGetOptionsPrefix(ksp, &prefix));
    check(PetscOptionsHasName(nullptr, prefix, "-ksp_norm_type", &chosen));
    check(KSPGetNormType(ksp, &norm));
    if (chosen == PETSC_TRUE || norm != KSP_NORM_PRECONDITIONED)
        return false;
    check(KSPSetNormType(ksp, KSP_NORM_NATURAL));
    return true;
}

// The type that PETSc takes its functions as differs between its versions.
template <class Erased, class Function>
void set_operation(PetscErrorCode (*set)(Mat, MatOperation, Erased), Mat shell,
                   MatOperation operation, Function *function) {
    check(set(shell, operation, reinterpret_cast<Erased>(reinterpret_cast<void (*)()>(function))));
}

} // namespace

void create_default_ksp(MPI_Comm comm, OwnedKSP &ksp) {
#ifdef PETSC_HAVE_HYPRE
    create_cg(comm, ksp, PCHYPRE);
    // These have no routines of their own. They keep the coarse matrices sparse.
    PC pc = nullptr;
    Owned<PetscOptions, PetscOptionsDestroy> settings;
    check(KSPGetPC(ksp, &pc));
    check(PetscOptionsCreate(settings.anew()));
    check(PetscOptionsInsertString(
        settings, "-pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i "
                  "-pc_hypre_boomeramg_P_max 4"));
    check(PetscObjectSetOptions(as_object(pc), settings));
    check(PCSetFromOptions(pc));
    check(PetscObjectSetOptions(as_object(pc), nullptr));
#else
    create_cg(comm, ksp, PCGAMG);
#endif
}

// PETSc 3.22 fails to view a GAMG whose levels have no matrices. 3.18 can.
void view_idle_ksp(KSP ksp, PetscViewer viewer) {
#if PETSC_VERSION_GE(3, 19, 0)
    PC pc = nullptr;
    check(KSPGetPC(ksp, &pc));
    if (has_type(as_object(pc), PCGAMG)) {
        KSPType type = nullptr;
        check(KSPGetType(ksp, &type));
        check(PetscViewerASCIIPrintf(
            viewer, "KSP %s with PC gamg, whose levels its ksp_view option shows\n", type));
        return;
    }
#endif
    check(KSPView(ksp, viewer));
}

KspSolver::KspSolver(Context &context, const Halo &halo, KSP ksp, bool diagonal_first)
    : context_(context), halo_(halo), ksp_(ksp), ghosted_(static_cast<std::size_t>(halo.all)) {
    check(MatCreateShell(halo.comm, halo.own, halo.own, PETSC_DETERMINE, PETSC_DETERMINE, this,
                         shell_.anew()));
    set_operation(MatShellSetOperation, shell_, MATOP_MULT, multiply);
    set_operation(MatShellSetOperation, shell_, MATOP_MULT_TRANSPOSE, multiply);
    set_operation(MatShellSetOperation, shell_, MATOP_GET_DIAGONAL, get_diagonal);
    check(MatCreateVecs(shell_, x_.anew(), b_.anew()));
    check(VecDuplicate(b_, residual_.anew()));
    if (diagonal_first) {
        create_cg(halo.comm, jacobi_, PCJACOBI);
        check(KSPSetNormType(jacobi_, KSP_NORM_NATURAL));
    }
    natural_norm_ = take_natural_norm(ksp);
    check(KSPGetAndClearConvergenceTest(ksp, &their_test_.function, &their_test_.context,
                                        &their_test_.destroy));
}

KspSolver::~KspSolver() {
    (void)KSPSetConvergenceTest(ksp_, their_test_.function, their_test_.context,
                                their_test_.destroy);
    if (natural_norm_)
        (void)KSPSetNormType(ksp_, KSP_NORM_DEFAULT);
    (void)drop_preconditioner(ksp_);
}

// A vertex without edges gets a row of the identity.
double KspSolver::diagonal(Vertex v) const {
    const double sum = matrix_.degree[v] + matrix_.ground[v];
    return sum > 0 ? sum : 1;
}

PetscErrorCode KspSolver::multiply(Mat shell, Vec x, Vec y) {
    return barrier("MatMult_CBalance", [&] {
        KspSolver *self = nullptr;
        check(MatShellGetContext(shell, &self));
        const Vector ghosted = span(self->ghosted_);
        read_vec(x, ghosted.slice(0, self->halo_.own));
        self->halo_.share(ghosted);
        const double spread = extent_of(ghosted).width();
        double *product = nullptr;
        check(VecGetArrayWrite(y, &product));
        self->context_.team.each(self->matrix_.edges.loop(), [&](Range range) {
            kernels().multiply(self->matrix_, ghosted.data(), spread, range, product);
        });
        check(VecRestoreArrayWrite(y, &product));
    });
}

PetscErrorCode KspSolver::get_diagonal(Mat shell, Vec diagonal) {
    return barrier("MatGetDiagonal_CBalance", [&] {
        KspSolver *self = nullptr;
        check(MatShellGetContext(shell, &self));
        const Vector values = span(self->ghosted_).slice(0, self->halo_.own);
        for (Vertex v = 0; v < values.size(); ++v)
            values[v] = self->diagonal(v);
        write_vec(values, diagonal);
    });
}

bool KspSolver::rows_are_solved(KSP ksp) {
    Vec residual = nullptr;
    check(KSPBuildResidual(ksp, nullptr, residual_, &residual));
    const Vector values = span(ghosted_).slice(0, halo_.own);
    read_vec(residual, values);
    bool open = false;
    for (Vertex v = 0; v < values.size(); ++v)
        open |= !(std::abs(values[v]) <= accuracy_.row * diagonal(v));
    return !halo_.any(open);
}

PetscErrorCode KspSolver::test(KSP ksp, PetscInt iteration, PetscReal norm,
                               KSPConvergedReason *reason, void *solver) {
    return barrier("KSPConverged_CBalance", [&] {
        KspSolver &self = *static_cast<KspSolver *>(solver);
        double rtol = 0, atol = 0;
        check(KSPGetTolerances(ksp, &rtol, &atol, nullptr, nullptr));
        self.first_norm_ = iteration == 0 ? norm : self.first_norm_;
        KSPNormType kind = KSP_NORM_DEFAULT;
        check(KSPGetNormType(ksp, &kind));
        const bool measured = kind != KSP_NORM_NONE;
        *reason = KSP_CONVERGED_ITERATING;
        if (!std::isfinite(norm))
            *reason = KSP_DIVERGED_NANORINF;
        else if (measured && norm <= atol)
            *reason = KSP_CONVERGED_ATOL;
        else if (measured && rtol > 0
                     ? norm <= rtol * self.first_norm_
                     : iteration > 0 && norm <= self.accuracy_.reduction * self.first_norm_ &&
                           self.rows_are_solved(ksp))
            *reason = KSP_CONVERGED_RTOL;
        else if (static_cast<double>(iteration) >= self.most_iterations_)
            *reason = KSP_DIVERGED_ITS;
    });
}

bool KspSolver::run(KSP ksp, double most_iterations) {
    most_iterations_ = most_iterations;
    check(KSPSetConvergenceTest(ksp, test, this, nullptr));
    check(KSPSolve(ksp, b_, x_));
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscInt iterations = 0;
    check(KSPGetConvergedReason(ksp, &reason));
    check(KSPGetIterationNumber(ksp, &iterations));
    context_.statistics.linear_iterations += iterations;
    return reason > 0;
}

// Being cut short is no error, whatever the user has asked of the KSP.
bool KspSolver::run_with_old_preconditioner() {
    PetscBool strict = PETSC_FALSE;
    check(KSPGetErrorIfNotConverged(ksp_, &strict));
    check(KSPSetErrorIfNotConverged(ksp_, PETSC_FALSE));
    const bool solved = run(ksp_, stale_pace * (1 + accuracy_.digits()));
    check(KSPSetErrorIfNotConverged(ksp_, strict));
    return solved;
}

// A direct solver has no iterations to mend an old factor with.
bool KspSolver::preconditioner_fits() const {
    if (assembled_ == nullptr || has_type(as_object(ksp_), KSPPREONLY))
        return false;
    Extent drift;
    for (Vertex v = 0; v < halo_.own; ++v)
        if (matrix_.degree[v] > 0)
            drift.add(diagonal(v) / span(assembled_diagonal_)[v]);
    drift = halo_.merge(drift);
    return drift.high <= most_drift * drift.low;
}

void KspSolver::assemble() {
    check(drop_preconditioner(ksp_));
    const Adjacency edges = matrix_.edges;
    const std::vector<PetscInt> numbers = halo_.numbers();
    std::vector<PetscInt> own, foreign, cols;
    for (Vertex v = 0; v < edges.size; ++v) {
        const auto far = static_cast<PetscInt>(
            std::count_if(edges.neighbor + edges.first(v), edges.neighbor + edges.last(v),
                          [&](Vertex u) { return u >= edges.size; }));
        own.push_back(
            std::min(static_cast<PetscInt>(edges.last(v) - edges.first(v)) - far + 1, halo_.own));
        foreign.push_back(std::min(far, halo_.all - halo_.own));
    }
    check(MatCreateAIJ(halo_.comm, halo_.own, halo_.own, PETSC_DETERMINE, PETSC_DETERMINE, 0,
                       own.data(), 0, foreign.data(), assembled_.anew()));
    check(MatSetOption(assembled_, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
    assembled_diagonal_.resize(static_cast<std::size_t>(edges.size));
    std::vector<double> values;
    for (Vertex v = 0; v < edges.size; ++v) {
        cols = {span(numbers)[v]};
        values = {raised * (span(assembled_diagonal_)[v] = diagonal(v))};
        for (Offset k = edges.first(v); k < edges.last(v); ++k) {
            cols.push_back(span(numbers)[edges.neighbor[k]]);
            values.push_back(-matrix_.weight[k]);
        }
        check(MatSetValues(assembled_, 1, cols.data(), static_cast<PetscInt>(cols.size()),
                           cols.data(), values.data(), ADD_VALUES));
    }
    check(MatAssemblyBegin(assembled_, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(assembled_, MAT_FINAL_ASSEMBLY));
    check(MatSetOption(assembled_, MAT_SPD, PETSC_TRUE));
    check(KSPSetOperators(ksp_, shell_, assembled_));
    ++context_.statistics.chain_builds;
}

bool KspSolver::solve(const SddMatrix &matrix, ConstVector b, Vector x,
                      const SolveAccuracy &accuracy) {
    matrix_ = matrix;
    accuracy_ = accuracy;
    write_vec(b, b_);
    bool solved = false;
    if (jacobi_ != nullptr) {
        check(KSPReset(jacobi_));
        check(KSPSetOperators(jacobi_, shell_, shell_));
        solved = run(jacobi_, jacobi_pace * accuracy.digits());
        if (!solved)
            jacobi_.anew();
    }
    solved = solved || (preconditioner_fits() && run_with_old_preconditioner());
    if (!solved) {
        assemble();
        solved = run(ksp_, infinity);
    }
    read_vec(x_, x);
    // After a breakdown there is no step, and Newton's method falls back on sweeps.
    if (halo_.any(!(largest_magnitude(x.data(), x.size()) < infinity)))
        x.fill(0);
    return solved;
}

} // namespace cbalance::petsc
