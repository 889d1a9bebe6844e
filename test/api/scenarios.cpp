#include "scenarios.hpp"

#include "common/generators.hpp"
#include "errors.hpp"

#include <stdexcept>

namespace cbalance::testing {
namespace {

using Scenarios = std::vector<Scenario>;

void require_success(int status) {
    if (status != CBALANCE_OK)
        throw std::runtime_error("a call before the one under test gave " + std::to_string(status));
}

// Large enough for the handle to keep its chain, and too hard for sweeps alone.
Matrix grid(uint64_t seed = 1) {
    return grid_2d(6, 3, seed);
}

// Three irreducible blocks. The entries between them vanish in the limit.
Matrix reducible(const Matrix &first) {
    const Matrix blocks = block_diagonal(first, from_dense({{1, 2, 1}, {3, 1, 0}, {0, 0, 1}}));
    std::vector<Entry> entries = entries_of(blocks);
    entries.push_back({0, first.col_count(), 1});
    return from_entries(blocks.row_count(), blocks.col_count(), entries);
}

Scenario after_other_pattern(Scenario scenario) {
    scenario.history = [routine = scenario.routine](cbalance_handle *h, Arguments &) {
        require_success(routine->call(h, arguments_for(*routine, grid_2d(7, 3, 2))).status);
    };
    return scenario;
}

// Starts from the answer for other values in the same pattern, with the state of that call.
Scenario warm_started(Scenario scenario) {
    scenario.history = [routine = scenario.routine](cbalance_handle *h, Arguments &in) {
        Arguments earlier = in;
        Random random(3);
        for (double &value : earlier.at("a"))
            value *= random.log_normal(1);
        require_success(cbalance_set(h, "warm_start", 0));
        const Reply reply = routine->call(h, earlier);
        require_success(reply.status);
        for (const std::string &name : reply.written)
            in.at(name) = reply.arguments.at(name);
        require_success(cbalance_set(h, "warm_start", 1));
    };
    return scenario;
}

Scenario after_factoring(Scenario scenario) {
    scenario.history = [a = scenario.solvable](cbalance_handle *h, Arguments &) {
        const Routine &factor = routine_named("dsdd_factor");
        require_success(factor.call(h, arguments_for(factor, a)).status);
    };
    return scenario;
}

Scenario with_demands(Scenario scenario) {
    if (scenario.routine->family != "flow")
        return scenario;
    Vector &demand = scenario.arguments.at("demand");
    demand[1] = 1;
    demand[5] = -1;
    if (scenario.status == CBALANCE_INFEASIBLE)
        demand.back() = 1;
    return scenario;
}

// Every step of the paper's iteration allocates alike, and the default tol takes some 150.
Options few_oracle_steps() {
    return {{"method", "oracle"}, {"samples", 2}, {"tol", 1e-2}};
}

std::vector<const char *> solvers() {
    std::vector names{"chain", "diagonal"};
    if (have_cholmod())
        names.push_back("cholmod");
    return names;
}

void add_solves(Scenarios &all, const std::string &routine) {
    const auto add = [&](const Scenario &scenario) { all.push_back(with_demands(scenario)); };
    add({routine, "default", grid(), {{"measure_input", 1}}});
    add({routine, "limit_only", reducible(grid())});
    add(after_other_pattern({routine, "after_other_pattern", reducible(grid())}));
    if (!routine.ends_with("balance"))
        add({routine, "infeasible", reducible(grid()), {}, from_dense({{1, 0}, {1, 0}})});
    if (routine.find("ipm") == std::string::npos) {
        add({routine, "sweeps", random_irreducible(12, 6, 0.5, 1), {{"method", "sweeps"}}});
        add({routine, "oracle", random_irreducible(6, 6, 0.2, 1), few_oracle_steps()});
    }
    for (const char *solver : solvers()) {
        const Options options{{"method", "newton"}, {"solver", solver}};
        add({routine, solver, grid(), options});
        add(warm_started({routine, std::string("warm_") + solver, grid(), options}));
    }
}

void add_sdd(Scenarios &all) {
    all.push_back(after_factoring({"dsdd_factor", "again", grid()}));
    all.push_back(after_factoring({"sdd_oracle", "default", grid()}));
    all.push_back({"dminimize", "oracle", grid_2d(2, 1, 1), few_oracle_steps()});
    for (const char *solver : solvers()) {
        all.push_back(after_factoring({"sdd_solve", solver, grid(), {{"solver", solver}}}));
        all.push_back({"dminimize", solver, grid(), {{"solver", solver}}});
    }
    // A full matrix takes CHOLMOD's supernodal code.
    if (have_cholmod())
        all.push_back(after_factoring({"sdd_solve",
                                       "supernodal",
                                       random_irreducible(90, 60, 1, 1),
                                       {{"solver", "cholmod"}}}));
}

// The sparse matrix is probed with KLU, and the full one solved twice.
void add_eigen(Scenarios &all) {
    for (const char *routine : {"dgebal", "dgeev", "dcsrbal"}) {
        all.push_back({routine, "sparse", reducible(tridiagonal_toeplitz(30, 1, 2, 3))});
        all.push_back({routine, "full", hessenberg_of_ones(12)});
        all.push_back({routine, "unguarded", reducible(grid()), {{"guard", 0}}});
    }
    all.push_back({"dggbal", "default", reducible(grid_2d(3, 6, 1))});
    all.push_back({"dggbal", "unguarded", hessenberg_of_ones(6), {{"guard", 0}}});
    all.push_back({"dcsrbak", "default", grid()});
}

} // namespace

Scenario::Scenario(const std::string &routine_name, const std::string &title, const Matrix &first,
                   Options settings, const Matrix &second)
    : name(routine_name + "_" + title), routine(&routine_named(routine_name)), solvable(first),
      options(std::move(settings)),
      arguments(arguments_for(*routine, block_diagonal(first, second))),
      status(second.rows > 0 ? CBALANCE_INFEASIBLE : CBALANCE_OK) {}

Arguments Scenario::prepare(cbalance_handle *h) const {
    for (const auto &[option, number, word] : options)
        require_success(word ? cbalance_set_string(h, option, word)
                             : cbalance_set(h, option, number));
    Arguments in = arguments;
    if (history)
        history(h, in);
    return in;
}

double Scenario::error(const Reply &reply) const {
    return error_of(*routine, solvable, arguments, reply);
}

double Scenario::tol() const {
    Handle h;
    for (const Option &option : options)
        h.set(option);
    return h.get("tol");
}

bool have_cholmod() {
    return cbalance_set_string(Handle(), "solver", "cholmod") == CBALANCE_OK;
}

Scenarios all_scenarios() {
    Scenarios all;
    for (const char *routine :
         {"dbalance", "dscale", "dgescale", "dipm_balance", "dipm_scale", "dflow"})
        add_solves(all, routine);
    all.push_back({"dequilibrate", "default", grid()});
    all.push_back({"dmatch", "default", grid()});
    all.push_back({"dmatch", "singular", from_dense({{1, 0, 0}, {2, 0, 0}, {3, 1, 2}})});
    add_sdd(all);
    add_eigen(all);
    all.push_back({"dscale", "signed", grid(), {{"signed", 1}}});
    // So large a penalty takes the paths of soft margins, to the result of hard ones.
    for (const char *method : {"auto", "newton"})
        all.push_back({"dscale",
                       std::string("soft_") + method,
                       grid(),
                       {{"row_penalty", 1e15}, {"method", method}}});
    all.push_back({"dapply_scale", "default", grid()});
    return all;
}

} // namespace cbalance::testing
