#include "cell.hpp"

#include "error.hpp"
#include "strings.hpp"

#include <cmath>

namespace cbalance::io {
namespace {

// The length of the thousands separator that text starts with, or 0.
std::size_t separator_length(std::string_view text, Decimal decimal) {
    const char *const other_mark = decimal == Decimal::point ? "," : ".";
    for (const std::string_view separator :
         {other_mark, "'", "\xE2\x80\x99", "\xC2\xA0", "\xE2\x80\xAF"})
        if (text.starts_with(separator))
            return separator.size();
    return 0;
}

std::size_t leading_digits(std::string_view text) {
    return static_cast<std::size_t>(std::ranges::find_if_not(text, is_digit) - text.begin());
}

// Drops the separators of "1,234,567", but only between well-formed groups.
std::string ungroup(std::string_view cell, Decimal decimal) {
    const std::size_t sign = cell.starts_with('-') || cell.starts_with('+') ? 1 : 0;
    const std::size_t lead = leading_digits(cell.substr(sign));
    if (lead == 0 || lead > 3 || cell[sign] == '0')
        return std::string(cell);
    std::string plain(cell.substr(0, sign + lead));
    std::string_view rest = cell.substr(sign + lead);
    while (const std::size_t length = separator_length(rest, decimal)) {
        if (leading_digits(rest.substr(length)) != 3)
            break;
        plain.append(rest.substr(length, 3));
        rest.remove_prefix(length + 3);
    }
    return rest.find_first_of("eEdD") == rest.npos ? plain.append(rest) : std::string(cell);
}

bool reads_as(std::string_view cell, Decimal decimal) {
    return parse_cell(cell, decimal).kind != Number::malformed;
}

struct Example {
    std::string_view cell;
    std::int64_t line = 0;
    explicit operator bool() const { return line != 0; }
};

// The first cells with a mark that can be read in one way only, and in both.
struct Evidence {
    Example point;
    Example comma;
    Example either;

    void note(std::string_view cell, std::int64_t line) {
        if (cell.find_first_of(".,") == cell.npos)
            return;
        const bool as_point = reads_as(cell, Decimal::point);
        const bool as_comma = reads_as(cell, Decimal::comma);
        Example &first = as_point && as_comma ? either : as_point ? point : comma;
        if (!first && (as_point || as_comma))
            first = {cell, line};
    }
};

// "MARCH1", "Sept 2", "1-Dec": a month's name with digits.
bool looks_like_date(std::string_view lower, std::string_view letters) {
    for (const std::string_view month :
         {"january", "february", "march", "april", "may", "june", "july", "august", "september",
          "october", "november", "december"})
        if (letters.size() >= 3 && month.starts_with(letters))
            return std::ranges::any_of(lower, is_digit);
    return false;
}

bool needs_guard(std::string_view label) {
    // Apostrophes of the label's own are looked through, so that unguarding undoes guarding.
    label.remove_prefix(std::min(label.find_first_not_of('\''), label.size()));
    if (label.find_first_of("=+-@\t\r") == 0)
        return true;
    const std::string lower = lowercase(label);
    std::string letters = lower;
    std::erase_if(letters, [](char c) { return (c < 'a' || c > 'z') && (c & 0x80) == 0; });
    return lower == "true" || lower == "false" || looks_like_date(lower, letters) ||
           (letters.empty() && std::ranges::any_of(label, is_digit)) ||
           parse_real(label).kind != Number::malformed;
}

} // namespace

Number parse_cell(std::string_view cell, Decimal decimal) {
    if (decimal == Decimal::point)
        if (const Number number = parse_real(cell); number.kind != Number::malformed)
            return number;
    std::string plain = ungroup(cell, decimal);
    if (decimal == Decimal::comma) {
        if (plain.find('.') != std::string::npos)
            return {};
        std::ranges::replace(plain, ',', '.');
    }
    return parse_real(plain);
}

bool is_text(std::string_view cell) {
    return !cell.empty() && !reads_as(cell, Decimal::point) && !reads_as(cell, Decimal::comma);
}

std::optional<double> any_number(std::string_view cell) {
    for (const Decimal decimal : {Decimal::point, Decimal::comma})
        if (const Number number = parse_cell(cell, decimal);
            number.kind == Number::valid && std::isfinite(number.value))
            return number.value;
    return std::nullopt;
}

bool is_failed_result(std::string_view cell) {
    const std::string lower = cell.size() <= 4 ? lowercase(cell) : "";
    return lower == "nan" || lower == "-nan" || lower == "#n/a";
}

bool is_missing(std::string_view cell) {
    if (cell.empty() || cell.size() > 7 || is_digit(cell.back()))
        return false;
    constexpr std::string_view marks[] = {"na",      "n/a", "n.a.", "<na>",   "null",   "none",
                                          "missing", "\\n", "-",    "--",     "\u2013", "\u2014",
                                          ".",       "..",  "...",  "\u2026", ":"};
    return std::ranges::count(marks, lowercase(cell)) > 0 || is_failed_result(cell);
}

bool is_word(std::string_view cell) {
    return is_text(cell) && !is_missing(cell);
}

Decimal find_decimal(const Sheet &sheet, std::size_t first_row, std::size_t first_col,
                     std::size_t end_col, Decimal stated) {
    if (stated != Decimal::detect)
        return stated;
    Evidence seen;
    for (std::size_t row = first_row; row < sheet.height(); ++row)
        for (std::size_t col = first_col; col < end_col; ++col)
            seen.note(sheet.cell(row, col), sheet.records[row].line);
    if (seen.point && seen.comma)
        refuse(seen.comma.line, quote(seen.comma.cell) + " has a decimal comma, but " +
                                    quote(seen.point.cell) + " on line " +
                                    std::to_string(seen.point.line) + " has a decimal point");
    if (seen.point || seen.comma || !seen.either)
        return seen.comma ? Decimal::comma : Decimal::point;
    // Spreadsheets use semicolons where the comma is the decimal mark.
    const Decimal usual = sheet.delimiter == ';' ? Decimal::comma : Decimal::point;
    if (seen.either.cell.find(usual == Decimal::comma ? ',' : '.') == std::string_view::npos)
        refuse(seen.either.line, "the mark in " + quote(seen.either.cell) +
                                     " may start a fraction or group thousands; give --decimal "
                                     "point or --decimal comma");
    return usual;
}

double cell_value(const Sheet &sheet, std::size_t row, std::size_t col, Decimal decimal) {
    const Number number = parse_cell(sheet.cell(row, col), decimal);
    if (number.kind != Number::valid)
        refuse(sheet.records[row].line, "in column " + std::to_string(col + 1) + ", " +
                                            number_fault(sheet.cell(row, col), number));
    return number.value;
}

std::string guard_label(std::string_view label) {
    return std::string(needs_guard(label) ? "'" : "").append(label);
}

std::string unguard_label(std::string_view cell) {
    return std::string(cell.substr(cell.starts_with('\'') && needs_guard(cell) ? 1 : 0));
}

} // namespace cbalance::io
