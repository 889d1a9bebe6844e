#include "eigen/sparse_classical.hpp"

#include "support/sums.hpp"

#include <numbers>

namespace cbalance {
namespace {

// The k by which a column's exponent rises, given the binary logarithms of its norm and its row's.
Offset classical_step(double column, double row, Offset safe) {
    if (column == -infinity || row == -infinity)
        return 0;
    // A ratio of exactly 2 must not be decided by the rounding of the logarithms.
    const double ratio = std::round((row - column) * 0x1p30) * 0x1p-30;
    const auto most = static_cast<double>(safe - 1);
    double k = std::ceil((ratio - 1) / 2);
    if (k > 0)
        k = std::min(k, std::max(std::ceil(std::min(most - column, row - 1 + most)), 0.0));
    else
        k = std::max(k, -std::max(std::ceil(std::min(most - row, column - 1 + most)), 0.0));
    const double top = std::max(column, row);
    const auto sum = [&](double step) {
        return std::exp2(column + step - top) + std::exp2(row - step - top);
    };
    return k != 0 && sum(k) < 0.95 * sum(0) ? static_cast<Offset>(k) : 0;
}

} // namespace

void balance_classically(Context &context, const ComplexCsc &a, Offset safe, Exponents e) {
    constexpr int most_sweeps = 100;
    const Graph graph = a.graph(context);
    const Buffer<double> x(context.scratch, a.size, 0), diagonal(context.scratch, a.size);
    a.for_each([&](Vertex i, Vertex j, Offset k) {
        if (i == j)
            diagonal[j] = log_square(a.value[k]);
    });
    e.fill(0);
    bool changed = true;
    for (int sweep = 0; changed && sweep < most_sweeps; ++sweep) {
        changed = false;
        for (Vertex j = 0; j < a.size; ++j) {
            const VertexFlows sums = kernels().vertex_flows(graph.flows(x), j);
            const auto log2_norm = [&](LogSum squares) {
                squares.add(diagonal[j]);
                return squares.log() / (2 * std::numbers::ln2);
            };
            const Offset k = classical_step(log2_norm(sums.in), log2_norm(sums.out), safe);
            e[j] += k;
            x[j] = -2 * std::numbers::ln2 * static_cast<double>(e[j]);
            changed = changed || k != 0;
        }
        changed = changed && context.monitor.allows("sweeps", sweep + 1, infinity);
    }
}

} // namespace cbalance
