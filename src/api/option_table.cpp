#include "api/option_table.hpp"

#include "support/decimal.hpp"

#include <array>
#include <cmath>
#include <cstring>
#include <string_view>

namespace cbalance {
namespace {

// Reads and writes one member of Options as a double.
struct Field {
    double (*get)(const Options &);
    void (*set)(Options &, double);
    bool whole;
};

template <auto member>
constexpr Field field() {
    using Type = std::remove_cvref_t<decltype(Options{}.*member)>;
    using Number = std::conditional_t<std::is_enum_v<Type>, int, Type>;
    return {[](const Options &options) {
                return static_cast<double>(static_cast<Number>(options.*member));
            },
            [](Options &options, double value) {
                options.*member = static_cast<Type>(static_cast<Number>(value));
            },
            !std::is_same_v<Type, double>};
}

struct Option {
    const char *name;
    Field field;
    double initial, least, most;
    const char *description;
    std::array<const char *, 4> words{};
};

constexpr double tiny = std::numeric_limits<double>::denorm_min();
constexpr double huge = std::numeric_limits<double>::max();

// clang-format off
constexpr std::array option_table{
    Option{"tol", field<&Options::tol>(), 1e-8, tiny, huge,
           "largest relative error of any one row or column"},
    Option{"norm", field<&Options::norm>(), 1, 1, huge,
           "the p of the p-norm"},
    Option{"method", field<&Options::method>(), 0, 0, 3,
           "auto, newton, oracle (the paper's iteration) or sweeps (Osborne, Sinkhorn)",
           {"auto", "newton", "oracle", "sweeps"}},
    Option{"solver", field<&Options::solver>(), 0, 0, 3,
           "linear solves: auto, chain, diagonal or cholmod",
           {"auto", "chain", "diagonal", "cholmod"}},
    Option{"layout", field<&Options::layout>(), 0, 0, 1,
           "csr or csc: whether the arrays hold rows or columns",
           {"csr", "csc"}},
    Option{"abs", field<&Options::abs>(), 0, 0, 1,
           "0 or 1: scale takes the magnitudes of negative entries"},
    Option{"log_input", field<&Options::log_input>(), 0, 0, 1,
           "0 or 1: the values are logarithms of the entries, and -Inf is an absent one"},
    Option{"symmetric", field<&Options::symmetric>(), 0, 0, 1,
           "0 or 1: scale, equilibrate and match are given one triangle, and return logx = logy"},
    Option{"skip_empty", field<&Options::skip_empty>(), 0, 0, 1,
           "0 or 1: scale gives empty rows and columns the target 0"},
    Option{"rescale_cols", field<&Options::rescale_cols>(), 0, 0, 1,
           "0 or 1: scale multiplies the column targets so that their total is the rows'"},
    Option{"warm_start", field<&Options::warm_start>(), 0, 0, 1,
           "0 or 1: the output arrays hold a starting point, and a kept chain is reused"},
    Option{"measure_input", field<&Options::measure_input>(), 0, 0, 1,
           "0 or 1: fill the statistic initial_residual, at the cost of one more pass"},
    Option{"ipm_growth", field<&Options::ipm_growth>(), 10, 1, 1e6,
           "factor on the barrier's weight at each stage; 1 takes the short steps of the proof"},
    Option{"ipm_finish", field<&Options::ipm_finish>(), 1, 0, 1,
           "0 or 1: Newton steps finish what the interior point method leaves"},
    Option{"vectors", field<&Options::vectors>(), 1, 0, 1,
           "0 or 1: gebal, csrbal and ggbal protect right eigenvectors, to be transformed back"},
    Option{"left_vectors", field<&Options::left_vectors>(), 0, 0, 1,
           "0 or 1: they protect left eigenvectors"},
    Option{"guard", field<&Options::guard>(), 1, 0, 1,
           "0 or 1: with 0, the eigenvalue routines balance exactly, whatever comes of it"},
    Option{"guard_flops", field<&Options::guard_flops>(), 1e9, 0, infinity,
           "most flops, by KLU's estimate, for one factorisation in csrbal's guard"},
    Option{"threads", field<&Options::threads>(), 0, 0, 65536,
           "most threads to use; 0 is OpenMP's default. Results do not depend on it"},
    Option{"seed", field<&Options::seed>(), 0, 0, 0x1p53,
           "seed of the chain's sampling"},
    Option{"samples", field<&Options::samples>(), 16, 1, 1024,
           "copies of each edge in the oracle's chain; more are more accurate, and cost more"},
    Option{"max_steps", field<&Options::max_steps>(), 0, 0, 0x1p53,
           "most steps for a block (sweeps, for method=sweeps); 0 is the method's own limit"},
    Option{"max_seconds", field<&Options::max_seconds>(), 0, 0, infinity,
           "most seconds for a call; 0 sets no limit"},
    Option{"measure_error", field<&Options::measure_error>(), 0, 0, 1,
           "0 or 1: geev always computes the statistic value_error"},
    Option{"signed", field<&Options::signed_sums>(), 0, 0, 1,
           "0 or 1: scale divides negative entries by the factors, to meet signed sums (GRAS)"},
    Option{"powers_of_two", field<&Options::powers_of_two>(), 0, 0, 1,
           "0 or 1: equilibrate and match round the factors, so that applying them is exact"},
    Option{"row_penalty", field<&Options::row_penalty>(), infinity, 0, infinity,
           "scale's weight on missing the row targets: Inf is a hard margin, and 0 a free one"},
    Option{"col_penalty", field<&Options::col_penalty>(), infinity, 0, infinity,
           "scale's weight on missing the column targets"},
};
// clang-format on

struct Statistic {
    const char *name;
    double (*get)(const Statistics &);
    const char *description;
};

template <auto member>
double read(const Statistics &statistics) {
    return static_cast<double>(statistics.*member);
}

// clang-format off
constexpr std::array statistic_table{
    Statistic{"residual", read<&Statistics::residual>,
              "largest relative error of a row or column, recomputed from the factors"},
    Statistic{"initial_residual", read<&Statistics::initial_residual>,
              "the residual at the start, if measure_input=1"},
    Statistic{"paper_error", read<&Statistics::paper_error>,
              "the paper's epsilon: an average error for balance, a sum of squares for scale"},
    Statistic{"newton_steps", read<&Statistics::newton_steps>,
              "second-order steps of any method, in the block that took most"},
    Statistic{"ipm_steps", read<&Statistics::ipm_steps>,
              "those of them that were interior point steps"},
    Statistic{"finishing_steps", read<&Statistics::finishing_steps>,
              "those of them that were Newton steps after the interior point method"},
    Statistic{"sweeps", read<&Statistics::sweeps>,
              "sweeps, in the block that took most"},
    Statistic{"linear_iterations", read<&Statistics::linear_iterations>,
              "iterations of conjugate gradients, in all blocks"},
    Statistic{"chain_builds", read<&Statistics::chain_builds>,
              "sparsifier chains built, in all blocks"},
    Statistic{"chain_depth", read<&Statistics::chain_depth>,
              "levels of the deepest chain"},
    Statistic{"chain_entries", read<&Statistics::chain_entries>,
              "entries of the largest chain"},
    Statistic{"oracle_k", read<&Statistics::oracle_k>,
              "the bound k on the coordinates of the box oracle's results"},
    Statistic{"analysis_reused", read<&Statistics::analysis_reused>,
              "1 if the handle already held the analysis of this pattern"},
    Statistic{"blocks", read<&Statistics::blocks>,
              "irreducible blocks"},
    Statistic{"vanishing", read<&Statistics::vanishing>,
              "entries that vanish in the limit, or lie in a row or column whose target is 0"},
    Statistic{"deficit", read<&Statistics::deficit>,
              "if infeasible, the targets of the witness's rows less those of its columns"},
    Statistic{"log_kappa", read<&Statistics::log_kappa>,
              "logarithm of the condition number of D, or of the sum of those of X and Y"},
    Statistic{"exact_share", read<&Statistics::exact_share>,
              "how far the guard went from classical balancing (0) to exact balancing (1); "
 "in ggbal, the share of the scaling that was applied"},
    Statistic{"probes", read<&Statistics::probes>,
              "factorisations and trial eigen-solves of the guard"},
    Statistic{"repaired", read<&Statistics::repaired>,
              "eigenvectors that geev repaired"},
    Statistic{"vector_residual", read<&Statistics::vector_residual>,
              "largest residual of geev's vectors, relative to the 2-norm of the matrix"},
    Statistic{"unconverged", read<&Statistics::unconverged>,
              "leading eigenvalues that geev's QR iteration did not find"},
    Statistic{"seconds", read<&Statistics::seconds>,
              "time that the call took"},
    Statistic{"value_error", read<&Statistics::value_error>,
              "first-order bound on geev's largest eigenvalue error, over the largest modulus"},
};
// clang-format on

template <class Table>
const typename Table::value_type *find(const Table &table, const char *name) {
    for (const auto &entry : table)
        if (name != nullptr && std::strcmp(entry.name, name) == 0)
            return &entry;
    return nullptr;
}

template <class Table>
const char *name_at(const Table &table, int index) {
    return index >= 0 && index < std::ssize(table) ? table[static_cast<std::size_t>(index)].name
                                                   : nullptr;
}

const Option &require_option(const char *name) {
    if (name == nullptr)
        refuse(2, "option", "is NULL");
    if (const Option *option = find(option_table, name))
        return *option;
    if (find(statistic_table, name) != nullptr)
        refuse(2, "option", "'%s' is a statistic, which only cbalance_get reads", name);
    refuse(2, "option", "unknown name '%.80s'", name);
}

[[noreturn]] void refuse_value(const Option &option, const char *value) {
    Message allowed;
    if (option.words[0] != nullptr) {
        for (const char *word : option.words)
            if (word != nullptr)
                allowed.append("%s%s", word == option.words[0] ? "one of " : ", ", word);
    } else if (option.field.whole) {
        allowed.append("a whole number from %.0f to %.0f", option.least, option.most);
    } else {
        allowed.append(option.least == tiny ? "a %snumber above %.0f" : "a %snumber, at least %.0f",
                       option.most == huge ? "finite " : "", option.least);
    }
    refuse(3, "value", "%s must be %s, not '%.80s'", option.name, allowed.text(), value);
}

} // namespace

Options default_options() {
    Options options{};
    for (const Option &option : option_table)
        option.field.set(options, option.initial);
    return options;
}

void set_option(Options &options, const char *name, double value) {
    const Option &option = require_option(name);
    const bool in_range = value >= option.least && value <= option.most;
    if (!in_range || (option.field.whole && value != std::floor(value))) {
        Message text;
        text.append("%g", value);
        refuse_value(option, text.text());
    }
    if (!CBALANCE_WITH_CHOLMOD && &option == find(option_table, "solver") &&
        value == static_cast<int>(Solver::cholmod))
        refuse(3, "value", "this library was built without CHOLMOD");
    option.field.set(options, value);
}

void set_option(Options &options, const char *name, const char *value) {
    const Option &option = require_option(name);
    if (value == nullptr)
        refuse(3, "value", "is NULL");
    std::string_view text(value);
    for (std::size_t place = 0; place < option.words.size(); ++place)
        if (option.words[place] != nullptr && text == option.words[place])
            return set_option(options, name, static_cast<double>(place));
    text.remove_prefix(text.starts_with('+') ? 1 : 0);
    double number = 0;
    if (option.words[0] != nullptr || parse_decimal(text, number) != std::errc())
        refuse_value(option, value);
    set_option(options, name, number);
}

double get_number(const Options &options, const Statistics &statistics, const char *name) {
    if (const Statistic *statistic = find(statistic_table, name))
        return statistic->get(statistics);
    return require_option(name).field.get(options);
}

const char *get_word(const Options &options, const char *name) {
    const Option &option = require_option(name);
    if (option.words[0] == nullptr)
        refuse(2, "option", "%s is a number, which cbalance_get reads", name);
    return option.words[static_cast<std::size_t>(option.field.get(options))];
}

const char *option_name(int index) {
    return name_at(option_table, index);
}

const char *statistic_name(int index) {
    return name_at(statistic_table, index);
}

const char *describe(const char *name) {
    if (const Option *option = find(option_table, name))
        return option->description;
    const Statistic *statistic = find(statistic_table, name);
    return statistic != nullptr ? statistic->description : nullptr;
}

} // namespace cbalance
