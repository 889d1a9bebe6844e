#include "eigen/complex_csc.hpp"

#include "support/sums.hpp"

#include <numbers>

namespace cbalance {
namespace {

// Duplicates may sum to more than double holds, on the way or in the end.
Complex sum_of(Span<const Triplet> entries) {
    const auto part = [&](auto of) {
        const auto sum = [&](double unit) {
            CompensatedSum total;
            for (const Triplet &entry : entries)
                total.add(of(entry.value) * unit);
            return total.value() / unit;
        };
        constexpr double most = std::numeric_limits<double>::max();
        const double plain = sum(1);
        return std::isfinite(plain) ? plain : std::clamp(sum(0x1p-64), -most, most);
    };
    return {part([](Complex z) { return z.real(); }), part([](Complex z) { return z.imag(); })};
}

} // namespace

double log_square(Complex value) {
    if (const double square = squared<double>(value); std::isnormal(square) || value == 0.0)
        return std::log(square);
    const Offset exponent = exponent_of(value);
    return std::log(squared<double>(times_power_of_two(value, -exponent))) +
           2 * std::numbers::ln2 * static_cast<double>(exponent);
}

ComplexCsc assemble(Arena &arena, Vertex size, Buffer<Triplet> entries) {
    std::ranges::sort(entries, {}, [](const Triplet &entry) {
        return std::tuple(entry.col, entry.row, entry.value.real(), entry.value.imag());
    });
    const Offset room = entries.size() + size;
    ComplexCsc a{size, {arena, Offset{size} + 1, 0}, {arena, room}, {arena, room}};
    const Triplet *next = entries.begin();
    const auto in_column = [&](Vertex j) { return next != entries.end() && next->col == j; };
    Offset count = 0;
    for (Vertex j = 0; j < size; ++j) {
        for (Vertex diagonal = j; in_column(j) || diagonal == j;) {
            const Vertex i = in_column(j) ? std::min(next->row, diagonal) : j;
            diagonal = i == j ? size : diagonal;
            const Triplet *first = next;
            while (in_column(j) && next->row == i)
                ++next;
            a.row[count] = i;
            a.value[count] = sum_of({first, next - first});
            count += i == j || a.value[count] != 0.0 ? 1 : 0;
        }
        a.start[j + 1] = count;
    }
    return a;
}

Graph ComplexCsc::graph(Context &context) const {
    const Entries matrix = log_squares(context.scratch);
    return build_graph(context.scratch, context.team, size, [&](auto emit) {
        const Rows columns = matrix.lines();
        for (Vertex j = 0; j < size; ++j)
            columns.for_each_in(j, [&](Vertex i, Offset k) {
                if (i != j)
                    emit(i, j, columns.value[k]);
            });
    });
}

Entries ComplexCsc::log_squares(Arena &arena) const {
    Entries matrix{size,
                   size,
                   true,
                   Rows::Form::logarithm,
                   {arena, Offset{size} + 1, 0},
                   {arena, entries()},
                   {arena, entries()}};
    Offset count = 0;
    for_each([&](Vertex i, Vertex j, Offset k) {
        if (value[k] != 0.0) {
            matrix.own_index[count] = i;
            matrix.own_value[count++] = log_square(value[k]);
        }
        matrix.start[j + 1] = count;
    });
    return matrix;
}

Offset ComplexCsc::top_exponent(ConstExponents e) const {
    Offset top = exponent_of(0.0);
    for_each([&](Vertex i, Vertex j, Offset k) {
        top = std::max(top, exponent_of(value[k]) + e[j] - e[i]);
    });
    return top;
}

bool ComplexCsc::stays_in_range(ConstExponents e, Offset lowest, Offset highest) const {
    const Offset top = top_exponent(e), negligible = top - 2 * std::numeric_limits<double>::digits;
    bool kept = top < highest;
    if (lowest > negligible) {
        for_each([&](Vertex i, Vertex j, Offset k) {
            const Offset after = exponent_of(value[k]) + e[j] - e[i];
            kept = kept && (after >= lowest || after < negligible || e[j] >= e[i]);
        });
    }
    return kept;
}

} // namespace cbalance
