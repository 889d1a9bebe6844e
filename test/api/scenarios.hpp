// Small calls that between them take the paths which allocate, report progress or keep state.
#pragma once

#include "routines.hpp"

namespace cbalance::testing {

using Options = std::vector<Option>;

struct Scenario {
    // The routine is a real one. The matrix is block diagonal, and only its first block has a
    // solution.
    Scenario(const std::string &routine_name, const std::string &title, const Matrix &first,
             Options settings = {}, const Matrix &second = {});

    // Sets the options and goes through the history. Returns the arguments for the call.
    Arguments prepare(cbalance_handle *h) const;
    Reply run(cbalance_handle *h) const { return routine->call(h, prepare(h)); }
    // How far the outputs are from right, on the first block.
    double error(const Reply &reply) const;
    double tol() const;

    std::string name;
    const Routine *routine;
    Matrix solvable;
    Options options;
    Arguments arguments;
    int status;
    // Earlier calls on the handle. They may change the arguments.
    std::function<void(cbalance_handle *, Arguments &)> history;
};

bool have_cholmod();
std::vector<Scenario> all_scenarios();

} // namespace cbalance::testing
