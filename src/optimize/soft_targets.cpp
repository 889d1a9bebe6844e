#include "optimize/soft_targets.hpp"

namespace cbalance {

SoftTargets::SoftTargets(Context &context, const PlainWeights &weights, double goal)
    : weights_(weights), demand_(weights.network().demand), softness_(weights.network().softness),
      rows_(weights.network().rows.count), row_slack_(softness_.rows / (1 + softness_.rows)),
      col_slack_(softness_.cols / (1 + softness_.cols)), goal_(goal),
      log_demand_(context.scratch, demand_.size()), work_(context.scratch, demand_.size(), 0),
      row_in_(work_.slice(0, rows_)), level_(work_.slice(rows_, work_.size())) {
    for (Vertex v = 0; v < demand_.size(); ++v)
        log_demand_[v] = std::log(std::abs(demand_[v]));
}

void SoftTargets::pose(Pass &pass) const {
    pass.kind = Pass::Kind::soft_fit;
    pass.power = 1 / (1 + softness_.rows);
    pass.row_in = row_in_.data();
    for (Vertex i = 0; i < rows_; ++i)
        row_in_[i] = pass.power * log_demand_[i] - row_slack_ * (weights_.origin(i) + translation_);
}

double SoftTargets::aim(ConstVector factor, Vector col_sum, Vector wanted) {
    const Offset cols = level_.size();
    const double share = 1 / (1 + softness_.cols);
    for (Vertex j = 0; j < cols; ++j)
        level_[j] = col_sum[j] < infinity ? col_sum[j] : 0;
    kernels().log(level_.data(), cols, 1);
    for (Vertex j = 0; j < cols; ++j) {
        level_[j] += weights_.origin(rows_ + j) + translation_;
        wanted[j] = share * log_demand_[rows_ + j] + (col_slack_ > 0 ? col_slack_ * level_[j] : 0);
    }
    kernels().exp(wanted.data(), cols);
    CompensatedSum present, total;
    for (Vertex j = 0; j < cols; ++j) {
        wanted[j] = demand_[rows_ + j] != 0 ? wanted[j] : 0;
        present.add(factor[j] * col_sum[j]), total.add(wanted[j]);
    }
    const double row_share = 1 / (1 + softness_.rows);
    const Translation found(std::log(present.value() / total.value()),
                            row_slack_ + col_slack_ * row_share, goal_);
    translation_ += found.move;
    const double on_sums = std::exp(-row_slack_ * found.move);
    const double on_wanted = std::exp(col_slack_ * row_share * found.move + found.gap_left);
    for (Vertex j = 0; j < cols; ++j)
        col_sum[j] *= on_sums, wanted[j] *= on_wanted, level_[j] += row_share * found.move;
    return total.value() * on_wanted;
}

void SoftTargets::write(ConstVector row_sum, ConstVector y, Vector x) const {
    for (Vertex v = 0; v < x.size(); ++v) {
        const double origin = weights_.origin(v) + translation_;
        const double hard = v < rows_ ? origin + (log_demand_[v] - std::log(row_sum[v]))
                                      : level_[v - rows_] - log_demand_[v];
        x[v] = std::isfinite(hard) ? softness_.soften(demand_[v], hard)
                                   : origin - (v < rows_ ? 0 : y[v - rows_]);
    }
}

} // namespace cbalance
