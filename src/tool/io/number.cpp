#include "number.hpp"

#include "strings.hpp"
#include "support/decimal.hpp"

#include <charconv>
#include <cmath>

namespace cbalance::io {
namespace {

Number parse_c_real(std::string_view word) {
    Number number;
    const std::errc error = parse_decimal(word, number.value);
    if (error != std::errc::invalid_argument)
        number.kind = error == std::errc() ? Number::valid : Number::out_of_range;
    return number;
}

std::string respell_for_c(std::string_view word) {
    std::string text(word);
    constexpr std::string_view minus_sign = "\xE2\x88\x92";
    for (std::size_t at = 0; (at = text.find(minus_sign, at)) != std::string::npos && at < 64;)
        text.replace(at, minus_sign.size(), 1, '-');
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.erase(0, 1);
    if (const std::size_t at = text.find_first_of("dD"); at != std::string::npos)
        text[at] = 'e';
    // Fortran drops the letter before an exponent of three digits.
    const std::size_t sign = text.find_last_of("+-");
    if (sign != std::string::npos && sign + 4 == text.size() && text.find('.') < sign &&
        is_digit(text[sign - 1]))
        text.insert(sign, 1, 'e');
    return text;
}

} // namespace

Number parse_real(std::string_view word) {
    const Number number = parse_c_real(word);
    return number.kind == Number::malformed ? parse_c_real(respell_for_c(word)) : number;
}

std::optional<std::int64_t> parse_integer(std::string_view word) {
    std::int64_t value = 0;
    const char *const end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data(), end, value);
    if (stop == end && error == std::errc())
        return value;
    const Number real = parse_real(word);
    if (real.kind == Number::valid && std::abs(real.value) < 0x1p63 &&
        real.value == std::floor(real.value))
        return static_cast<std::int64_t>(real.value);
    return std::nullopt;
}

std::string number_fault(std::string_view word, Number number) {
    return quote(word) + (number.kind == Number::out_of_range
                              ? " is beyond the range of double precision"
                              : " is not a number");
}

std::string format_real(double value) {
    char text[32];
    return {text, std::to_chars(text, text + sizeof text, value).ptr};
}

} // namespace cbalance::io
