// The life of a CBalance, and what it tells of the last call.
#include "context.hpp"

using namespace cbalance;
using namespace cbalance::petsc;

namespace {

const char *name_of(CBalanceConvergedReason reason) {
    constexpr std::array names{"DIVERGED_REDUCIBLE", "DIVERGED_INFEASIBLE", "DIVERGED_TOL",
                               "CONVERGED_ITERATING", "CONVERGED_TOL"};
    return names[static_cast<std::size_t>(reason - CBALANCE_DIVERGED_REDUCIBLE)];
}

double number(CBalance cb, const char *name) {
    double value = 0;
    if (cbalance_get(cb->handle.get(), name, &value) != CBALANCE_OK)
        raise_on(PETSC_COMM_SELF, PETSC_ERR_ARG_UNKNOWN_TYPE,
                 "there is no option or statistic '%s'", name);
    return cb->last.by_core ? value : get_number(cb->options(), cb->last.statistics, name);
}

void print_reason(CBalance cb, PetscViewer viewer) {
    const char *message = cb->last.message.text();
    check(PetscViewerASCIIPrintf(
        viewer, "%scbalance: %s, residual %g after %d Newton steps%s%s\n", cb->prefix.c_str(),
        name_of(cb->last.reason), number(cb, "residual"),
        static_cast<int>(number(cb, "newton_steps")), *message != 0 ? ": " : "", message));
}

PetscViewer standard_output(MPI_Comm comm) {
    PetscViewer viewer = nullptr;
    check(PetscViewerASCIIGetStdout(comm, &viewer));
    return viewer;
}

} // namespace

CBalanceContext::CBalanceContext(MPI_Comm given) {
    cbalance_handle *made = nullptr;
    if (cbalance_create(&made) != CBALANCE_OK)
        throw OutOfMemory{0};
    handle.reset(made);
    // The ranks fill the cores already.
    cbalance_set(made, "threads", 1);
    check(PetscCommDuplicate(given, &comm, nullptr));
}

CBalanceContext::~CBalanceContext() {
    (void)PetscCommDestroy(&comm);
}

Options CBalanceContext::options() const {
    Options copy = default_options();
    for (int index = 0; const char *name = option_name(index); ++index)
        if (double value = 0; cbalance_get(handle.get(), name, &value) == CBALANCE_OK)
            set_option(copy, name, value);
    return copy;
}

KSP CBalanceContext::ksp() {
    if (own_ksp == nullptr) {
        create_default_ksp(comm, own_ksp);
        check(KSPSetOptionsPrefix(own_ksp, (prefix + "cbalance_").c_str()));
    }
    return own_ksp;
}

KSP CBalanceContext::ksp_for(PetscInt rows) {
    const PetscInt before = std::exchange(ksp_rows, rows);
    if (MpiRanks(comm).any(before >= 0 && before != rows)) {
        check(KSPReset(ksp()));
        // That has dropped the viewers.
        if (read_options)
            check(KSPSetFromOptions(ksp()));
    }
    return ksp();
}

PetscErrorCode CBalanceContext::notify(const char *phase, Offset step, double residual) {
    last.phase = phase;
    last.step = step;
    const auto count = static_cast<PetscInt>(step);
    if (prints_steps && residual < infinity)
        PetscCall(PetscPrintf(comm, "%3" PetscInt_FMT " %scbalance %s residual %14.12e\n", count,
                              prefix.c_str(), phase, residual));
    return monitor != nullptr ? monitor(this, phase, count, residual, monitor_context)
                              : static_cast<PetscErrorCode>(0);
}

void CBalanceContext::conclude() {
    if (prints_view)
        check(CBalanceView(this, nullptr));
    else if (prints_reason)
        print_reason(this, standard_output(comm));
    if (last.reason < 0 && error_if_not_converged)
        raise_on(comm, PETSC_ERR_NOT_CONVERGED, "%s", last.message.text());
}

PetscErrorCode CBalanceCreate(MPI_Comm comm, CBalance *cb) {
    return barrier(__func__, [&] {
        *require(cb, "cb") = nullptr;
        *cb = new CBalanceContext(comm);
    });
}

PetscErrorCode CBalanceDestroy(CBalance *cb) {
    return barrier(__func__, [&] { delete std::exchange(*require(cb, "cb"), nullptr); });
}

PetscErrorCode CBalanceGetConvergedReason(CBalance cb, CBalanceConvergedReason *reason) {
    return barrier(__func__, [&] { *require(reason, "reason") = require(cb, "cb")->last.reason; });
}

PetscErrorCode CBalanceGetMessage(CBalance cb, const char **message) {
    return barrier(__func__,
                   [&] { *require(message, "message") = require(cb, "cb")->last.message.text(); });
}

PetscErrorCode CBalanceGet(CBalance cb, const char *name, PetscReal *value) {
    return barrier(__func__, [&] {
        *require(value, "value") = number(require(cb, "cb"), require(name, "name"));
    });
}

PetscErrorCode CBalanceView(CBalance cb, PetscViewer viewer) {
    return barrier(__func__, [&] {
        const Options options = require(cb, "cb")->options();
        viewer = viewer != nullptr ? viewer : standard_output(cb->comm);
        int ranks = 0;
        check_mpi(MPI_Comm_size(cb->comm, &ranks));
        const bool shared = ranks > 1 || cb->distributed;
        check(PetscViewerASCIIPrintf(viewer, "CBalance %s: %d MPI process%s, %s\n",
                                     cbalance_version(), ranks, ranks > 1 ? "es" : "",
                                     shared ? "distributed Newton" : "libcbalance"));
        check(PetscViewerASCIIPushTab(viewer));
        check(PetscViewerASCIIPrintf(viewer, "tol=%g, norm=%g\n", options.tol, options.norm));
        if (cb->last.reason != CBALANCE_CONVERGED_ITERATING)
            print_reason(cb, viewer);
        if (shared)
            view_idle_ksp(cb->ksp(), viewer);
        check(PetscViewerASCIIPopTab(viewer));
    });
}
