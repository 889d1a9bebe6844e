#include "eigen/dense.hpp"

#include "io/read_matrix.hpp"

namespace cbalance::testing {

Dense identity(Precision precision, size_t n) {
    return tabulate(precision, n, [](size_t i, size_t j) { return i == j ? 1.0 : 0.0; });
}

Dense square_of(Precision precision, const Matrix &a) {
    Dense result(precision, a.row_count(), a.row_count());
    for (const Entry &entry : entries_of(a))
        result(entry.row, entry.col) += entry.value;
    return rounded(result, precision);
}

Dense load_dense(const std::string &path) {
    const io::Matrix file = io::read_matrix(path);
    Dense a(file.is_complex ? Precision::z : Precision::d, static_cast<size_t>(file.rows),
            static_cast<size_t>(file.cols));
    file.for_each_entry([&](size_t i, size_t j, size_t k) {
        a(i, j) =
            file.is_complex ? Complex(file.values[2 * k], file.values[2 * k + 1]) : file.values[k];
    });
    return a;
}

Dense rounded(Dense a, Precision precision) {
    a.precision = precision;
    if (is_single(precision))
        for (Complex &x : a.values)
            x = std::complex<float>(x);
    return a;
}

Dense transposed(const Dense &a) {
    return tabulate(a.precision, a.rows, [&](size_t i, size_t j) { return a(j, i); });
}

Dense conjugated(Dense a) {
    for (Complex &x : a.values)
        x = std::conj(x);
    return a;
}

Dense submatrix(const Dense &a, const std::vector<size_t> &order) {
    return tabulate(a.precision, order.size(),
                    [&](size_t i, size_t j) { return a(order[i], order[j]); });
}

Dense similar(const Dense &a, const std::vector<int64_t> &exponent) {
    return tabulate(a.precision, a.rows, [&](size_t i, size_t j) {
        return times_power_of_two(a(i, j), exponent[j] - exponent[i]);
    });
}

Matrix moduli(const Dense &a) {
    std::vector<Entry> entries;
    for (size_t j = 0; j < a.cols; ++j)
        for (size_t i = 0; i < a.rows; ++i)
            if (a(i, j) != 0.0)
                entries.push_back({i, j, std::abs(a(i, j))});
    return from_entries(a.rows, a.cols, entries);
}

Dense joined(const Dense &first, const Dense &second, double above, double below) {
    const size_t m = first.rows;
    Dense a = tabulate(first.precision, m + second.rows, [&](size_t i, size_t j) {
        return i < m && j < m ? first(i, j) : i >= m && j >= m ? second(i - m, j - m) : 0;
    });
    a(m - 1, m) = above;
    a(m, m - 1) = below;
    return a;
}

Dense complex_vectors(const Dense &v, const Spectrum &w) {
    if (is_complex(v.precision))
        return v;
    Dense result = v;
    result.precision = is_single(v.precision) ? Precision::c : Precision::z;
    for (size_t j = 0; j + 1 < v.cols; ++j) {
        if (w[j].imag() == 0)
            continue;
        for (size_t i = 0; i < v.rows; ++i) {
            result(i, j) = {v(i, j).real(), v(i, j + 1).real()};
            result(i, j + 1) = std::conj(result(i, j));
        }
        ++j;
    }
    return result;
}

} // namespace cbalance::testing
