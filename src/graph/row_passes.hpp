// Row and column sums of a matrix that is stored once, in one pass and in parallel.
#pragma once

#include "kernels/kernels.hpp"
#include "support/context.hpp"

namespace cbalance {

// The rows are cut into parts by the matrix alone. Each part sums into its own copy of the columns
// that it touches, and the copies are added in order, so the number of threads does not matter.
class RowPasses {
  public:
    RowPasses(Context &context, const Rows &rows);
    static Offset bytes(Offset cols, Offset entries) { return 32 * cols + 2 * entries; }

    [[nodiscard]] const Rows &rows() const { return rows_; }
    // Later passes read these values, which belong to the same entries.
    void set_values(const double *value, Rows::Form form) {
        rows_.value = value, rows_.form = form;
    }
    // As Pass says, for all rows, except that col_sum is set.
    void run(const Pass &pass) const;

  private:
    struct Part {
        Range rows, cols;
        Offset copy; // where its columns begin in the copies
    };
    [[nodiscard]] Range columns_of(Range rows) const;
    Offset place_copies();
    void run_part(const Part &part, Pass pass) const;
    void add_copies(Range cols, const Pass &pass) const;

    const Team &team_;
    Rows rows_;
    std::array<Part, Team::parts> storage_{};
    Span<Part> parts_;
    Buffer<double> sums_, factors_;
};

} // namespace cbalance
