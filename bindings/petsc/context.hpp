// What a CBalance holds.
#pragma once

#include "ksp_solver.hpp"

#include <cbalance_petsc.h>

#include <memory>
#include <string>
#include <string_view>

struct CBalanceContext {
    explicit CBalanceContext(MPI_Comm given);
    CBalanceContext(const CBalanceContext &) = delete;
    CBalanceContext &operator=(const CBalanceContext &) = delete;
    ~CBalanceContext();

    [[nodiscard]] cbalance::Options options() const;
    KSP ksp();
    // Collective. The same, ready for systems of which this rank has so many rows.
    KSP ksp_for(PetscInt rows);
    // The core's callback also comes in the middle of long steps.
    [[nodiscard]] bool is_new_step(std::string_view phase, cbalance::Offset step) const {
        return phase != last.phase || step != last.step;
    }
    // Tells the monitors of a step. Returns the error of the user's.
    PetscErrorCode notify(const char *phase, cbalance::Offset step, double residual);
    // After a solve: prints what was asked for, and raises a failure.
    void conclude();

    MPI_Comm comm = MPI_COMM_NULL;
    // It keeps the options, and on one rank does the work.
    std::unique_ptr<cbalance_handle, decltype(&cbalance_destroy)> handle{nullptr, cbalance_destroy};
    std::string prefix;
    bool distributed = false, diagonal_first = true, error_if_not_converged = true;
    bool prints_steps = false, prints_reason = false, prints_view = false;
    CBalanceMonitor monitor = nullptr;
    void *monitor_context = nullptr;
    cbalance::petsc::OwnedKSP own_ksp;
    PetscInt ksp_rows = -1;
    bool read_options = false;

    struct Outcome {
        CBalanceConvergedReason reason = CBALANCE_CONVERGED_ITERATING;
        cbalance::Message message;
        bool by_core = false; // if so, the handle has the statistics
        cbalance::Statistics statistics;
        const char *phase = "";
        cbalance::Offset step = -1;
    };
    Outcome last;
};
