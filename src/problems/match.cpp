#include "problems/match.hpp"

#include "graph/matching.hpp"
#include "graph/row_passes.hpp"
#include "problems/max_norm.hpp"

namespace cbalance {
namespace {

constexpr Vertex none = Assignment::none;

// The logarithms of the factors, from the prices that prove a matching the heaviest.
class Factors {
  public:
    Factors(Context &context, const Rows &logs, Buffer<double> prices, bool any_free_column)
        : x(context.scratch, logs.count, 0), y(std::move(prices)), passes_(context, logs),
          row_top_(context.scratch, logs.count), col_top_(context.scratch, logs.cols) {
        for (double &price : y)
            price = -price;
        // The factors of the rows follow from those of the columns, and then the other way round, which
        // changes only the free columns.
        find_largest();
        fit(x, row_top_);
        if (!any_free_column)
            return;
        find_largest();
        fit(y, col_top_);
    }

    // The transposed factors suit a symmetric matrix as well, and so does the mean of the two. That can
    // leave a free line without a 1, but no two free lines share an entry.
    void make_equal(Span<const Vertex> col_of) const {
        for (Vertex v = 0; v < x.size(); ++v)
            x[v] = y[v] = (x[v] + y[v]) / 2;
        if (std::ranges::count(col_of, none) == 0)
            return;
        find_largest();
        for (Vertex v = 0; v < x.size(); ++v)
            if (col_of[v] == none && row_top_[v] > -infinity)
                x[v] = y[v] = -row_top_[v];
    }

    // Shares the size of the entries between the two sides. Empty lines keep the factor 1.
    void centre() const {
        const double shift = (extent_of(x).middle() - extent_of(y).middle()) / 2;
        for (Vertex i = 0; i < x.size(); ++i)
            x[i] -= row_top_[i] > -infinity ? shift : 0;
        for (Vertex j = 0; j < y.size(); ++j)
            y[j] += col_top_[j] > -infinity ? shift : 0;
    }

    // The most by which an entry exceeds 1, or a matched one falls short of it, and the row of that.
    [[nodiscard]] std::pair<double, Vertex> residual(Span<const Vertex> col_of) const {
        const Rows &logs = passes_.rows();
        find_largest();
        std::pair<double, Vertex> worst{0, 0};
        for (Vertex i = 0; i < logs.count; ++i) {
            const Vertex j = col_of[i];
            const double matched = j != none ? x[i] + (logs.value[logs.find(i, j)] + y[j]) : 0;
            if (const double error = std::max(x[i] + row_top_[i], -matched); error > worst.first)
                worst = {error, i};
        }
        return {std::expm1(std::min(worst.first, 709.0)), worst.second};
    }

    Buffer<double> x, y;

  private:
    void find_largest() const {
        passes_.run({Pass::Kind::largest, x.data(), row_top_.data(), y.data(), col_top_.data()});
    }
    static void fit(Vector logs, ConstVector top) {
        for (Vertex v = 0; v < logs.size(); ++v)
            logs[v] = top[v] > -infinity ? 0 - top[v] : 0;
    }

    RowPasses passes_;
    Buffer<double> row_top_, col_top_;
};

// Gives the shorter side the lines, as logarithms. Says whether they are the caller's rows.
bool prepare(Context &context, Entries &matrix) {
    const bool by_rows =
        matrix.rows == matrix.cols ? !matrix.by_columns : matrix.rows < matrix.cols;
    if (!by_rows)
        matrix.transpose();
    matrix.store_by_rows(context.scratch);
    if (context.options.symmetric)
        matrix = unfolded(context.scratch, matrix.lines());
    matrix.take_logs(context.scratch, context.team);
    return by_rows;
}

} // namespace

Status match(const Call &call, Entries matrix, Span<Vertex> match, Vector logx, Vector logy) {
    Context &context = call.context;
    const bool by_rows = prepare(context, matrix);
    Matching matching = heaviest_matching(context, matrix.lines());
    const Span<Vertex> col_of = matching.col_of;
    const Factors factors(context, matrix.lines(), std::move(matching.price),
                          matrix.rows < matrix.cols || std::ranges::count(col_of, none) > 0);
    if (context.options.symmetric && matching.complete) {
        make_principal(context.scratch, col_of);
        factors.make_equal(col_of);
    } else if (context.options.symmetric) {
        factors.make_equal({});
    } else {
        factors.centre();
    }
    const auto [residual, worst] = factors.residual(col_of);
    context.statistics.residual = matching.complete ? residual : infinity;
    context.statistics.initial_residual = not_measured;
    const Status status =
        conclude(call, matching.complete ? Ending::converged : Ending::interrupted, true, worst,
                 {factors.x, factors.y, by_rows}, logx, logy);
    Vertex rank = 0;
    match.fill(none);
    for (Vertex line = 0; line < col_of.size(); ++line)
        if (col_of[line] != none)
            ++rank, match[by_rows ? line : col_of[line]] = by_rows ? col_of[line] : line;
    if (!matching.complete)
        context.message.next().append("the matching is unfinished, with %d entries", rank);
    else if (rank < matrix.rows)
        context.message.next().append(
            "the matrix is structurally singular: its structural rank is %d, not %d", rank,
            matrix.rows);
    return status;
}

// The matrix transposed, unfolded, as logarithms, and its overdetermined part.
Offset match_bytes(Offset lines, Offset entries) {
    return (12 + 12 + 8 + 12) * entries + 64 * lines + Assignment::bytes(lines, lines) +
           RowPasses::bytes(lines, entries);
}

} // namespace cbalance
