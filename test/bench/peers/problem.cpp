#include "bench/peers/problem.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <utility>

namespace cbalance::testing {
namespace {

struct Sums {
    Vector rows, cols;
};

// Plain loops that share nothing with the contestants. entry(k, i, j) is b_ij.
template <class ScaledEntry>
Sums add_entries(const Problem &problem, ScaledEntry entry) {
    const Matrix &a = problem.a;
    Sums sums{Vector(a.row_count()), Vector(a.col_count())};
    for (size_t i = 0; i < a.row_count(); ++i) {
        const auto last = static_cast<size_t>(a.rowptr[i + 1]);
        for (auto k = static_cast<size_t>(a.rowptr[i]); k < last; ++k) {
            const auto j = static_cast<size_t>(a.colind[k]);
            const double value = a.values[k] > 0 ? entry(k, i, j) : 0;
            if (i != j || problem.task != Task::balance)
                sums.rows[i] += value;
            if (i != j || problem.task == Task::scale)
                sums.cols[j] += value;
        }
    }
    return sums;
}

bool is_moderate(const Vector &logs) {
    return std::ranges::all_of(logs, [](double value) { return std::abs(value) < 100; });
}

Vector exponentials(Vector x) {
    for (double &value : x)
        value = std::exp(value);
    return x;
}

Sums scaled_sums(const Problem &problem, const Factors &factors) {
    const Vector &values = problem.a.values;
    if (!is_moderate(factors.logx) || !is_moderate(factors.logy))
        return add_entries(problem, [&](size_t k, size_t i, size_t j) {
            return std::exp(std::log(values[k]) + (factors.logx[i] + factors.logy[j]));
        });
    const Vector x = exponentials(factors.logx), y = exponentials(factors.logy);
    return add_entries(problem,
                       [&](size_t k, size_t i, size_t j) { return values[k] * (x[i] * y[j]); });
}

} // namespace

Factors balancing_factors(Vector logd) {
    Vector negated = logd;
    for (double &value : negated)
        value = -value;
    return {std::move(negated), std::move(logd)};
}

Vector logarithms(Vector x) {
    for (double &value : x)
        value = std::log(value);
    return x;
}

double worst_error(const Problem &problem, const Factors &factors) {
    const auto [rows, cols] = scaled_sums(problem, factors);
    double worst = 0;
    const auto note = [&](double error) {
        worst = std::isnan(error) ? HUGE_VAL : std::max(worst, std::abs(error));
    };
    for (size_t i = 0; i < rows.size(); ++i) {
        if (problem.task == Task::balance)
            note((rows[i] - cols[i]) / (rows[i] + cols[i]));
        else
            note(rows[i] + (problem.task == Task::symmetric ? cols[i] : 0) - 1);
    }
    if (problem.task == Task::scale)
        for (const double sum : cols)
            note(sum / problem.column_target() - 1);
    return worst;
}

void write_arrays(const Matrix &a, const std::string &path) {
    std::ofstream file;
    file.exceptions(std::ios::failbit | std::ios::badbit);
    file.open(path, std::ios::binary);
    const auto write = [&](const auto &array) {
        file.write(reinterpret_cast<const char *>(array.data()),
                   static_cast<std::streamsize>(array.size() * sizeof array[0]));
    };
    write(std::vector{a.rows, a.cols});
    write(a.rowptr);
    write(a.colind);
    write(a.values);
    file.close();
}

} // namespace cbalance::testing
