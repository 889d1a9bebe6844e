#include "optimize/objective.hpp"

#include <algorithm>
#include <cmath>

namespace cbalance {
namespace {

// Sums between these bounds have lost nothing to the clamping of flows.
constexpr double least_volume = 1e-260, most_volume = 1e255;
// Between 1 / safe_volume and safe_volume they also survive any factors that sweeps apply.
constexpr double safe_volume = 1e200;
// The logarithm of the volumes that the shift aims to stay within.
constexpr double window = 400;

} // namespace

VertexError vertex_error(const VertexFlows &flows, double demand, double log_demand) {
    const LogSum wanted{log_demand, demand != 0 ? 1. : 0.};
    const double unit = std::max({flows.out.top, flows.in.top, wanted.top});
    if (unit == -infinity)
        return {-infinity, 0};
    const double out = flows.out.relative_to(unit), in = flows.in.relative_to(unit);
    const double size = wanted.relative_to(unit), volume = std::max(out + in, size);
    return {unit + std::log(volume), std::abs(out - in - std::copysign(size, demand)) / volume};
}

void centre(const Ranks &ranks, const Graph &graph, Softness softness, Vector x) {
    const Adjacency edges = graph.edges();
    Extent extent;
    for (Vertex v = 0; v < edges.size; ++v)
        if (edges.first(v) < edges.last(v))
            extent.add(x[v]);
    const double middle = softness.any() ? 0 : ranks.merge(extent).middle();
    for (Vertex v = 0; v < edges.size; ++v)
        x[v] = edges.first(v) < edges.last(v) ? x[v] - middle : 0;
    ranks.share(x);
}

void shift_demands(ConstVector demand, double shift, Vector shifted) {
    for (Vertex v = 0; v < demand.size(); ++v) {
        const double log = std::min(std::log(std::abs(demand[v])) - shift, Flows::most_log);
        shifted[v] = shift == 0 ? demand[v] : std::copysign(std::exp(log), demand[v]);
    }
}

struct Objective::Survey {
    double residual = 0, largest_x = 0;
    Extent volumes, open_volumes; // logarithms, unshifted; open: of the vertices that need work
    bool in_range = true;
};

Objective::Objective(Context &context, const Graph &graph, ConstVector demands, Softness softness,
                     Vector x, double tolerance)
    : flow(context.scratch, graph.edges().slots()), demand(copy_of(context.scratch, demands)),
      gradient(context.scratch, graph.size()), degree(context.scratch, graph.size()),
      error(context.scratch, graph.size()), context_(context), graph_(graph), true_demand_(demands),
      softness_(softness), x_(x), best_x_(copy_of(context.scratch, x)), tolerance_(tolerance),
      goal_(tolerance) {
    centre(context.ranks, graph, softness, x);
    evaluate();
}

Offset Objective::bytes(Offset size, Offset edges) {
    return 16 * edges + 40 * size;
}

// A soft vertex without edges has no target to meet.
double Objective::log_target(Vertex v) const {
    const double given = true_demand_[v];
    if (softness_.at(given) > 0 && graph_.edges().first(v) == graph_.edges().last(v))
        return -infinity;
    return softness_.log_target(given, x_[v]) - (given > 0 ? gap_ : -gap_) / 2;
}

double Objective::shifted_target(Vertex v, double rise) const {
    const double log = std::min(log_target(v) - shift_ + rise, Flows::most_log);
    return std::copysign(std::exp(log), true_demand_[v]);
}

void Objective::translate() {
    const Ranks &ranks = context_.ranks;
    gap_ = 0;
    LogSum supply, need;
    for (Vertex v = 0; v < size(); ++v)
        (true_demand_[v] > 0 ? supply : need).add(log_target(v));
    const auto log_total = [&](const LogSum &own) {
        const double top = ranks.max(own.top);
        return top + std::log(ranks.sum(own.relative_to(top)));
    };
    const double log_supply = log_total(supply);
    const Translation translation(log_supply - log_total(need), softness_.rows + softness_.cols,
                                  tolerance_);
    gap_ = translation.gap_left;
    for (double &value : x_)
        value += translation.move;
}

// On entry degree holds the outflows and error the inflows.
Objective::Survey Objective::survey(Range range) {
    const Adjacency edges = graph_.edges();
    Survey result;
    Extent volumes, open_volumes;
    for (Vertex v = range.begin; v < range.end; ++v) {
        const double out = degree[v], in = error[v];
        degree[v] = out + in;
        const double volume = std::max(degree[v], std::abs(demand[v]));
        result.in_range = result.in_range && volume < safe_volume &&
                          (out > 1 / safe_volume || edges.first(v) == edges.first_in(v)) &&
                          (in > 1 / safe_volume || edges.first_in(v) == edges.last(v));
        if (volume > least_volume && volume < most_volume) {
            error[v] = std::abs(gradient[v]) / volume;
            volumes.add(volume);
            if (error[v] > goal_ / 2)
                open_volumes.add(volume);
        } else if (edges.first(v) < edges.last(v) || log_target(v) > -infinity) {
            const VertexError exact =
                vertex_error(kernels().vertex_flows(flows(), v), true_demand_[v], log_target(v));
            error[v] = exact.error;
            gradient[v] = 0;
            result.volumes.add(exact.log_volume);
            if (error[v] > goal_ / 2)
                result.open_volumes.add(exact.log_volume);
        }
        result.residual = std::max(result.residual, error[v]);
        result.largest_x = std::max(result.largest_x, std::abs(x_[v]));
    }
    const auto logs = [&](const Extent &extent) {
        return extent.empty()
                   ? extent
                   : Extent{std::log(extent.low) + shift_, std::log(extent.high) + shift_};
    };
    result.volumes = merge(result.volumes, logs(volumes));
    result.open_volumes = merge(result.open_volumes, logs(open_volumes));
    return result;
}

Objective::Survey Objective::evaluate_in_window() {
    const auto part = [&](Range range) {
        for (Vertex v = range.begin; softness_.any() && v < range.end; ++v)
            demand[v] = shifted_target(v);
        kernels().evaluate(flows(), demand.data(), range, flow.data(), degree.data(), error.data(),
                           gradient.data());
        return survey(range);
    };
    const Survey own =
        context_.team.reduce(graph_.edges().loop(), part, [](const Survey &a, const Survey &b) {
            return Survey{std::max(a.residual, b.residual), std::max(a.largest_x, b.largest_x),
                          merge(a.volumes, b.volumes), merge(a.open_volumes, b.open_volumes),
                          a.in_range && b.in_range};
        });
    std::array all{
        own.residual,          own.largest_x,         -own.volumes.low,        own.volumes.high,
        -own.open_volumes.low, own.open_volumes.high, own.in_range ? 0.0 : 1.0};
    context_.ranks.maximise({all.data(), std::ssize(all)});
    return {all[0], all[1], {-all[2], all[3]}, {-all[4], all[5]}, all[6] == 0};
}

void Objective::evaluate() {
    if (softness_.any())
        translate();
    context_.ranks.share(x_);
    Survey found = evaluate_in_window();
    // No shift is the most accurate. If not all fit, the heaviest open vertices come first.
    const Extent &open = found.open_volumes;
    const double best = open.magnitude() < window ? 0 : std::max(open.middle(), open.high - window);
    if (!open.empty() && std::abs(best - shift_) > 50) {
        shift_ = best;
        shift_demands(true_demand_, shift_, demand);
        found = evaluate_in_window();
    }
    residual_ = found.residual;
    in_range_ = found.in_range;
    // The exponent log w + x_u - x_v has an absolute error of about this size. Huge volumes may
    // yet shrink, and so do not end the work.
    const double of_volumes = std::min(epsilon * found.volumes.magnitude(), 1e-3);
    goal_ = std::max(tolerance_, epsilon * (4 + found.largest_x) + of_volumes);
    if (residual_ <= best_residual_) {
        best_residual_ = residual_;
        best_x_.copy_from(x_);
    }
}

void Objective::restore_best() {
    x_.copy_from(best_x_);
}

} // namespace cbalance
