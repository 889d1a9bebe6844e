// A matrix as read from a file.
#pragma once

#include "axis.hpp"
#include "listing.hpp"
#include "reading.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace cbalance::io {

// Compressed rows with base 0. Each row's columns ascend and appear once, and a symmetric, skew or
// Hermitian file is expanded to the full matrix. Zeros stored in a coordinate file are kept.
struct Matrix {
    std::int64_t rows = 0;
    std::int64_t cols = 0;
    std::vector<std::int64_t> rowptr{0};
    std::vector<std::int64_t> colind;
    std::vector<double> values; // (real, imaginary) pairs if is_complex
    bool is_complex = false;
    std::vector<std::string> row_labels; // UTF-8; empty if the file has none
    std::vector<std::string> col_labels;
    AxisHints row_hints, col_hints;
    Reading reading;
    std::shared_ptr<const Listing> listing; // if the file is a long table

    std::size_t values_per_entry() const { return is_complex ? 2 : 1; }
    std::size_t row_begin(std::size_t row) const { return static_cast<std::size_t>(rowptr[row]); }
    std::size_t row_end(std::size_t row) const { return row_begin(row + 1); }
    std::size_t col(std::size_t entry) const { return static_cast<std::size_t>(colind[entry]); }

    // The place in colind of an entry, if it is stored.
    std::optional<std::size_t> find(std::size_t row, std::size_t column) const {
        const auto end = colind.begin() + rowptr[row + 1];
        const auto wanted = static_cast<std::int64_t>(column);
        const auto found = std::lower_bound(colind.begin() + rowptr[row], end, wanted);
        if (found == end || *found != wanted)
            return std::nullopt;
        return static_cast<std::size_t>(found - colind.begin());
    }

    // Calls visit(row, column, place in colind) for each stored entry, in order.
    template <class Visit>
    void for_each_entry(Visit visit) const {
        for (std::size_t row = 0; row + 1 < rowptr.size(); ++row)
            for (std::size_t entry = row_begin(row); entry < row_end(row); ++entry)
                visit(row, col(entry), entry);
    }
};

} // namespace cbalance::io
