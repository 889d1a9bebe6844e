#include "solve/continuation.hpp"

#include "support/random.hpp"

namespace cbalance {
namespace {

// From one stage to the next the exponent grows by this factor. Stages need no more than this tolerance.
constexpr double growth = 4, stage_tolerance = 1e-2;
// Depths: the first stage has at most first_depth, and a block needs least_depth for there to be a point
// in stages. Beyond cold_depth, a block with long rows takes them without a trial.
constexpr double first_depth = 2, least_depth = 16, cold_depth = 150;
constexpr Offset long_row = 16;

// How far the logarithm of a flow lies below the largest of its row: the upper quartile of a sample.
double typical_depth(const Network &network, ConstVector x) {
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
        sample[draw] = seen > 0 ? top - chosen : 0;
    }
    std::ranges::sort(sample);
    return sample[3 * sample.size() / 4];
}

// Guesses the solution at the next exponent, as a linear function of it. At exponent 0 a balancing has
// x = 0, and a scaling about the logarithms of its targets. Those of a flow are not known, so its line goes
// through the last two solutions.
class Predictor {
  public:
    Predictor(Arena &arena, const Network &network)
        : origin_(arena, network.size(), 0),
          by_secant_(network.shape == Shape::square && extent_of(network.demand).magnitude() > 0) {
        for (Vertex v = 0; network.shape != Shape::square && v < network.size(); ++v)
            origin_[v] = std::log(std::abs(network.demand[v])) * (v < network.rows.count ? 1 : -1);
    }

    // For an exponent that is this many times the present one.
    void rescale(Vector x, double factor) const {
        for (Vertex v = 0; v < x.size(); ++v)
            x[v] = origin_[v] + factor * (x[v] - origin_[v]);
    }

    void advance(Vector x, bool first) const {
        if (!by_secant_)
            return rescale(x, growth);
        for (Vertex v = 0; v < x.size(); ++v) {
            const double before = std::exchange(origin_[v], x[v]);
            x[v] += first ? 0 : growth * (x[v] - before);
        }
    }

  private:
    Buffer<double> origin_;
    bool by_secant_;
};

// The stages before the last, for which they leave a start in x. If they are cut short, x stays.
Ending follow_exponent(Context &context, Block stage, double depth, Effort &effort) {
    Arena &scratch = context.scratch;
    const Buffer<double> before = copy_of(scratch, stage.x);
    Rows &rows = stage.network.rows;
    const Buffer<double> logs(scratch, rows.logs() ? 0 : rows.entries());
    if (!rows.logs()) {
        write_logs(rows, {0, rows.count}, logs.data());
        rows.value = logs.data(), rows.form = Rows::Form::logarithm;
    }
    stage.tolerance = std::max(stage.tolerance, stage_tolerance);
    double &exponent = stage.network.exponent;
    while (exponent * depth > first_depth)
        exponent /= growth;
    const Predictor predictor(scratch, stage.network);
    predictor.rescale(stage.x, exponent);
    for (bool first = true; exponent < 1; first = false) {
        SolverState state;
        stage.swept = Swept::untried;
        sweep_block(context, stage, state, effort);
        const Approach approach = first ? Approach::direct : Approach::from_stage;
        if (const Ending ending = minimise(context, stage, approach, state, effort);
            ending >= Ending::step_limit) {
            stage.x.copy_from(before);
            return ending;
        }
        predictor.advance(stage.x, first);
        exponent *= growth;
    }
    return Ending::converged;
}

} // namespace

Ending solve_block(Context &context, Block block, SolverState &state, Effort &effort) {
    sweep_block(context, block, state, effort);
    const bool eligible = context.options.method == Method::automatic && !block.interior &&
                          block.swept != Swept::converged && block.x.size() > 2;
    const double depth = eligible ? typical_depth(block.network, block.x) : 0;
    if (!(depth > least_depth && depth < infinity))
        return minimise(context, block, Approach::direct, state, effort);
    const Rows &rows = block.network.rows;
    if (depth < cold_depth || rows.entries() < long_row * rows.count || context.options.warm_start)
        if (const Ending ending = minimise(context, block, Approach::trial, state, effort);
            ending != Ending::stalled)
            return ending;
    if (const Ending ending = follow_exponent(context, block, depth, effort);
        ending != Ending::converged)
        return ending;
    block.swept = Swept::untried;
    sweep_block(context, block, state, effort);
    return minimise(context, block, Approach::from_stage, state, effort);
}

} // namespace cbalance
