// What every part of one call shares. The table in api/option_table.cpp documents each option and
// statistic, and gives the defaults.
#pragma once

#include "support/arena.hpp"
#include "support/monitor.hpp"
#include "support/ranks.hpp"
#include "support/status.hpp"
#include "support/team.hpp"

namespace cbalance {

enum class Method { automatic, newton, oracle, sweeps };
enum class Solver { automatic, chain, diagonal, cholmod };
enum class Layout { csr, csc };

struct Options {
    double tol, norm, max_seconds, ipm_growth, guard_flops, row_penalty, col_penalty;
    Method method;
    Solver solver;
    Layout layout;
    bool abs, log_input, symmetric, skip_empty, rescale_cols, warm_start, measure_input, ipm_finish;
    bool vectors, left_vectors, guard, measure_error, signed_sums, powers_of_two;
    Offset threads, seed, samples, max_steps;

    [[nodiscard]] bool has_soft_margins() const {
        return row_penalty < infinity || col_penalty < infinity;
    }
};

inline constexpr double not_measured = std::numeric_limits<double>::quiet_NaN();

struct Statistics {
    double residual = 0, initial_residual = 0, paper_error = 0, log_kappa = 0, deficit = 0;
    double exact_share = 0, vector_residual = 0, seconds = 0;
    double value_error = not_measured;
    Offset newton_steps = 0, ipm_steps = 0, finishing_steps = 0, sweeps = 0, linear_iterations = 0;
    Offset chain_builds = 0, chain_depth = 0, chain_entries = 0, oracle_k = 0;
    Offset blocks = 0, vanishing = 0, analysis_reused = 0;
    Offset flow_scans = 0; // edges that a maximum flow or a matching looked at; for the tests alone
    Offset probes = 0, repaired = 0, unconverged = 0;
};

struct Context {
    const Options &options;
    Statistics &statistics;
    Message &message;
    Arena &scratch; // gone when the call returns
    Arena &lasting; // what a handle keeps; the same as scratch when there is no handle
    Monitor monitor;
    Team team;
    const Ranks &ranks = alone;
};

} // namespace cbalance
