// Small string operations that ignore the locale.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

namespace cbalance::io {

inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

inline bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

inline std::string lowercase(std::string_view text) {
    std::string lower(text);
    for (char &c : lower)
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    return lower;
}

// Drops blanks and no-break spaces from both ends.
inline std::string_view trim(std::string_view text) {
    constexpr std::string_view no_break_space = "\xC2\xA0";
    while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break_space)))
        text.remove_prefix(is_blank(text.front()) ? 1 : 2);
    while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break_space)))
        text.remove_suffix(is_blank(text.back()) ? 1 : 2);
    return text;
}

// Removes the first blank-separated word from text and returns it; empty at the end.
inline std::string_view take_word(std::string_view &text) {
    std::size_t begin = 0;
    while (begin < text.size() && is_blank(text[begin]))
        ++begin;
    std::size_t end = begin;
    while (end < text.size() && !is_blank(text[end]))
        ++end;
    const std::string_view word = text.substr(begin, end - begin);
    text.remove_prefix(end);
    return word;
}

// Text from a file as a message shows it: quoted, short, and without terminal controls.
inline std::string quote(std::string_view text) {
    std::size_t length = std::min<std::size_t>(text.size(), 60);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
        --length;
    std::string shown(text.substr(0, length));
    std::ranges::replace_if(
        shown, [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
    return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

// "1 line", "2 lines".
inline std::string counted(std::size_t count, const std::string &noun) {
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

// The first and the last of some labels, of which there is at least one.
template <class Labels>
std::string span_of(const Labels &labels) {
    return quote(labels.front()) + (labels.size() > 1 ? " to " + quote(labels.back()) : "");
}

// "csv" for "Table.CSV" and for "table.csv.gz".
inline std::string extension(std::string_view path) {
    std::string name = lowercase(path.substr(path.rfind('/') + 1));
    if (name.ends_with(".gz"))
        name.resize(name.size() - 3);
    const std::size_t dot = name.rfind('.');
    return dot == std::string::npos ? "" : name.substr(dot + 1);
}

inline bool names_table(std::string_view path) {
    const std::string kind = extension(path);
    return kind == "csv" || kind == "tsv";
}

// Steps through text whose lines end in '\n', counting them from 1.
class Lines {
  public:
    explicit Lines(std::string_view text) : rest_(text) {}

    bool next(std::string_view &line) {
        if (rest_.empty())
            return false;
        line = rest_.substr(0, rest_.find('\n'));
        rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
        ++number_;
        return true;
    }
    std::int64_t number() const { return number_; }
    std::size_t bytes_left() const { return rest_.size(); }

  private:
    std::string_view rest_;
    std::int64_t number_ = 0;
};

} // namespace cbalance::io
