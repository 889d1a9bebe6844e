#include "commands.hpp"

#include "io/number.hpp"
#include "io/strings.hpp"

#include <utility>

namespace cbalance::tool {
namespace {

constexpr std::size_t text_column = 23;
constexpr std::size_t line_width = 80;

std::string item(std::string_view term, std::string_view text) {
    std::string done;
    std::string line = "  " + std::string(term);
    for (auto word = io::take_word(text); !word.empty(); word = io::take_word(text)) {
        if (line.size() + 1 + word.size() > line_width)
            done += std::exchange(line, "") + '\n';
        line.resize(std::max(line.size() + 1, text_column), ' ');
        line += word;
    }
    return done + line + '\n';
}

std::string own_flag(const Flag &flag) {
    const char *const value = flag.kind == Flag::plain  ? ""
                              : flag.kind == Flag::word ? " WORD"
                                                        : " FILE";
    const std::string scope = flag.commands.empty() ? "" : std::string(flag.commands) + ": ";
    return item("--" + std::string(flag.name) + value, scope + std::string(flag.description));
}

std::string library_option(const char *name, const Handle &defaults) {
    const std::string flag = "--" + flag_spelling(name);
    std::string text = cbalance_describe(name);
    const char *word = nullptr;
    const bool takes_word = cbalance_get_string(defaults.get(), name, &word) == CBALANCE_OK;
    text += " [" + (takes_word ? word : io::format_real(defaults.number(name))) + "]";
    return item(flag + (is_switch(name) ? "" : takes_word ? " WORD" : " NUMBER"), text);
}

} // namespace

std::string help_text() {
    std::string text = "Usage:\n";
    for (const Command &command : commands())
        text += "  cbalance " + std::string(command.name) + " " + std::string(command.operands) +
                " [OPTION]...\n      " + std::string(command.description) + "\n";
    text += "\nFILE is Matrix Market, Rutherford-Boeing, or a table with commas, semicolons,\n"
            "tabs or spaces, and may be gzipped. The summary says how it was read. A FILE of -\n"
            "is standard input or output. Rows and columns count from 1.\n\nOptions:\n";
    for (const Flag &flag : flags())
        text += own_flag(flag);
    text += "\nOptions of the library, with their defaults. One that takes 0 or 1 is 1 when\n"
            "given bare. The file settles the layout, so --layout changes nothing.\n"
            "For eig, --measure-error is 1 unless it is given as 0.\n";
    const Handle defaults;
    for (const char *name : option_names())
        text += library_option(name, defaults);
    return text + "\nExit codes:\n"
                  "  0 solved, 1 not converged, 2 infeasible, 3 cancelled, 4 out of memory,\n"
                  "  64 bad usage, 65 bad data, 66 no input, 70 internal error,\n"
                  "  73 cannot create a file, 74 read or write error\n";
}

} // namespace cbalance::tool
