// On one rank, libcbalance works on the Mat's own arrays.
#include "core.hpp"
#include "task.hpp"

namespace cbalance::petsc {
namespace {

struct Listener {
    CBalance cb;
    PetscErrorCode error;
};

int on_progress(void *user, const char *phase, std::int64_t step, double residual) {
    Listener &listener = *static_cast<Listener *>(user);
    if (listener.cb->is_new_step(phase, step))
        listener.error = listener.cb->notify(phase, step, residual);
    return listener.error != 0 ? 1 : 0;
}

} // namespace

void solve_by_core(CBalance cb, Task &task) {
    const LocalRows rows(task.matrix);
    const Block &a = rows.own;
    cbalance_handle *h = cb->handle.get();
    Listener listener{cb, static_cast<PetscErrorCode>(0)};
    double *targets = task.demand.data(), *factors = task.factors.data();
    for (double &target : task.demand)
        target = std::abs(target);
    cbalance_set_progress(h, on_progress, &listener);
    const int status =
        task.scales ? core::scale(h, a.rows, a.cols, a.start, a.index, a.value, targets,
                                  targets + a.rows, factors, factors + a.rows, nullptr, 0)
                    : core::balance(h, a.rows, a.start, a.index, a.value, factors, nullptr, 0);
    cb->last.by_core = true;
    cb->last.message.append("%s", cbalance_message(h));
    cbalance_set_progress(h, nullptr, nullptr);
    if (listener.error != 0)
        raise_on(cb->comm, listener.error, "the monitor failed");
    if (status < 0 || status == CBALANCE_OUT_OF_MEMORY)
        raise_on(cb->comm, status < 0 ? PETSC_ERR_LIB : PETSC_ERR_MEM, "%s",
                 cb->last.message.text());
    cb->last.reason = status == CBALANCE_OK           ? CBALANCE_CONVERGED_TOL
                      : status == CBALANCE_INFEASIBLE ? CBALANCE_DIVERGED_INFEASIBLE
                                                      : CBALANCE_DIVERGED_TOL;
}

} // namespace cbalance::petsc
