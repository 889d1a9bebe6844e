#include "graph/entries.hpp"

#include "kernels/kernels.hpp"

namespace cbalance {

void Entries::store_by_rows(Arena &arena) {
    if (!by_columns)
        return;
    const bool was_full = full;
    *this = build_entries(arena, rows, cols, form, [columns = lines()](auto emit) {
        for (Vertex col = 0; col < columns.count; ++col)
            for (Offset k = columns.first(col), last = columns.last(col); k < last; ++k)
                emit(columns.column(col, k), col, columns.value[k]);
    });
    full = was_full;
}

void Entries::take_logs(Arena &arena, const Team &team) {
    const Rows plain = lines();
    if (plain.logs())
        return;
    if (own_value.empty())
        own_value = Buffer<double>(arena, size());
    team.each({plain.count, plain.start, 0, 1},
              [&](Range range) { write_logs(plain, range, own_value.data()); });
    value = own_value.data();
    form = Rows::Form::logarithm;
}

void write_logs(const Rows &rows, Range range, double *logs) {
    const Offset first = rows.first(range.begin), last = rows.first(range.end);
    for (Offset k = first; k < last; ++k)
        logs[k] = rows.weight(k);
    if (!rows.logs())
        kernels().log(logs + first, last - first, 1);
}

} // namespace cbalance
