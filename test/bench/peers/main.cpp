// cbalance against its compiled peers. test/bench/run adds the other peers and the report.
//
// Usage: bench_peers [--quick] [--alone] [--export FOLDER] [FILTER...]
// Runs each SECTION/INPUT/GOAL that contains a filter, such as "race/grid2d_1e5/scale" for "2d_1e5".
//   race                 auto and the peers; with --alone, auto only
//   trace                the same, with the history of the error
//   growth, memory       auto at 1e6 and 1e7 entries
//   threads, warm, tiny  two threads; a second call; a 10 by 10 matrix
//   pot, cooler, loglin  auto, and with --export the arrays for script_peers.py
// A table goes to the standard output, and a line for each input to the standard error.
#include "bench/peers/inputs.hpp"
#include "bench/peers/measure.hpp"
#include "common/collection.hpp"
#include "common/generators.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <set>
#include <stdexcept>

namespace cbalance::testing {
namespace {

// A peer is stopped after this many times the library's time, or at the longest cap.
constexpr double sweeps_cap_ratio = 1500, other_cap_ratio = 100, cholmod_cap_ratio = 10,
                 least_cap = 0.02;
constexpr double library_cap = 60;
constexpr size_t most_cholmod_entries = 3000000, most_dgebal_order = 2000;

struct Settings {
    bool quick = false, alone = false;
    std::string export_folder;
    std::vector<std::string> filters;

    // Small inputs are many, so they get less of the whole run's time.
    double longest_cap(const Problem &problem) const {
        if (problem.a.values.size() < 400000)
            return quick ? 0.3 : 8;
        return quick ? 1.5 : 15;
    }
    double budget() const { return quick ? 0.03 : 0.15; }
};

Settings read_arguments(int count, char **words) {
    Settings settings;
    for (int k = 1; k < count; ++k) {
        const std::string word = words[k];
        if (word == "--quick")
            settings.quick = true;
        else if (word == "--alone")
            settings.alone = true;
        else if (word == "--export" && k + 1 < count)
            settings.export_folder = words[++k];
        else if (!word.starts_with('-'))
            settings.filters.push_back(word);
        else
            throw std::runtime_error(
                "usage: bench_peers [--quick] [--alone] [--export FOLDER] [FILTER...]");
    }
    if (settings.filters.empty())
        settings.filters = {""};
    return settings;
}

std::set<std::string> chosen_sections(const Input &input, const Settings &settings) {
    std::set<std::string> chosen;
    for (const std::string &section : input.sections)
        for (const std::string &filter : settings.filters)
            if ((section + '/' + input.name + '/' + input.goal).find(filter) != std::string::npos)
                chosen.insert(section);
    return chosen;
}

// The runs on one input.
class Heat {
  public:
    Heat(const Input &input, const Problem &problem, bool traced)
        : input_(input), problem_(problem), traced_(traced) {}

    static void print_headings() {
        std::puts("input\tgoal\trows\tentries\tcontestant\toutcome\tseconds\terror\tpasses\t"
                  "projected_passes\truns\tpeak_bytes");
    }

    double run(const Contestant &contestant, Limits limits) const {
        return run(contestant, limits, problem_);
    }

    double run(const Contestant &contestant, Limits limits, const Problem &problem) const {
        const Measurement result = measure(contestant, problem, limits);
        const Watch &watch = result.watch;
        print_start(contestant, result.outcome, {watch.passes(), result.seconds, result.error});
        std::printf("\t%.0f\t%zu\t%.0f\n", watch.projected_passes(), result.runs,
                    result.peak_bytes);
        if (traced_)
            for (const Watch::Sample &sample : watch.history()) {
                print_start(contestant, "trace", sample);
                std::puts("\tnan\t1\tnan");
            }
        std::fflush(stdout);
        std::fprintf(stderr, "  %s %.4g ms", contestant.name.c_str(), 1e3 * result.seconds);
        if (result.error > tolerance)
            std::fprintf(stderr, " (%s, %.0e)", result.outcome, result.error);
        return result.seconds;
    }

  private:
    void print_start(const Contestant &contestant, const char *outcome, Watch::Sample end) const {
        std::printf("%s\t%s\t%d\t%zu\t%s\t%s\t%.6g\t%.3g\t%.0f", input_.name.c_str(),
                    input_.goal.c_str(), problem_.a.rows, problem_.a.values.size(),
                    contestant.name.c_str(), outcome, end.seconds, end.error, end.passes);
    }

    const Input &input_;
    const Problem &problem_;
    bool traced_;
};

void race(const Heat &heat, const Problem &problem, double ours, const Settings &settings) {
    const double longest = settings.longest_cap(problem);
    const auto limits = [&](double ratio) {
        return Limits{std::clamp(ratio * ours, least_cap, longest), settings.budget()};
    };
    heat.run({"sweeps", sweeps}, limits(sweeps_cap_ratio));
    if (problem.task != Task::balance)
        heat.run({"knight_ruiz", knight_ruiz}, limits(other_cap_ratio));
    if (problem.a.values.size() <= most_cholmod_entries)
        heat.run(library_cholmod(), limits(cholmod_cap_ratio));
    if (problem.task == Task::balance && problem.a.row_count() <= most_dgebal_order)
        heat.run({"dgebal", lapack_dgebal}, {longest, settings.budget()});
}

Problem changed_by_one_percent(Problem problem) {
    Random random(7);
    for (double &value : problem.a.values)
        value *= random.below(2) ? 1.01 : 0.99;
    return problem;
}

void run_sections(const Input &input, const Problem &problem, const std::set<std::string> &sections,
                  const Settings &settings) {
    const Heat heat(input, problem, sections.contains("trace"));
    const Limits limits{.cap = library_cap,
                        .budget = 5 * settings.budget(),
                        .least_runs = settings.quick ? 1U : 3U};
    std::fprintf(stderr, "%-30s", (input.name + '/' + input.goal).c_str());
    const double ours = heat.run(library_auto(), limits);
    if ((sections.contains("race") || sections.contains("trace")) && !settings.alone)
        race(heat, problem, ours, settings);
    if (sections.contains("threads"))
        heat.run(library_two_threads(), limits);
    if (sections.contains("warm"))
        heat.run(library_second_call(problem), limits, changed_by_one_percent(problem));
    if (sections.contains("tiny"))
        heat.run(library_without_handle(), {library_cap, limits.budget, 1001});
    for (const char *script : {"pot", "cooler", "loglin"})
        if (sections.contains(script) && !settings.export_folder.empty())
            write_arrays(problem.a, settings.export_folder + '/' + input.name + '.' + script);
    std::fputc('\n', stderr);
}

void run_all(const Settings &settings) {
    if (!have_collection())
        std::fputs("CBALANCE_MATRICES is not set: the real matrices are left out.\n", stderr);
    if (const char *threads = std::getenv("OPENBLAS_NUM_THREADS"); !threads || *threads != '1')
        std::fputs("Set OPENBLAS_NUM_THREADS=1, or BLAS may use several threads.\n", stderr);
    Heat::print_headings();
    size_t count = 0;
    for (const auto &inputs : {collection_inputs(), generated_inputs(settings.quick ? 1e6 : 1e8)})
        for (const Input &input : inputs) {
            const std::set<std::string> sections = chosen_sections(input, settings);
            if (const auto problem = sections.empty() ? std::nullopt : input.make()) {
                run_sections(input, *problem, sections, settings);
                ++count;
            }
        }
    if (count == 0)
        throw std::runtime_error("no input matches the filter");
}

} // namespace
} // namespace cbalance::testing

int main(int argc, char **argv) {
    try {
        cbalance::testing::run_all(cbalance::testing::read_arguments(argc, argv));
    } catch (const std::exception &error) {
        std::fprintf(stderr, "bench_peers: %s\n", error.what());
        return 1;
    }
}
