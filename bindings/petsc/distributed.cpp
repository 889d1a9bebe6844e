// Hands each rank's share of the graph to the core, and translates what comes back.
#include "obstacles.hpp"
#include "task.hpp"

namespace cbalance::petsc {
namespace {

class Run {
  public:
    Run(CBalance cb, Task &task)
        : cb_(cb), last_(cb->last), task_(task), options_(cb->options()),
          softness_(Softness::of_penalties(options_.row_penalty, options_.col_penalty)),
          demand_(span(task.demand)),
          share_(heap_, task.matrix, task.scales, demand_, options_.norm),
          halo_(*share_.halo), context_{options_,
                                        last_.statistics,
                                        last_.message,
                                        heap_,
                                        heap_,
                                        {{on_progress, this}, 0},
                                        Team(static_cast<int>(options_.threads)),
                                        halo_},
          x_(heap_, halo_.all, 0) {}

    void solve() {
        last_.statistics.residual = infinity;
        if (task_.scales ? is_cut_off() : is_reducible(share_, last_.message))
            last_.reason =
                task_.scales ? CBALANCE_DIVERGED_INFEASIBLE : CBALANCE_DIVERGED_REDUCIBLE;
        else if (const DistributedOutcome outcome = descend();
                 last_.reason == CBALANCE_CONVERGED_ITERATING)
            conclude(outcome);
        const bool none = last_.reason < CBALANCE_DIVERGED_TOL;
        for (Vertex v = 0; v < halo_.own; ++v)
            span(task_.factors)[v] = task_.scales && demand_[v] == 0 ? -infinity
                                     : none                          ? 0
                                                                     : x_[v] / power(v) + 0.0;
        last_.statistics.seconds = halo_.max(context_.monitor.seconds());
    }

  private:
    // x over the log factor.
    [[nodiscard]] double power(Vertex v) const {
        return task_.scales && v < task_.rows ? options_.norm : -options_.norm;
    }
    [[nodiscard]] bool has_edges(Vertex v) const {
        return share_.graph.edges().first(v) < share_.graph.edges().last(v);
    }

    [[nodiscard]] bool may_be_infeasible() const { return task_.scales && !softness_.any(); }

    // Such as "column 17".
    [[nodiscard]] Message name_of(Vertex v) const {
        PetscInt first_row = 0, first_col = 0;
        check(MatGetOwnershipRange(task_.matrix, &first_row, nullptr));
        check(MatGetOwnershipRangeColumn(task_.matrix, &first_col, nullptr));
        Message name;
        name.append(
            "%s %" PetscInt_FMT, v < task_.rows ? "row" : "column",
            static_cast<PetscInt>(v < task_.rows ? first_row + v : first_col + (v - task_.rows)));
        return name;
    }

    bool is_cut_off() {
        Fault fault(halo_.comm);
        for (Vertex v = 0; v < halo_.own; ++v)
            if (demand_[v] != 0 && softness_.at(demand_[v]) == 0 && !has_edges(v))
                fault.note(PETSC_ERR_NOT_CONVERGED,
                           "no scaling exists: %s has entries only where the targets are 0",
                           name_of(v).text());
        const bool found = fault.agree();
        last_.message = fault.message();
        return found;
    }

    // The core also calls this by the clock, which differs from rank to rank, but then not for a new step.
    static int on_progress(void *user, const char *phase, std::int64_t step, double residual) {
        Run &run = *static_cast<Run *>(user);
        return std::isfinite(residual) && run.cb_->is_new_step(phase, step) &&
                       run.must_stop(phase, step, residual)
                   ? 1
                   : 0;
    }

    bool must_stop(const char *phase, Offset step, double residual) {
        Fault fault(halo_.comm);
        fault.note(cb_->notify(phase, step, residual), "the monitor failed");
        if (cb_->monitor != nullptr)
            fault.raise_if_any();
        if (may_be_infeasible() && std::string_view(phase) == "newton" && residual > options_.tol &&
            proves_infeasible(share_, demand_, x_, 2 * demand_slack(options_.tol), last_.message)) {
            last_.reason = CBALANCE_DIVERGED_INFEASIBLE;
            return true;
        }
        return options_.max_seconds > 0 &&
               halo_.any(context_.monitor.seconds() > options_.max_seconds);
    }

    DistributedOutcome descend() {
        for (Vertex v = 0; options_.warm_start && v < halo_.own; ++v)
            x_[v] = starting_value(span(task_.factors)[v], power(v));
        KspSolver solver(context_, halo_, cb_->ksp_for(halo_.own), cb_->diagonal_first);
        return solve_share(context_, share_.graph, demand_, softness_, x_,
                           task_.scales ? Measure::of_demand : Measure::inside_blocks, solver);
    }

    void conclude(const DistributedOutcome &outcome) {
        const Verdict &verdict = outcome.verdict;
        last_.statistics.residual = verdict.residual;
        const bool met = verdict.bound <= options_.tol;
        last_.reason = met ? CBALANCE_CONVERGED_TOL : CBALANCE_DIVERGED_TOL;
        if (!met) {
            Fault worst(halo_.comm);
            if (verdict.worst >= 0)
                worst.note(PETSC_ERR_NOT_CONVERGED, "%s", name_of(verdict.worst).text());
            worst.agree();
            explain_miss(context_, outcome.ending, verdict, worst.message().text());
            if (may_be_infeasible() && outcome.ending == Ending::stalled &&
                verdict.residual >= 64 * verdict.rounding)
                last_.message.next().append("there may be no scaling");
        }
        explain_moved_demands(context_, outcome.moved);
    }

    CBalance cb_;
    CBalanceContext::Outcome &last_;
    Task &task_;
    Options options_;
    Softness softness_;
    ConstVector demand_;
    Arena heap_;
    Share share_;
    const Halo &halo_;
    Context context_;
    Buffer<double> x_;
};

} // namespace

void solve_distributed(CBalance cb, Task &task) {
    Run(cb, task).solve();
}

} // namespace cbalance::petsc
