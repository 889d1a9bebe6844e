// The commands. A new one is a function, declared here, and a line in the table of commands.cpp.
#pragma once

#include "arguments.hpp"

namespace cbalance::tool {

struct Command {
    std::string_view name;
    std::string_view operands;
    std::string_view description;
    int (*run)(const Arguments &, Handle &); // gives the exit code
};

std::span<const Command> commands();

// The command that the first operand names.
const Command &find_command(const Arguments &arguments);

int run_balance(const Arguments &arguments, Handle &handle);
int run_scale(const Arguments &arguments, Handle &handle);
int run_flow(const Arguments &arguments, Handle &handle);
int run_equilibrate(const Arguments &arguments, Handle &handle);
int run_match(const Arguments &arguments, Handle &handle);
int run_ggbal(const Arguments &arguments, Handle &handle);
int run_eig(const Arguments &arguments, Handle &handle);

std::string help_text();

} // namespace cbalance::tool
