// Entries in the order of a file, and their assembly into compressed rows.
#pragma once

#include "matrix.hpp"
#include "read_options.hpp"

#include <complex>

namespace cbalance::io {

class Entries {
  public:
    // Refuses a size that the library's indices or the memory cannot hold.
    Entries(std::int64_t rows, std::int64_t cols, bool is_complex, const ReadOptions &options);

    void reserve(std::size_t count);

    // Indices count from 0 and are in range. line is for the message about a value not finite.
    void add(std::int64_t row, std::int64_t col, std::complex<double> value, std::int64_t line);

    // As add, for formats that list every position: a zero is no entry, unless it is a logarithm.
    void add_dense(std::int64_t row, std::int64_t col, std::complex<double> value,
                   std::int64_t line);

    // Sorts the entries, and sums duplicates in the order they came.
    Matrix assemble() &&;

  private:
    struct Entry {
        std::int32_t row;
        std::int32_t col;
        std::complex<double> value;
    };

    void sort();
    std::complex<double> sum(const Entry &first, const Entry &second) const;

    Matrix matrix_;
    ReadOptions options_;
    std::vector<Entry> entries_;
};

// "entry (1,2)" for row 0 and column 1.
std::string entry_name(std::int64_t row, std::int64_t col);

} // namespace cbalance::io
