// Reads a decimal number, in any locale and without allocating. The command shares this header
// with the library, so it includes nothing else of the library's.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <optional>
#include <string_view>
#include <system_error>

namespace cbalance {
namespace decimal {

// Removes the first character of text if it is one of these, and says whether it was.
inline bool take(std::string_view &text, std::string_view any_of) {
    const bool found = !text.empty() && any_of.find(text.front()) != std::string_view::npos;
    text.remove_prefix(found ? 1 : 0);
    return found;
}

inline std::string_view take_digits(std::string_view &text) {
    std::size_t count = 0;
    while (count < text.size() && text[count] >= '0' && text[count] <= '9')
        ++count;
    const std::string_view digits = text.substr(0, count);
    text.remove_prefix(count);
    return digits;
}

inline char lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

// inf, infinity, nan or nan(letters, digits and _), in either case.
inline std::optional<double> not_finite(std::string_view text) {
    const auto spells = [](std::string_view given, std::string_view word) {
        return std::ranges::equal(given, word, {}, lower_case);
    };
    const auto in_name = [](char c) {
        return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_';
    };
    if (spells(text, "inf") || spells(text, "infinity"))
        return std::numeric_limits<double>::infinity();
    if (spells(text, "nan") ||
        (spells(text.substr(0, 4), "nan(") && text.ends_with(')') &&
         std::ranges::all_of(text.substr(4, text.size() - 5), in_name, lower_case)))
        return std::numeric_limits<double>::quiet_NaN();
    return std::nullopt;
}

// What follows the digits: nothing, or e, a sign and digits. It saturates far beyond any double.
inline std::optional<std::int64_t> exponent_in(std::string_view text) {
    if (text.empty())
        return 0;
    if (!take(text, "eE"))
        return std::nullopt;
    const bool negative = text.starts_with('-');
    take(text, "+-");
    const std::string_view digits = take_digits(text);
    if (digits.empty() || !text.empty())
        return std::nullopt;
    std::int64_t exponent = 0;
    for (const char digit : digits)
        exponent = std::min(10 * exponent + (digit - '0'), std::int64_t{1} << 56);
    return negative ? -exponent : exponent;
}

// whole.fraction times 10^exponent, unless that overflows or underflows to 0. The decimal point is
// what depends on the locale, so strtod is given an integer and an exponent.
inline std::optional<double> rounded(std::string_view whole, std::string_view fraction,
                                     std::int64_t exponent) {
    // No midpoint between doubles has more digits. Of the rest it only matters whether all are 0.
    constexpr std::size_t most_digits = 768;
    std::array<char, most_digits + 32> text;
    std::size_t count = 0;
    exponent -= std::ssize(fraction);
    for (const std::string_view digits : {whole, fraction}) {
        for (const char digit : digits) {
            if (count > most_digits) {
                ++exponent;
                text[most_digits] = std::max(text[most_digits], digit);
            } else if (count > 0 || digit != '0') {
                text[count++] = digit;
            }
        }
    }
    if (count == 0)
        return 0;
    text[count++] = 'e';
    *std::to_chars(&text[count], &text.back(), exponent).ptr = '\0';
    const double value = std::strtod(text.data(), nullptr);
    return value == 0 || std::isinf(value) ? std::nullopt : std::optional(value);
}

} // namespace decimal

// parse_decimal for a standard library whose from_chars takes no double, such as libc++ 19.
inline std::errc parse_decimal_by_strtod(std::string_view text, double &value) {
    const bool negative = decimal::take(text, "-");
    std::optional<double> size = decimal::not_finite(text);
    if (!size) {
        const std::string_view whole = decimal::take_digits(text);
        const std::string_view fraction =
            decimal::take(text, ".") ? decimal::take_digits(text) : "";
        const std::optional<std::int64_t> exponent = decimal::exponent_in(text);
        if (!exponent || (whole.empty() && fraction.empty()))
            return std::errc::invalid_argument;
        size = decimal::rounded(whole, fraction, *exponent);
    }
    if (!size)
        return std::errc::result_out_of_range;
    value = negative ? -*size : *size;
    return {};
}

// As std::from_chars, but the number must be the whole text. from_chars is several times faster
// than strtod, so it is used where it exists.
inline std::errc parse_decimal(std::string_view text, double &value) {
#ifdef __cpp_lib_to_chars
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return stop == text.data() + text.size() ? error : std::errc::invalid_argument;
#else
    return parse_decimal_by_strtod(text, value);
#endif
}

} // namespace cbalance
