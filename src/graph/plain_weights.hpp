// The weights of a network as plain numbers, so that a flow is a weight times a factor for each end.
#pragma once

#include "graph/network.hpp"
#include "graph/row_passes.hpp"

namespace cbalance {

// exp(x) and its products with the weights stay far inside the range of double up to here.
inline constexpr double plain_reach = 150;
// A sum of such products between 1 / plain_range and plain_range has lost nothing to that range.
inline constexpr double plain_range = 1e120;

// These are the caller's own values while x is small. Logarithms, or a large x, need a copy that holds
// the flows at some point, the origin. The copy serves all points within plain_reach of that.
class PlainWeights {
  public:
    PlainWeights(Context &context, const Network &network);
    static Offset bytes(Offset size, Offset edges) {
        return 8 * (size + edges) + RowPasses::bytes(size, edges);
    }

    // Makes the weights serve x, and returns x - origin up to a constant. With fit_rows, a new origin
    // has rows whose largest flow is 1, and the result is meant for the columns alone. If blocks are
    // given, the edges between them get the weight 0.
    Buffer<double> moves_to(ConstVector x, bool fit_rows = false, const Blocks *blocks = nullptr);
    // The origin, with the constant of the last moves_to.
    [[nodiscard]] double origin(Vertex v) const {
        return middle_ + (origin_.empty() ? 0 : origin_[v]);
    }
    // x = origin + move, up to that constant.
    void add_origin(ConstVector move, Vector x) const;
    // exp(move) of the rows, and then exp(-move) of the columns; 0 for a zero target.
    [[nodiscard]] Buffer<double> factors(ConstVector move) const;

    [[nodiscard]] const Network &network() const { return network_; }
    [[nodiscard]] const RowPasses &passes() const { return passes_; }

  private:
    void move_origin(ConstVector x, bool fit_rows, const Blocks *blocks);

    Context &context_;
    Network network_;
    RowPasses passes_;
    Buffer<double> origin_, flows_; // empty while the caller's values serve
    double middle_ = 0;
};

} // namespace cbalance
