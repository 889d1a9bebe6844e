#include "bench/peers/inputs.hpp"
#include "bench/peers/synthetic.hpp"

#include <cmath>

namespace cbalance::testing {
namespace {

// A section, and the powers of ten of the sizes at which it uses a family.
struct Use {
    const char *section;
    int first, last;
};

struct Family {
    const char *name;
    Task task;
    Matrix (*make)(double entries);
    std::vector<Use> uses;
};

std::vector<Family> families() {
    const Use race{"race", 4, 7}, growth{"growth", 6, 7}, memory{"memory", 6, 7};
    const Use threads{"threads", 7, 7}, warm{"warm", 6, 6}, tiny{"tiny", 2, 2};
    return {
        {"table", Task::balance, full_table, {tiny}},
        {"table", Task::scale, full_table, {tiny, {"race", 4, 4}, {"loglin", 4, 4}}},
        {"grid2d", Task::balance, square_grid, {race, growth, memory, warm}},
        {"grid2d", Task::scale, square_grid, {{"race", 4, 5}, {"trace", 5, 5}, {"memory", 6, 6}}},
        {"grid3d", Task::balance, cubic_grid, {race, growth, threads, warm}},
        {"grid3d", Task::scale, cubic_grid, {{"race", 4, 5}}},
        {"powerlaw", Task::balance, power_law_graph, {race, growth, memory, threads}},
        {"powerlaw", Task::scale, power_law_graph, {{"race", 4, 6}, warm}},
        {"band", Task::symmetric, contact_band, {race, growth, threads, warm}},
        {"transport", Task::scale, transport_kernel, {race, growth, warm, {"pot", 6, 6}}},
        {"uniform", Task::scale, uniform_graph, {{"race", 6, 6}, {"race", 8, 8}}},
    };
}

Input member(const Family &family, int power) {
    const auto make = [=] { return Problem{family.task, family.make(std::pow(10, power))}; };
    Input input{std::string(family.name) + "_1e" + std::to_string(power),
                family.task == Task::balance ? "balance" : "scale",
                {},
                make};
    for (const Use &use : family.uses)
        if (use.first <= power && power <= use.last)
            input.sections.emplace_back(use.section);
    return input;
}

} // namespace

std::vector<Input> generated_inputs(double most_entries) {
    std::vector<Input> inputs;
    for (const Family &family : families())
        for (int power = 2; std::pow(10, power) <= most_entries; ++power)
            if (const Input input = member(family, power); !input.sections.empty())
                inputs.push_back(input);
    return inputs;
}

} // namespace cbalance::testing
