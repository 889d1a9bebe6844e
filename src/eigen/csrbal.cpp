#include "eigen/csrbal.hpp"

#include "eigen/classical.hpp"
#include "eigen/guard.hpp"
#include "graph/components.hpp"

namespace cbalance {
namespace {

class SparseConditions final : public Conditions {
  public:
    SparseConditions(const ComplexCsc &a, const PrecisionRange &range, Sides vectors)
        : a_(a), range_(range) {
        protect = vectors;
    }
    [[nodiscard]] bool fits(ConstExponents e) const override {
        return a_.stays_in_range(e, range_.lowest, range_.highest);
    }

  private:
    const ComplexCsc &a_;
    PrecisionRange range_;
};

Blocks blocks_of(Context &context, const ComplexCsc &a, bool permute) {
    Arena &scratch = context.scratch;
    if (!permute)
        return {{scratch, a.size, 0}, std::min(a.size, 1)};
    const Graph graph = a.graph(context);
    return strong_components(scratch, scratch, graph.edges(), {});
}

} // namespace

// Iterative solvers see the whole matrix, so it is balanced and guarded as a whole, not block by block.
SparseBalancing csrbal(Context &context, BalanceJob job, const ComplexCsc &a,
                       const PrecisionRange &range) {
    Arena &scratch = context.scratch;
    const Blocks blocks = blocks_of(context, a, job.permute);
    const BlockMembers members(scratch, blocks);
    context.statistics.blocks = blocks.count;
    SparseBalancing result{
        {scratch, a.size}, {scratch, Offset{blocks.count} + 1}, {scratch, a.size, 0}};
    result.order.copy_from(members.order());
    result.start.copy_from(members.starts());
    if (job.scale && a.entries() > a.size) {
        balance_classically(context, a, range.safe, result.exponent);
        SparseConditions conditions(a, range,
                                    {context.options.vectors, context.options.left_vectors});
        improve_balancing(context, a, conditions, result.exponent);
    }
    return result;
}

} // namespace cbalance
