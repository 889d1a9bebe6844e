#include "arguments.hpp"

#include "io/strings.hpp"

#include <algorithm>
#include <optional>

namespace cbalance::tool {
namespace {

constexpr Flag flag_table[] = {
    {"rows", Flag::input_file, "scale", "the row targets; without them, 1 for each row"},
    {"cols", Flag::input_file, "scale", "the column targets"},
    {"demands", Flag::input_file, "flow", "outflow minus inflow, for each row"},
    {"ipm", Flag::plain, "balance scale", "use the interior point method"},
    {"compare", Flag::plain, "eig", "print LAPACK's eigenvalues too, and the differences"},
    {"mass", Flag::input_file, "ggbal", "B, the second matrix of the pencil"},
    {"output", Flag::output_file, "balance scale flow equilibrate match ggbal",
     "write the scaled matrix: Matrix Market, or a table if FILE ends in .csv or .tsv"},
    {"mass-output", Flag::output_file, "ggbal", "write the scaled second matrix"},
    {"matching", Flag::output_file, "match", "write the matched entries, as CSV"},
    {"factors", Flag::output_file, "balance scale flow equilibrate match ggbal",
     "write the natural logarithms of the factors, as CSV"},
    {"vanishing", Flag::output_file, "balance scale flow",
     "write the entries that vanish in the limit, as CSV"},
    {"json", Flag::plain, "", "print the report as JSON, with every statistic"},
    {"form", Flag::word, "",
     "a table is wide (a grid) or long (row, column and value on each line)"},
    {"columns", Flag::word, "",
     "ROW,COLUMN,VALUE: the columns of a long table, by heading or number"},
    {"labels", Flag::word, "", "what has labels in a table: none, rows, cols or both"},
    {"totals", Flag::word, "", "rows and columns that look like totals: keep or drop"},
    {"missing", Flag::word, "", "cells such as NA, NaN, - and ..: absent (no entry) or refuse"},
    {"decimal", Flag::word, "", "the decimal mark of tables and targets: point or comma"},
    {"help", Flag::plain, "", "print this text"},
    {"version", Flag::plain, "", "print the version"},
};

// "--name" or "--name=value", and the words after it, from which a value may be taken.
class Option {
  public:
    Option(std::string_view word, std::span<char *const> &rest) : rest_(rest) {
        const std::size_t equals = word.find('=');
        written_ = word.substr(0, equals);
        if (equals != word.npos)
            attached_ = word.substr(equals + 1);
    }

    bool is(std::string_view name) const {
        return flag_spelling(written_) == "--" + flag_spelling(std::string(name)) ||
               (written_ == "-h" && name == "help");
    }

    std::string take_value() {
        if (!attached_ && !rest_.empty() && !std::string_view(rest_[0]).starts_with("--")) {
            attached_ = rest_[0];
            rest_ = rest_.subspan(1);
        }
        if (attached_.value_or("").empty())
            fail("needs a value");
        return *attached_;
    }

    std::string take_switch() {
        const std::string_view next = rest_.empty() ? "" : rest_[0];
        return attached_ || next == "0" || next == "1" ? take_value() : "1";
    }

    std::string take_nothing() const {
        if (attached_)
            fail("takes no value");
        return "";
    }

    [[noreturn]] void fail(const std::string &cause) const {
        throw UsageError(written_ + " " + cause);
    }

  private:
    std::span<char *const> &rest_;
    std::string written_;
    std::optional<std::string> attached_;
};

// Gives the library's name for the option.
const char *pass_to_library(Option &option, Handle &handle) {
    for (const char *name : option_names()) {
        if (!option.is(name))
            continue;
        const std::string value = is_switch(name) ? option.take_switch() : option.take_value();
        if (cbalance_set_string(handle.get(), name, value.c_str()) == CBALANCE_OK)
            return name;
        const bool max_norm = option.is("norm") && value.find_first_of("iIm") == 0;
        option.fail(value + ": " + handle.message() +
                    (max_norm ? "; for the max-norm, use cbalance equilibrate" : ""));
    }
    option.fail("is not an option");
}

bool applies_to(const Flag &flag, std::string_view command) {
    for (std::string_view names = flag.commands; !names.empty();)
        if (io::take_word(names) == command)
            return true;
    return flag.commands.empty();
}

} // namespace

std::span<const Flag> flags() {
    return flag_table;
}

std::string flag_spelling(std::string name) {
    std::ranges::replace(name, '_', '-');
    return name;
}

Arguments::Arguments(std::span<char *const> words, Handle &handle) {
    for (bool options_ended = false; !words.empty();) {
        const std::string_view word = words.front();
        words = words.subspan(1);
        if (options_ended || word == "-" || !word.starts_with('-')) {
            operands_.emplace_back(word);
        } else if (word == "--") {
            options_ended = true;
        } else {
            Option option(word, words);
            const Flag *flag = std::ranges::find_if(
                flag_table, [&](const Flag &known) { return option.is(known.name); });
            if (flag == std::end(flag_table))
                library_options_.insert(pass_to_library(option, handle));
            else
                given_[flag->name] =
                    flag->kind == Flag::plain ? option.take_nothing() : option.take_value();
        }
    }
}

std::vector<std::string> Arguments::paths(Flag::Kind kind) const {
    std::vector<std::string> paths;
    for (const Flag &flag : flag_table)
        if (flag.kind == kind && has(flag.name))
            paths.push_back(value(flag.name));
    return paths;
}

void Arguments::check_for(std::string_view command) const {
    if (operands_.size() < 2)
        throw UsageError(std::string(command) + " needs a FILE, or - for standard input");
    if (operands_.size() > 2)
        throw UsageError(std::string(command) + " takes one FILE, but " + io::quote(operands_[2]) +
                         " follows it");
    for (const Flag &flag : flag_table)
        if (has(flag.name) && !applies_to(flag, command))
            throw UsageError("--" + std::string(flag.name) + " does not apply to " +
                             std::string(command));
    if (std::ranges::count(paths(Flag::input_file), "-") + (file() == "-" ? 1 : 0) > 1)
        throw UsageError("only one file can come from standard input");
}

} // namespace cbalance::tool
