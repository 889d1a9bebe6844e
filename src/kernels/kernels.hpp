// The inner loops, compiled for each instruction set and chosen at run time.
#pragma once

#include "kernels/passes.hpp"
#include "support/span.hpp"
#include "support/sums.hpp"
#include "support/team.hpp"

namespace cbalance {

// A directed graph in which every edge has two slots, one at each end. Vertex v has its outgoing
// edges in slots [offset[2v], offset[2v + 1]) and its incoming ones in [offset[2v + 1],
// offset[2v + 2]). So a vertex only gathers, and threads never write to the same place.
struct Adjacency {
    Vertex size = 0;
    const Offset *offset = nullptr;
    const Vertex *neighbor = nullptr;
    Vertex tails = 0; // as in Graph

    [[nodiscard]] Offset first(Vertex v) const { return offset[2 * Offset{v}]; }
    [[nodiscard]] Offset first_in(Vertex v) const { return offset[2 * Offset{v} + 1]; }
    [[nodiscard]] Offset last(Vertex v) const { return offset[2 * Offset{v} + 2]; }
    [[nodiscard]] Offset slots() const { return first(size); }
    [[nodiscard]] Loop loop() const { return {size, offset}; }
};

// Edge u -> v carries exp(log_weight + x[u] - x[v] - shift).
struct Flows {
    // Stored flows are clamped to exp(least_log) .. exp(most_log): never subnormal, never infinite.
    static constexpr double least_log = -650, most_log = 600;

    Adjacency edges;
    const double *log_weight;
    const double *x;
    double shift;
};

struct VertexFlows {
    LogSum out, in;
};

// What lies above the tangent, along a line: sum over edges of m (expm1(t d) - t d), where m is the
// flow and d = z[u] - z[v], and the derivative of that in t.
struct Excess {
    double value, slope;
};

// Sweeps multiply the flow of u -> v by factor[u] * inverse[v], and keep the factors inside
// 1 / limit .. limit.
struct SweepFactors {
    static constexpr double limit = 0x1p64;
    double *factor, *inverse;
};

struct SweepResult {
    double error;  // the largest relative error of a vertex, just before its update
    bool at_limit; // whether some factor was clamped
};

// L + diag(ground), with L the Laplacian of the weights in the slots, and degree its diagonal.
struct SddMatrix {
    Adjacency edges;
    const double *weight, *degree, *ground;
};

struct ValueRange {
    Extent nonzero_sizes;
    bool any_negative, finite, any_zero = false;
};

struct Kernels {
    const char *name;
    // In place. exp clamps as Flows says; log takes finite numbers from 0 up, and scales the result.
    void (*exp)(double *values, Offset count);
    void (*log)(double *values, Offset count, double scale);
    // Stores the flow of each slot, and for each vertex its outflow, its inflow, and
    // outflow - inflow - demand, the last rounded only once.
    void (*evaluate)(const Flows &flows, const double *demand, Range range, double *flow,
                     double *outflow, double *inflow, double *gradient);
    // The outflow and inflow of one vertex, of any range, without the shift.
    VertexFlows (*vertex_flows)(const Flows &flows, Vertex v);
    Excess (*excess)(const Flows &flows, const double *z, double t, Range range);
    // The barrier's edge terms, for shift = -log mu and log_cap = log(3 U mu): the weight of each slot
    // in the Hessian, their sum at each vertex, and the gradient. False if a flow is near its cap.
    bool (*barrier)(const Flows &flows, double log_cap, const double *demand, Range range,
                    double *weight, double *degree, double *gradient);
    // Meets the demand of each vertex in turn.
    SweepResult (*sweep)(const Adjacency &edges, const double *flow, const double *demand,
                         Range range, const SweepFactors &factors);
    // The same for one side of a bipartite graph. For the heads, factor and inverse trade places.
    SweepResult (*sweep_side)(const Adjacency &edges, const double *flow, const double *demand,
                              Range range, const SweepFactors &factors);
    // Stores the flows of rows that follow one another without gaps. flow may be the rows' values.
    void (*exponentiate)(const Rows &rows, const Potentials &at, Range range, double *flow);
    void (*pass_over)(const Rows &rows, const Pass &pass, Range range);
    // These two take a range of blocks. The first replaces col_sum by the residual. The second sets
    // the factors of next_y, and returns the largest |next_y|.
    Secant (*secant)(const SweepVectors &vectors, Range blocks);
    double (*turn_sweep)(const SweepVectors &vectors, const Turn &turn, const double *y,
                         Range blocks, double *next_y);
    // top comes from a pass of the kind largest. Replaces it by the factors after a step of Ruiz's iteration,
    // and returns the extent of 1 and the largest entries before that step. All may be logarithms.
    Extent (*ruiz_step)(const double *factor, bool logs, Range range, double *top);
    // y = M x in the rows of the range, each sum compensated; returns their part of x . y.
    // spread is at least max x - min x.
    double (*multiply)(const SddMatrix &matrix, const double *x, double spread, Range range,
                       double *y);
    ValueRange (*value_range)(const double *values, Offset count);
    double (*dot)(const double *a, const double *b, Range range);
    // direction = z + beta direction.
    Extent (*turn)(const double *z, double beta, Range range, double *direction);
    // x += alpha direction and residual -= alpha product; returns the largest |residual| / diagonal.
    double (*advance)(const SddMatrix &matrix, double alpha, const double *direction,
                      const double *product, Range range, double *x, double *residual);
};

const Kernels &kernels();

// Infinity if any value is not finite.
double largest_magnitude(const float *values, Offset count);
double largest_magnitude(const double *values, Offset count);

// How many values are not above the one before.
Offset count_falls(const std::int32_t *values, Offset count);
Offset count_falls(const std::int64_t *values, Offset count);

} // namespace cbalance
