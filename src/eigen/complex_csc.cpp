#include "eigen/complex_csc.hpp"

#include <numbers>

namespace cbalance {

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
            std::complex<long double> sum = 0;
            for (; in_column(j) && next->row == i; ++next)
                sum += next->value;
            // Duplicates may sum to more than double holds.
            constexpr long double most = std::numeric_limits<double>::max();
            a.row[count] = i;
            a.value[count] = std::complex(std::clamp(sum.real(), -most, most),
                                          std::clamp(sum.imag(), -most, most));
            count += i == j || a.value[count] != 0.0 ? 1 : 0;
        }
        a.start[j + 1] = count;
    }
    return a;
}

Graph ComplexCsc::graph(Context &context) const {
    const Entries matrix = log_squares(context.scratch);
    return build_graph(context.scratch, context.team, size, [&](auto emit) {
        matrix.for_each([&](Vertex i, Vertex j, double weight) {
            if (i != j)
                emit(i, j, weight);
        });
    });
}

Entries ComplexCsc::log_squares(Arena &arena) const {
    Entries matrix{size,
                   size,
                   true,
                   true,
                   {arena, Offset{size} + 1, 0},
                   {arena, entries()},
                   {arena, entries()}};
    Offset count = 0;
    for_each([&](Vertex i, Vertex j, Offset k) {
        if (value[k] != 0.0) {
            const Offset exponent = exponent_of(value[k]);
            matrix.own_index[count] = i;
            matrix.own_value[count++] =
                std::log(squared<double>(times_power_of_two(value[k], -exponent))) +
                2 * std::numbers::ln2 * static_cast<double>(exponent);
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
