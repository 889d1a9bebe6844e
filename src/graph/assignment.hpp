// The sparse assignment problem, by shortest augmenting paths (Jonker and Volgenant; Duff and Koster).
// Each column has a price, and a row's profit from an entry is its weight less that price. Every matched
// row has its most profitable column, so the prices prove that the matching is the heaviest.
#pragma once

#include "kernels/passes.hpp"
#include "support/context.hpp"

namespace cbalance {

class Assignment {
  public:
    static constexpr Vertex none = -1;

    // What is likely to be matched. Expecting it of the columns gives a better start, but a wrong guess
    // costs a second solve.
    enum class Cover { rows_only, columns_too };

    // The weights are the logarithms that the rows hold.
    Assignment(Context &context, const Rows &weights);
    static Offset bytes(Offset rows, Offset cols) { return 16 * rows + 56 * cols; }

    // Matches as many rows as can be. The columns that are wanted by more rows than they can serve are
    // contested. Outside them the matching is then the heaviest. False if the monitor stopped it.
    bool solve(Cover cover);

    [[nodiscard]] Vertex col_of(Vertex row) const { return col_of_[row]; }
    [[nodiscard]] double price(Vertex col) const { return cols_[col].price; }
    [[nodiscard]] bool contested(Vertex col) const { return cols_[col].distance == -infinity; }

  private:
    struct Column {
        double price = 0, distance = infinity;
        Vertex row = none;
        Vertex place = none; // in the heap
    };
    // The last entry of the shortest path to a column.
    struct Step {
        double weight;
        Vertex row;
    };
    struct Queued {
        double distance;
        Vertex col;
    };
    struct Choice {
        Vertex col = none;
        double weight = 0, profit = -infinity, second_profit = -infinity;
    };

    void guess_prices();
    bool match_all(Span<Vertex> rows, Offset passes = 0);
    Span<Vertex> auction(Span<Vertex> rows);
    Span<Vertex> release_rows(Span<Vertex> rows, double margin);
    [[nodiscard]] Choice best_choice(Vertex row) const;
    Vertex take(Vertex row, Vertex col, double weight);
    Span<Vertex> bid(Span<Vertex> rows, double margin);
    bool augment(Vertex root);
    void scan(Vertex row, double distance, double profit);
    void sift_up(Vertex place, Queued item);
    Vertex pop();

    Context &context_;
    Rows weights_;
    Buffer<Column> cols_;
    Buffer<Vertex> col_of_;
    Buffer<double> weight_of_; // each row's matched entry
    // The search: the columns whose distance is final, the others that it has reached, and the nearest free one.
    Buffer<Step> step_;
    Buffer<Vertex> settled_;
    Buffer<Queued> heap_;
    Vertex settled_count_ = 0, heap_size_ = 0;
    Queued goal_{};
    Offset &work_; // entries looked at
};

} // namespace cbalance
