#include "eigen/way_to_exact.hpp"

#include "problems/balance.hpp"

#include <numbers>

namespace cbalance {

WayToExact::WayToExact(Context &context, const ComplexCsc &a, ConstExponents classical)
    : classical_(copy_of(context.scratch, classical)), exponents_(context.scratch, a.size),
      way_(context.scratch, a.size) {
    Options options = context.options;
    options.norm = 2;
    options.tol = 1e-7;
    options.warm_start = true;
    options.measure_input = false;
    Statistics statistics;
    Message message;
    PatternCache cache(false);
    Context inner{options,         statistics,      message,     context.scratch,
                  context.scratch, context.monitor, context.team};
    for (Vertex i = 0; i < a.size; ++i)
        way_[i] = std::numbers::ln2 * static_cast<double>(classical[i]);
    balance({inner, cache, nullptr, 0}, a.log_squares(context.scratch), way_, 1);
    context.statistics.newton_steps =
        std::max(context.statistics.newton_steps, statistics.newton_steps);
    context.monitor = inner.monitor;
    context.monitor.throw_if_stopped();
    for (Vertex i = 0; i < a.size; ++i)
        way_[i] = way_[i] / std::numbers::ln2 - static_cast<double>(classical[i]);
    const Extent extent = extent_of(way_);
    for (double &bits : way_)
        bits -= extent.middle();
    width_ = extent.width();
}

ConstExponents WayToExact::at(double share) {
    for (Offset i = 0; i < way_.size(); ++i)
        exponents_[i] = classical_[i] + std::llround(share * way_[i]);
    return exponents_;
}

double WayToExact::farthest(FunctionRef<bool(ConstExponents)> fits) {
    double share = 1;
    for (; !fits(at(share)); share *= 0.95)
        if (!(share * width_ > 1))
            return 0;
    return share;
}

void explain_worse_vectors(Message &message) {
    message.next().append("exact balancing would give better eigenvalues but worse eigenvectors; "
                          "vectors=0 allows it");
}

void explain_lack_of_range(Message &message) {
    message.next().append("exact balancing would give better eigenvalues, but needs more range "
                          "than this precision has");
}

} // namespace cbalance
