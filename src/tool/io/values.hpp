// The cells that a layout marks as values, read as numbers or as missing.
#pragma once

#include "layout.hpp"

namespace cbalance::io {

class Values {
  public:
    Values(const Sheet &sheet, const Layout &layout, const ReadOptions &options);

    // Nothing for a blank cell, or for a missing value that the options accept. Refuses other text.
    std::optional<double> at(std::size_t row, std::size_t col);

    // Says what became of the missing values.
    void report(Reading &reading) const;

  private:
    const Sheet &sheet_;
    const ReadOptions &options_;
    Decimal decimal_;
    std::size_t missing_ = 0;
    std::string first_missing_;
};

// The label that the cells of these columns give to a row of the sheet.
std::string label_of(const Sheet &sheet, std::size_t row, const std::vector<std::size_t> &key);

} // namespace cbalance::io
