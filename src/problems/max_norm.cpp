#include "problems/max_norm.hpp"

#include "solve/explain.hpp"

#include <numbers>

namespace cbalance {

Status conclude(const Call &call, Ending ending, bool worst_is_line, Vertex worst,
                const MaxNormFactors &factors, Vector logx, Vector logy) {
    const Context &context = call.context;
    logx.copy_from(factors.lines_are_rows ? factors.of_lines : factors.of_others);
    logy.copy_from(factors.lines_are_rows ? factors.of_others : factors.of_lines);
    const Extent of_rows = extent_of(logx), of_cols = extent_of(logy);
    LogSum kappa;
    kappa.add(of_rows.width());
    kappa.add(of_cols.width());
    context.statistics.log_kappa = kappa.log();
    context.statistics.paper_error = not_measured;
    if (context.options.powers_of_two)
        for (const Vector logs : {logx, logy})
            for (double &log : logs)
                log = std::round(log / std::numbers::ln2) * std::numbers::ln2 + 0;

    Verdict verdict;
    verdict.residual = context.statistics.residual;
    verdict.rounding = epsilon * (2 + of_rows.magnitude() + of_cols.magnitude());
    verdict.bound = verdict.residual + verdict.rounding;
    const bool cancelled = context.monitor.cancelled();
    if (verdict.bound <= context.options.tol && ending != Ending::interrupted && !cancelled)
        return Status::ok;
    Message place;
    place.append("%s %d", worst_is_line == factors.lines_are_rows ? "row" : "column",
                 worst + call.base);
    explain_miss(context, cancelled ? Ending::cancelled : ending, verdict, place.text());
    return cancelled ? Status::cancelled : Status::not_converged;
}

} // namespace cbalance
