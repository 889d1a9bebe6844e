#include "inputs.hpp"

#include "problem.hpp"

#include "io/number.hpp"
#include "io/read_matrix.hpp"
#include "io/read_targets.hpp"
#include "io/strings.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <sstream>

namespace cbalance::tool {
namespace {

template <class Value>
Value choice(const Arguments &arguments, const std::string &flag,
             const std::map<std::string, Value> &values) {
    if (!arguments.has(flag))
        return Value::detect;
    if (const auto found = values.find(arguments.value(flag)); found != values.end())
        return found->second;
    std::string names;
    for (const auto &[name, value] : values)
        names.append(names.empty() ? "" : " or ").append(name);
    throw UsageError("--" + flag + " takes " + names);
}

std::vector<std::string> stated_columns(const Arguments &arguments) {
    if (!arguments.has("columns"))
        return {};
    std::vector<std::string> names;
    std::istringstream list(arguments.value("columns"));
    for (std::string name; std::getline(list, name, ',');)
        names.emplace_back(io::trim(name));
    if (names.size() != 3 || std::ranges::count(names, "") > 0)
        throw UsageError("--columns takes three headings or numbers: ROW,COLUMN,VALUE");
    if (arguments.has("form") && arguments.value("form") == "wide")
        throw UsageError("--columns describes a long table, and not one of --form wide");
    return names;
}

io::ReadOptions read_options(const Arguments &arguments, const Handle &handle) {
    using namespace io;
    const bool symmetric = handle.is_on("symmetric");
    const std::string &command = arguments.operands().front();
    return {
        .log_values = handle.is_on("log_input"),
        .require_finite = true,
        .labels = choice<Labels>(arguments, "labels",
                                 {{"none", Labels::none},
                                  {"rows", Labels::rows},
                                  {"cols", Labels::cols},
                                  {"both", Labels::both}}),
        .decimal = choice<Decimal>(arguments, "decimal",
                                   {{"point", Decimal::point}, {"comma", Decimal::comma}}),
        .form = choice<Form>(arguments, "form", {{"wide", Form::wide}, {"long", Form::long_form}}),
        .columns = stated_columns(arguments),
        .totals =
            choice<Totals>(arguments, "totals", {{"keep", Totals::keep}, {"drop", Totals::drop}}),
        .missing = choice<Missing>(arguments, "missing",
                                   {{"absent", Missing::absent}, {"refuse", Missing::refuse}}),
        .mirror = symmetric                     ? Mirror::yes
                  : arguments.sets("symmetric") ? Mirror::no
                                                : Mirror::detect,
        .square =
            symmetric || (command != "scale" && command != "equilibrate" && command != "match")};
}

// At once, since a doubt may explain a refusal that follows. JSON on standard error stays whole.
void warn(const Arguments &arguments, const std::string &path, io::Reading &reading) {
    const bool json_on_stderr =
        arguments.has("json") && std::ranges::count(arguments.paths(Flag::output_file), "-") > 0;
    for (std::string &warning : reading.warnings) {
        warning.insert(0, (path == "-" ? "standard input" : path) + ": ");
        if (!json_on_stderr)
            std::fprintf(stderr, "cbalance: warning: %s\n", warning.c_str());
    }
}

// What the library sees of an entry: its modulus, or a logarithm or a signed value as given.
double weight(const io::Matrix &matrix, std::size_t row, std::size_t col, bool log_values,
              bool with_sign) {
    const auto entry = matrix.find(row, col);
    if (!entry)
        return log_values ? -HUGE_VAL : 0;
    if (matrix.is_complex)
        return std::hypot(matrix.values[2 * *entry], matrix.values[2 * *entry + 1]);
    return log_values || with_sign ? matrix.values[*entry] : std::abs(matrix.values[*entry]);
}

void require_symmetric(const io::Matrix &matrix, bool log_values, bool with_sign) {
    require_square(matrix, "--symmetric");
    matrix.for_each_entry([&](std::size_t row, std::size_t col, std::size_t) {
        const double own = weight(matrix, row, col, log_values, with_sign);
        const double mirror = weight(matrix, col, row, log_values, with_sign);
        if (own != mirror)
            refuse_entry(matrix, row, col,
                         (with_sign ? "is " : "has size ") + io::format_real(own) +
                             " and its mirror image " + io::format_real(mirror) +
                             ", so --symmetric does not apply; a file that holds one triangle "
                             "needs \"symmetric\" in its banner");
    });
}

} // namespace

io::Matrix load_matrix(const Arguments &arguments, const Handle &handle, const std::string &flag) {
    if (handle.is_on("signed") && arguments.operands().front() != "scale")
        throw UsageError("--signed applies to scale only");
    const io::ReadOptions options = read_options(arguments, handle);
    const std::string &path = flag.empty() ? arguments.file() : arguments.value(flag);
    io::Matrix matrix = io::read_matrix(path, options);
    warn(arguments, path, matrix.reading);
    std::string labels;
    for (const auto &[noun, own] :
         {std::pair("row", &matrix.row_labels), {"column", &matrix.col_labels}})
        if (!own->empty())
            labels +=
                (labels.empty() ? "" : ", ") + std::string(noun) + " labels " + io::span_of(*own);
    matrix.reading.notes.insert(matrix.reading.notes.begin(),
                                labels.empty() ? "no labels" : labels);
    if (const std::string output = flag.empty() ? "output" : flag + "-output";
        arguments.has(output))
        io::require_writable(arguments.value(output), matrix);
    if (handle.is_on("symmetric"))
        require_symmetric(matrix, options.log_values, handle.is_on("signed"));
    return matrix;
}

std::vector<double> load_targets(const Arguments &arguments, const Handle &handle,
                                 std::string_view flag, io::Matrix &matrix) {
    if (!arguments.has(flag))
        return {};
    const bool cols = flag == "cols", demands = flag == "demands";
    auto &labels = cols ? matrix.col_labels : matrix.row_labels;
    const auto &others = cols ? matrix.row_labels : matrix.col_labels;
    io::Axis axis{cols ? "column" : "row",
                  static_cast<std::size_t>(cols ? matrix.cols : matrix.rows),
                  demands && labels.empty() ? others : labels, demands || handle.is_on("signed"),
                  cols ? matrix.col_hints : matrix.row_hints};
    // A square table often has its labels on one side, for both.
    if (others.size() == axis.size && axis.hints.likely_labels.empty())
        axis.hints.likely_labels = others;
    const std::string &path = arguments.value(flag);
    io::Targets targets = io::read_targets(path, axis, read_options(arguments, handle));
    warn(arguments, path, targets.reading);
    labels = std::move(targets.labels);
    const std::string subject = demands ? "demands" : std::string(axis.noun) + " targets";
    for (const std::string &note : targets.reading.notes)
        matrix.reading.notes.push_back(subject + " " + note);
    for (const std::string &part : targets.reading.left_out)
        matrix.reading.left_out.push_back("of the " + subject + ": " + part);
    for (const std::string &warning : targets.reading.warnings)
        matrix.reading.warnings.push_back(warning);
    return std::move(targets.values);
}

} // namespace cbalance::tool
