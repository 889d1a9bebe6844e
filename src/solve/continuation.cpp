#include "solve/continuation.hpp"

#include "solve/pruning.hpp"
#include "support/random.hpp"

namespace cbalance {
namespace {

// From one stage to the next the exponent grows by a factor between these. Stages need only this tolerance.
constexpr double least_growth = 1.1, most_growth = 4, stage_tolerance = 1e-2;
// The stride, in the logarithm of the exponent, halves after a slow stage and doubles after a quick one.
constexpr Offset slow_steps = 12, quick_steps = 4;
// A block needs this depth for there to be a point in stages, and the first stage has at most that one.
constexpr double least_depth = 16, first_depth = 2;
// Where rows are long, sweeps get deeper; and beyond cold_depth they are not worth a trial.
constexpr double first_depth_of_long_rows = 32, cold_depth = 150;
// From this depth on, a scaling with long rows is pruned.
constexpr double pruning_depth = 50;

bool has_long_rows(const Network &network) {
    return network.rows.entries() >= 16 * Offset{network.rows.count};
}

// Under a penalty below 1, each sweep halves the error at any depth.
bool is_nearly_free(const Network &network) {
    return std::max(network.softness.rows, network.softness.cols) > 1;
}

bool suits_pruning(const Network &network, double depth) {
    return depth > pruning_depth && network.shape == Shape::bipartite && has_long_rows(network);
}

// How far the logarithm of a flow lies below the largest of its row: the quartiles of a sample. A depth
// that no potential can make up for, in double precision, is a way to forbid an entry and does not count.
Extent typical_depths(const Network &network, ConstVector x) {
    const Rows &rows = network.rows;
    const double *col_x = x.data() + network.first_col();
    std::array<double, 31> depths{};
    const Span<double> sample = span(depths).slice(0, std::min(rows.count, 31));
    Random random(1);
    for (Vertex draw = 0; draw < sample.size(); ++draw) {
        const auto i = static_cast<Vertex>(draw * Offset{rows.count} / sample.size());
        const Offset stride = (rows.last(i) - rows.first(i)) / 64 + 1;
        double top = -infinity, chosen = -infinity, seen = 0;
        for (Offset k = rows.first(i); k < rows.last(i); k += stride) {
            const Vertex j = rows.column(i, k);
            if (rows.value[k] == rows.absent() || (network.shape == Shape::square && i == j))
                continue;
            const double log_flow = rows.log_weight(k) - col_x[j];
            top = std::max(top, log_flow);
            chosen = ++seen * random.uniform() < 1 ? log_flow : chosen;
        }
        sample[draw] = seen > 0 && top - chosen < 1 / epsilon ? top - chosen : 0;
    }
    std::ranges::sort(sample);
    return {sample[sample.size() / 4], sample[3 * sample.size() / 4]};
}

// Flows can also lie deep because the demands differ widely, which a smaller exponent does not change.
bool has_deep_weights(Arena &arena, const Network &network) {
    return typical_depths(network, Buffer<double>(arena, network.size(), 0)).high > least_depth / 4;
}

// Where the pattern cannot meet hard targets, soft ones drive x apart by about the penalty. That makes
// flows deep too, and the stages raise the penalty with the exponent. A penalty far beyond what x can hold
// to the tolerance is met only as a hard margin would be.
double depth_by_penalty(const Block &block) {
    const Softness softness = block.network.softness;
    const double penalty = 1 / (softness.rows + softness.cols);
    const double most = std::min(1000 * block.tolerance / epsilon, 1e12);
    return penalty < most && !block.network.full ? penalty : 0;
}

// Guesses the solution at another exponent, as a linear function of it. At exponent 0 a balancing has
// x = 0, and a scaling about the logarithms of its targets. That does not hold for a flow, or where
// only the penalty makes flows deep, so their line goes through the last two solutions.
class Predictor {
  public:
    // x stands for the solution at exponent 1, until there is a real one.
    Predictor(Arena &arena, const Network &network, ConstVector x)
        : last_(copy_of(arena, x)), slope_(copy_of(arena, x)),
          by_secant_(network.shape == Shape::square
                         ? extent_of(network.demand).magnitude() > 0
                         : network.softness.any() && !has_deep_weights(arena, network)) {
        for (Vertex v = 0; network.shape != Shape::square && v < network.size(); ++v)
            slope_[v] -= std::log(std::abs(network.demand[v])) * (v < network.rows.count ? 1 : -1);
    }

    [[nodiscard]] bool needs_two_solutions() const { return by_secant_; }

    void predict(double exponent, Vector x) const {
        for (Vertex v = 0; v < x.size(); ++v)
            x[v] = last_[v] + (exponent - exponent_) * slope_[v];
    }

    void record(double exponent, ConstVector x) {
        const double stride = exponent - exponent_;
        for (Vertex v = 0; v < x.size(); ++v) {
            const double miss = x[v] - (last_[v] + stride * slope_[v]);
            if (by_secant_)
                slope_[v] = stride > 0 ? slope_[v] + miss / stride : 0;
            else
                slope_[v] += miss / exponent;
        }
        last_.copy_from(x);
        exponent_ = exponent;
    }

  private:
    Buffer<double> last_, slope_; // the solution at exponent_, and the slope of the line through it
    double exponent_ = 1;
    bool by_secant_;
};

// A stage that was pruned hands its entries on: at the next exponent the others lie deeper still. The
// last stage chooses from all entries again.
class Stages {
  public:
    Stages(Context &context, const Block &block, Effort &effort)
        : context_(context), block_(block), effort_(effort),
          logs_(context.scratch, block.network.rows.logs() ? 0 : block.network.rows.entries()) {
        Rows &rows = block_.network.rows;
        if (!rows.logs()) {
            write_logs(rows, {0, rows.count}, logs_.data());
            rows.value = logs_.data(), rows.form = Rows::Form::logarithm;
        }
    }

    // If the stages before the last are cut short, x stays as it was.
    Ending run(double depth, SolverState &state) {
        const Buffer<double> before = copy_of(context_.scratch, block_.x);
        Block stage = block_;
        stage.tolerance = std::max(stage.tolerance, stage_tolerance);
        Predictor predictor(context_.scratch, stage.network, stage.x);
        const double shallow =
            has_long_rows(stage.network) ? first_depth_of_long_rows : first_depth;
        double &exponent = stage.network.exponent, growth = most_growth;
        while (exponent * depth > shallow / (predictor.needs_two_solutions() ? growth : 1))
            exponent /= growth;
        // A stage that would come this close to the last is left out.
        for (bool first = true; exponent < 0.9; first = false, exponent *= growth) {
            stage.network.softness = block_.network.softness.at_exponent(exponent);
            predictor.predict(exponent, stage.x);
            SolverState own_state;
            const Offset steps = effort_.steps;
            const Ending ending = solve(stage, exponent * depth, first, own_state);
            if (ending >= Ending::step_limit) {
                stage.x.copy_from(before);
                return ending;
            }
            predictor.record(exponent, stage.x);
            if (!first && effort_.steps - steps >= slow_steps)
                growth = std::max(std::sqrt(growth), least_growth);
            if (effort_.steps - steps <= quick_steps)
                growth = std::min(growth * growth, most_growth);
        }
        predictor.predict(1, stage.x);
        return solve(block_, depth, false, state);
    }

  private:
    Ending solve(Block &stage, double depth, bool first, SolverState &state) {
        if (!first && suits_pruning(stage.network, depth)) {
            Entries kept;
            if (const std::optional<Ending> ending =
                    solve_pruned(context_, stage, depth, effort_, kept)) {
                kept_ = std::move(kept);
                stage.network.rows = kept_.lines();
                return *ending;
            }
        }
        stage.swept = Swept::untried;
        sweep_block(context_, stage, state, effort_);
        return minimise(context_, stage, first ? Approach::direct : Approach::from_stage, state,
                        effort_);
    }

    Context &context_;
    Block block_;
    Effort &effort_;
    Buffer<double> logs_;
    Entries kept_;
};

} // namespace

bool is_surely_cold(const Options &options, const Network &network, ConstVector x) {
    if (options.warm_start || !has_long_rows(network) || is_nearly_free(network))
        return false;
    const Extent depths = typical_depths(network, x);
    return depths.low > least_depth && depths.high > cold_depth;
}

Ending solve_block(Context &context, Block block, SolverState &state, Effort &effort) {
    const bool eligible = context.options.method == Method::automatic && !block.interior &&
                          block.x.size() > 2 && !is_nearly_free(block.network);
    const bool cold = eligible && block.swept == Swept::untried &&
                      is_surely_cold(context.options, block.network, block.x);
    if (!cold)
        sweep_block(context, block, state, effort);
    const auto measure_depth = [&] { return typical_depths(block.network, block.x).high; };
    double depth = eligible && block.swept != Swept::converged ? measure_depth() : 0;
    const double by_penalty = eligible ? depth_by_penalty(block) : 0;
    if (by_penalty <= least_depth &&
        (depth <= least_depth || !has_deep_weights(context.scratch, block.network)))
        return minimise(context, block, Approach::direct, state, effort);
    // With soft margins a trial on all entries seldom beats the pruned stages.
    if (!cold && !(block.network.softness.any() && suits_pruning(block.network, depth))) {
        if (const Ending ending = minimise(context, block, Approach::trial, state, effort);
            ending != Ending::stalled)
            return ending;
        // The depth may have been that of a bad start, which the trial has mended.
        depth = std::max(measure_depth(), by_penalty);
        if (depth <= least_depth)
            return minimise(context, block, Approach::from_stage, state, effort);
        // In a workspace, the chain of the trial would pin all that lay below it.
        state.chain = {}, state.diagonal = {};
    }
    return Stages(context, block, effort).run(depth, state);
}

} // namespace cbalance
