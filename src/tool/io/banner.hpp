// The first line of a Matrix Market file.
#pragma once

#include "strings.hpp"

#include <optional>

namespace cbalance::io {

struct Banner {
    enum Format { coordinate, array } format;
    enum Field { real, complex, pattern } field;
    enum Symmetry { general, symmetric, skew, hermitian } symmetry;
};

inline bool is_comment_mark(char c) {
    return c == '%' || c == '#';
}

// Reads up to the banner. Nothing, if there is none among the comments that open the text.
std::optional<Banner> read_banner(Lines &lines);

[[noreturn]] void refuse_missing_banner(std::int64_t line);

} // namespace cbalance::io
