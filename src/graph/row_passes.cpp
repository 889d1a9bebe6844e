#include "graph/row_passes.hpp"

namespace cbalance {
namespace {

Range hull(Range a, Range b) {
    if (a.begin >= a.end || b.begin >= b.end)
        return a.begin < a.end ? a : b;
    return {std::min(a.begin, b.begin), std::max(a.end, b.end)};
}

} // namespace

// A band keeps all its parts. Where rows reach everywhere, parts are joined until their copies cost
// little beside the entries.
RowPasses::RowPasses(Context &context, const Rows &rows) : team_(context.team), rows_(rows) {
    const Loop loop{rows.count, rows.start, 0, rows.stride};
    if (!Team::is_large(loop.work_before(rows.count)))
        return;
    parts_ = {storage_.data(), Team::parts};
    team_.run(Team::parts, [&](int index) {
        const Range range = loop.part(index, Team::parts);
        parts_[index] = {range, columns_of(range), 0};
    });
    while (parts_.size() > 2 && place_copies() > rows.cols + rows.entries() / 32) {
        for (Offset k = 0; 2 * k < parts_.size(); ++k)
            parts_[k] = {{parts_[2 * k].rows.begin, parts_[2 * k + 1].rows.end},
                         hull(parts_[2 * k].cols, parts_[2 * k + 1].cols),
                         0};
        parts_ = parts_.slice(0, parts_.size() / 2);
    }
    sums_ = Buffer<double>(context.scratch, place_copies());
    factors_ = Buffer<double>(context.scratch, rows.count == rows.cols ? sums_.size() : 0);
}

// In a square matrix they include the diagonal, stored or not.
Range RowPasses::columns_of(Range rows) const {
    Range cols = rows_.count == rows_.cols ? rows : Range{0, 0};
    for (Vertex i = rows.begin; i < rows.end; ++i)
        if (rows_.first(i) < rows_.last(i))
            cols = hull(cols,
                        {rows_.column(i, rows_.first(i)), rows_.column(i, rows_.last(i) - 1) + 1});
    return cols;
}

Offset RowPasses::place_copies() {
    Offset size = 0;
    for (Part &part : parts_)
        part.copy = std::exchange(size, size + (part.cols.end - part.cols.begin));
    return size;
}

void RowPasses::run_part(const Part &part, Pass pass) const {
    const Vertex width = part.cols.end - part.cols.begin;
    pass.first_col = part.cols.begin;
    pass.col_factor += part.cols.begin;
    pass.col_sum = sums_.data() + part.copy;
    if (pass.kind != Pass::Kind::rows_only)
        std::fill_n(pass.col_sum, width, rows_.absent());
    if (pass.kind == Pass::Kind::off_diagonal)
        pass.col_factor = std::copy_n(pass.col_factor, width, factors_.data() + part.copy) - width;
    kernels().pass_over(rows_, pass, part.rows);
}

void RowPasses::add_copies(Range cols, const Pass &pass) const {
    double *col_sum = pass.col_sum;
    const bool largest = pass.kind == Pass::Kind::largest;
    std::fill(col_sum + cols.begin, col_sum + cols.end, rows_.absent());
    for (const Part &part : parts_) {
        const Offset shift = part.copy - part.cols.begin, end = std::min(cols.end, part.cols.end);
        for (Offset j = std::max(cols.begin, part.cols.begin); j < end; ++j)
            col_sum[j] =
                largest ? std::max(col_sum[j], sums_[j + shift]) : col_sum[j] + sums_[j + shift];
    }
}

void RowPasses::run(const Pass &pass) const {
    const bool columns = pass.kind != Pass::Kind::rows_only;
    if (parts_.empty()) {
        std::fill_n(pass.col_sum, columns ? rows_.cols : 0, rows_.absent());
        return kernels().pass_over(rows_, pass, {0, rows_.count});
    }
    team_.run(static_cast<int>(parts_.size()), [&](int index) { run_part(parts_[index], pass); });
    if (columns)
        team_.each({.count = rows_.cols, .cost = 1 + sums_.size() / rows_.cols},
                   [&](Range cols) { add_copies(cols, pass); });
}

} // namespace cbalance
