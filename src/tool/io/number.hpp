// Numbers to and from text, in any locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cbalance::io {

struct Number {
    enum Kind { valid, out_of_range, malformed } kind = malformed;
    double value = 0;
};

// The whole word as C or Fortran writes a real: 1, +1, .5, 1., 1e3, 1D3, 1.0-100, inf, nan.
Number parse_real(std::string_view word);

// A whole number, also when written as a real (R writes 100000 as 1e+05).
std::optional<std::int64_t> parse_integer(std::string_view word);

// Why a word whose Number is not valid was refused.
std::string number_fault(std::string_view word, Number number);

// The shortest text that reads back as the same double.
std::string format_real(double value);

} // namespace cbalance::io
