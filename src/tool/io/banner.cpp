#include "banner.hpp"

#include "error.hpp"

#include <initializer_list>
#include <utility>

namespace cbalance::io {
namespace {

template <class Value>
Value take_choice(std::string_view &words, std::int64_t line,
                  std::initializer_list<std::pair<std::string_view, Value>> choices) {
    const std::string_view word = take_word(words);
    std::string names;
    for (const auto &[name, value] : choices) {
        if (word == name)
            return value;
        names.append(names.empty() ? "" : " or ").append(name);
    }
    refuse(line, "the banner has " + (word.empty() ? "nothing" : quote(word)) + " where " + names +
                     " belongs");
}

Banner parse_banner(std::string_view words, std::int64_t line) {
    take_choice<bool>(words, line, {{"matrix", true}});
    Banner banner{};
    banner.format = take_choice<Banner::Format>(
        words, line, {{"coordinate", Banner::coordinate}, {"array", Banner::array}});
    banner.field = take_choice<Banner::Field>(words, line,
                                              {{"real", Banner::real},
                                               {"double", Banner::real},
                                               {"integer", Banner::real},
                                               {"complex", Banner::complex},
                                               {"pattern", Banner::pattern}});
    banner.symmetry = take_choice<Banner::Symmetry>(words, line,
                                                    {{"general", Banner::general},
                                                     {"symmetric", Banner::symmetric},
                                                     {"skew-symmetric", Banner::skew},
                                                     {"hermitian", Banner::hermitian}});
    if (banner.format == Banner::array && banner.field == Banner::pattern)
        refuse(line, "an array lists values, so it cannot be a pattern");
    return banner;
}

} // namespace

std::optional<Banner> read_banner(Lines &lines) {
    for (std::string_view line; lines.next(line);) {
        line = trim(line);
        if (!line.empty() && !is_comment_mark(line.front()))
            break;
        // printf turns the banner's %% into %, so any number of them will do.
        const std::string lower = lowercase(line);
        std::string_view words = lower;
        words.remove_prefix(std::min(words.find_first_not_of('%'), words.size()));
        const bool could_be_prose = words.starts_with(' ');
        if (take_word(words) == "matrixmarket" &&
            (!could_be_prose || trim(words).starts_with("matrix ")))
            return parse_banner(words, lines.number());
    }
    return std::nullopt;
}

void refuse_missing_banner(std::int64_t line) {
    refuse(line, "no banner says what the numbers mean. A Matrix Market file starts with a line "
                 "such as \"%%MatrixMarket matrix coordinate real general\"; a table has commas, "
                 "semicolons, tabs or spaces between its cells");
}

} // namespace cbalance::io
