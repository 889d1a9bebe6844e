#include "internal/fixtures.hpp"

#include "common/double_double.hpp"

#include <hwy/targets.h>

#include <algorithm>
#include <cmath>

namespace cbalance::testing {

Graph graph_of(Arena &arena, const Matrix &a) {
    const std::vector<Entry> entries = entries_of(transpose(transpose(a)));
    return build_graph(arena, Team(1), a.rows, [&](auto emit) {
        for (const Entry &entry : entries)
            if (entry.row != entry.col)
                emit(static_cast<Vertex>(entry.row), static_cast<Vertex>(entry.col),
                     std::log(entry.value));
    });
}

System::System(const Matrix &a, Vector extra_diagonal)
    : graph(graph_of(heap, a)), degree(a.row_count()), ground(std::move(extra_diagonal)) {
    const Adjacency edges = graph.edges();
    for (Vertex v = 0; v < edges.size; ++v) {
        for (Offset k = edges.first(v); k < edges.last(v); ++k) {
            weight.push_back(std::exp(graph.log_weight[k]));
            span(degree)[v] += weight.back();
        }
    }
}

Vector System::times(const Vector &x) const {
    const Adjacency edges = graph.edges();
    Vector y;
    for (Vertex v = 0; v < edges.size; ++v) {
        const DoubleDouble own = span(x)[v];
        DoubleDouble sum = own * span(ground)[v];
        for (Offset k = edges.first(v); k < edges.last(v); ++k)
            sum += span(weight)[k] * (own - span(x)[edges.neighbor[k]]);
        y.push_back(static_cast<double>(sum));
    }
    return y;
}

double System::energy(const Vector &x) const {
    double sum = 0;
    for (size_t v = 0; v < x.size(); ++v)
        sum += ground[v] * x[v] * x[v];
    for_each_edge(graph.edges(), [&](Vertex tail, Vertex head, Offset slot) {
        const double drop = span(x)[tail] - span(x)[head];
        sum += span(weight)[slot] * drop * drop;
    });
    return sum;
}

void for_each_instruction_set(FunctionRef<void()> visit) {
    for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        visit();
    }
    hwy::SetSupportedTargetsForTest(0);
}

} // namespace cbalance::testing
