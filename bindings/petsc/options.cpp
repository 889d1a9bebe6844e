// The settings of a CBalance, from the program and from the options database.
#include "context.hpp"

#include <algorithm>
#include <string_view>

using namespace cbalance;
using namespace cbalance::petsc;

namespace {

// The core's other options are about arrays, or about routines that have no twin here.
constexpr std::array switches{"abs", "skip_empty", "rescale_cols", "warm_start"};
constexpr std::array valued{"tol",    "norm",   "max_steps", "max_seconds", "threads",
                            "method", "solver", "seed",      "row_penalty", "col_penalty"};

template <class Value>
void set(CBalance cb, const char *option, Value value,
         int (*setter)(cbalance_handle *, const char *, Value)) {
    const std::string_view name = require(option, "option");
    cbalance_handle *handle = require(cb, "cb")->handle.get();
    if (std::ranges::count(switches, name) + std::ranges::count(valued, name) == 0)
        raise_on(cb->comm, PETSC_ERR_ARG_UNKNOWN_TYPE, "there is no option '%s'", option);
    if (setter(handle, option, value) != CBALANCE_OK)
        raise_on(cb->comm, PETSC_ERR_ARG_OUTOFRANGE, "%s", cbalance_message(handle));
}

PetscErrorCode read_flag(auto PetscOptionsObject, const char *name, const char *help, bool &flag) {
    PetscBool value = flag ? PETSC_TRUE : PETSC_FALSE;
    PetscCall(PetscOptionsBool(name, help, "CBalanceSetFromOptions", value, &value, nullptr));
    flag = value == PETSC_TRUE;
    return static_cast<PetscErrorCode>(0);
}

// PETSc's macros need the name PetscOptionsObject.
void read_options(auto PetscOptionsObject, CBalance cb) {
    for (const char *name : switches) {
        double value = 0;
        check(CBalanceGet(cb, name, &value));
        bool flag = value != 0;
        check(read_flag(PetscOptionsObject, (std::string("-cbalance_") + name).c_str(),
                        cbalance_describe(name), flag));
        set(cb, name, flag ? 1.0 : 0.0, cbalance_set);
    }
    for (const char *name : valued) {
        double value = 0;
        check(CBalanceGet(cb, name, &value));
        std::array<char, 64> now{}, given{};
        const char *word = now.data();
        if (cbalance_get_string(cb->handle.get(), name, &word) != CBALANCE_OK)
            std::snprintf(now.data(), now.size(), "%g", value), word = now.data();
        PetscBool found = PETSC_FALSE;
        check(PetscOptionsString((std::string("-cbalance_") + name).c_str(),
                                 cbalance_describe(name), "CBalanceSet", word, given.data(),
                                 given.size(), &found));
        if (found == PETSC_TRUE)
            set<const char *>(cb, name, given.data(), cbalance_set_string);
    }
    const auto flag = [&](const char *name, const char *help, bool &value) {
        check(read_flag(PetscOptionsObject, name, help, value));
    };
    flag("-cbalance_distributed", "run the distributed code on one rank too", cb->distributed);
    flag("-cbalance_diagonal_first", "try Jacobi's preconditioner before the KSP's own",
         cb->diagonal_first);
    flag("-cbalance_error_if_not_converged", "raise an error if tol is not met",
         cb->error_if_not_converged);
    flag("-cbalance_monitor", "print the residual after each step", cb->prints_steps);
    flag("-cbalance_converged_reason", "print how each call ended", cb->prints_reason);
    flag("-cbalance_view", "print the settings after each call", cb->prints_view);
}

} // namespace

PetscErrorCode CBalanceSetFromOptions(CBalance cb) {
    PetscCall(barrier(__func__, [&] { require(cb, "cb"); }));
    PetscOptionsBegin(cb->comm, cb->prefix.empty() ? nullptr : cb->prefix.c_str(),
                      "cbalance options", "CBalance");
    const PetscErrorCode error = barrier(__func__, [&] { read_options(PetscOptionsObject, cb); });
    if (error != 0) {
        (void)PetscOptionsEnd_Private(PetscOptionsObject);
        return error;
    }
    PetscOptionsEnd();
    return barrier(__func__, [&] {
        cb->read_options = true;
        check(KSPSetFromOptions(cb->ksp()));
    });
}

PetscErrorCode CBalanceSet(CBalance cb, const char *option, PetscReal value) {
    return barrier(__func__, [&] { set(cb, option, value, cbalance_set); });
}

PetscErrorCode CBalanceSetString(CBalance cb, const char *option, const char *value) {
    return barrier(__func__,
                   [&] { set(cb, option, require(value, "value"), cbalance_set_string); });
}

PetscErrorCode CBalanceSetOptionsPrefix(CBalance cb, const char *prefix) {
    return barrier(__func__, [&] {
        require(cb, "cb")->prefix = prefix != nullptr ? prefix : "";
        if (cb->own_ksp != nullptr)
            check(KSPSetOptionsPrefix(cb->own_ksp, (cb->prefix + "cbalance_").c_str()));
    });
}

PetscErrorCode CBalanceSetErrorIfNotConverged(CBalance cb, PetscBool flag) {
    return barrier(__func__,
                   [&] { require(cb, "cb")->error_if_not_converged = flag != PETSC_FALSE; });
}

PetscErrorCode CBalanceSetDistributed(CBalance cb, PetscBool flag) {
    return barrier(__func__, [&] { require(cb, "cb")->distributed = flag != PETSC_FALSE; });
}

PetscErrorCode CBalanceSetDiagonalFirst(CBalance cb, PetscBool flag) {
    return barrier(__func__, [&] { require(cb, "cb")->diagonal_first = flag != PETSC_FALSE; });
}

PetscErrorCode CBalanceGetKSP(CBalance cb, KSP *ksp) {
    return barrier(__func__, [&] { *require(ksp, "ksp") = require(cb, "cb")->ksp(); });
}

PetscErrorCode CBalanceMonitorSet(CBalance cb, CBalanceMonitor monitor, void *context) {
    return barrier(__func__, [&] {
        require(cb, "cb")->monitor = monitor;
        cb->monitor_context = context;
    });
}
