// What the scalings share: a vertex for each row and each column, with its target and its factor.
// A row has the demand r_i and x = p logx. A column has the demand -c_j and x = -p logy.
#pragma once

#include "solve/solve.hpp"

namespace cbalance {

// Null stands for the default: 1 for each row, and an equal share for each column.
struct Targets {
    const double *rows, *cols;
};

class TwoSided : public Problem {
  public:
    // Solves, from logx and logy if the start is warm. They are written last, so not at all if this throws.
    Status find_factors(const Call &call, Vector logx, Vector logy);

    void round_to_factors() override;
    [[nodiscard]] double log_kappa() const override;

  protected:
    // The first m vertices are the rows. If transposed, they are the columns, and all signs are reversed.
    TwoSided(Context &context, Entries entries, Shape form, Measure error, Vertex m,
             bool by_columns, const Targets &targets);

    template <class T>
    [[nodiscard]] static Span<T> part(Span<T> values, Range side) {
        return values.slice(side.begin, side.end);
    }
    // The sum of the marked targets of one side.
    [[nodiscard]] double sum_of_targets(Span<const bool> marked, Range side) const;
    // Starts the message, if the row targets and the column targets have different totals.
    void explain_totals(Message &message) const;

    const Options &options_;

  private:
    // 1 for the first side, and -1 for the second.
    [[nodiscard]] double sign_of(Range side) const { return side.end <= first_side_ ? 1 : -1; }
    [[nodiscard]] double log_factor(Vertex v) const;
    void set_demands(const Targets &targets);
    [[nodiscard]] bool can_rescale_cols() const;
    void rescale_cols();

    Vertex first_side_;
};

} // namespace cbalance
