// Runs the cbalance command as a user would.
#pragma once

#include <string>

namespace cbalance::testing {

struct Run {
    int code;
    std::string out;
    std::string err;
};

// arguments is shell text, and so is before, which may set limits or start a pipe.
Run run_command(const std::string &arguments, const std::string &before = "");

// Runs it on a terminal, and types Ctrl-C once the terminal shows cue. All output is in out.
Run interrupt_on_terminal(const std::string &arguments, const std::string &cue);

void expect_failure(const std::string &arguments, int code, const std::string &part,
                    const std::string &before = "");

} // namespace cbalance::testing
