// The inner loops of the compiled peers. They are inlined into functions marked FOR_EACH_CPU.
#pragma once

#include "common/matrix.hpp"

#include <algorithm>
#include <cmath>

#if defined(__x86_64__) && defined(__GLIBC__)
#define FOR_EACH_CPU __attribute__((target_clones("avx512f", "fma", "default")))
#else
#define FOR_EACH_CPU
#endif

namespace cbalance::testing {

// A row with sorted indices. One without gaps is read as a dense vector. The others use unrolled
// scalar loads, which are faster than gather instructions.
class Row {
  public:
    [[gnu::always_inline]] Row(const Matrix &a, size_t i)
        : index_(a.colind.data() + a.rowptr[i]), value_(a.values.data() + a.rowptr[i]),
          size_(static_cast<size_t>(a.rowptr[i + 1] - a.rowptr[i])),
          dense_(size_ >= block &&
                 static_cast<size_t>(index_[size_ - 1] - index_[0]) == size_ - 1) {}

    [[gnu::always_inline]] double dot(const double *x) const {
        if (dense_)
            return dense_dot(x + index_[0]);
        double first = 0, second = 0, third = 0, fourth = 0;
        size_t k = 0;
        for (; k + 4 <= size_; k += 4) {
            first += value_[k] * x[index_[k]];
            second += value_[k + 1] * x[index_[k + 1]];
            third += value_[k + 2] * x[index_[k + 2]];
            fourth += value_[k + 3] * x[index_[k + 3]];
        }
        if (size_ & 2) {
            first += value_[k] * x[index_[k]];
            second += value_[k + 1] * x[index_[k + 1]];
        }
        if (size_ & 1)
            third += value_[size_ - 1] * x[index_[size_ - 1]];
        return (first + second) + (third + fourth);
    }

    // y += weight * row
    [[gnu::always_inline]] void add_to(double weight, double *y) const {
        if (dense_) {
            double *part = y + index_[0];
#pragma omp simd
            for (size_t k = 0; k < size_; ++k)
                part[k] += weight * value_[k];
            return;
        }
#pragma GCC unroll 4
        for (size_t k = 0; k < size_; ++k)
            y[index_[k]] += weight * value_[k];
    }

  private:
    static constexpr size_t block = 32;

    [[gnu::always_inline]] double dense_dot(const double *x) const {
        const size_t quarter = size_ / block * (block / 4);
        double first = 0, second = 0, third = 0, fourth = 0;
#pragma omp simd reduction(+ : first, second, third, fourth)
        for (size_t k = 0; k < quarter; ++k) {
            first += value_[k] * x[k];
            second += value_[k + quarter] * x[k + quarter];
            third += value_[k + 2 * quarter] * x[k + 2 * quarter];
            fourth += value_[k + 3 * quarter] * x[k + 3 * quarter];
        }
#pragma omp simd reduction(+ : first)
        for (size_t k = 4 * quarter; k < size_; ++k)
            first += value_[k] * x[k];
        return (first + second) + (third + fourth);
    }

    const int32_t *index_;
    const double *value_;
    size_t size_;
    bool dense_;
};

// The largest magnitude of some errors; not finite if one of them is not.
class Worst {
  public:
    [[gnu::always_inline]] void note(double error) {
        largest_ = std::max(largest_, std::abs(error));
        total_ += error;
    }
    double value() const { return std::isnan(total_) ? total_ : largest_; }

  private:
    double largest_ = 0, total_ = 0;
};

// y = A x in one pass over the upper triangle of A.
[[gnu::always_inline]] inline void symmetric_product(const Matrix &upper, const Vector &x,
                                                     Vector &y) {
    std::ranges::fill(y, 0);
    for (size_t i = 0; i < x.size(); ++i) {
        const Row row(upper, i);
        const double sum = y[i] + row.dot(x.data());
        row.add_to(x[i], y.data());
        y[i] = sum; // which takes back the second count of the diagonal
    }
}

// sums = A^T w in one pass over A, where w_i = weight(i, (A y)_i).
template <class Weight>
[[gnu::always_inline]] inline void fused_products(const Matrix &a, const Vector &y, Vector &sums,
                                                  Weight weight) {
    std::ranges::fill(sums, 0);
    // Each row's weight is used one row later, so that the scatter need not wait for a division.
    Row previous(a, 0);
    double pending = weight(0, previous.dot(y.data()));
    for (size_t i = 1; i < a.row_count(); ++i) {
        const Row row(a, i);
        const double next = weight(i, row.dot(y.data()));
        previous.add_to(pending, sums.data());
        previous = row;
        pending = next;
    }
    previous.add_to(pending, sums.data());
}

} // namespace cbalance::testing
