#include "commands.hpp"

#include "io/strings.hpp"

namespace cbalance::tool {
namespace {

constexpr Command command_table[] = {
    {"balance", "FILE", "B = inv(D) A D, where row i and column i of B have equal norms",
     run_balance},
    {"scale", "FILE [--rows FILE --cols FILE]",
     "B = X A Y, where the rows and columns of B sum to their targets", run_scale},
    {"flow", "FILE --demands FILE", "flows a_ij exp(x_i - x_j) that meet the demands", run_flow},
    {"eig", "FILE [--compare]", "all eigenvalues, by a dense solver, up to order 10000", run_eig},
    {"equilibrate", "FILE", "B = X A Y, where the largest entry of each row and column is 1",
     run_equilibrate},
    {"match", "FILE [--matching FILE]",
     "the matching of greatest product, scaled to 1, with no entry larger", run_match},
    {"ggbal", "FILE --mass FILE", "X (A - lambda B) Y, balanced for a generalised eigen-solve",
     run_ggbal},
};

} // namespace

std::span<const Command> commands() {
    return command_table;
}

const Command &find_command(const Arguments &arguments) {
    const auto &operands = arguments.operands();
    std::string names;
    for (const Command &command : command_table) {
        if (!operands.empty() && operands[0] == command.name)
            return command;
        names.append(names.empty() ? "" : ", ").append(command.name);
    }
    throw UsageError(
        (operands.empty() ? "no command" : "unknown command " + io::quote(operands[0])) +
        "; the commands are " + names);
}

} // namespace cbalance::tool
