// Mutates matrices to make xgebal or xgeev lose to LAPACK's xGEEV.
#include "eigen/exact.hpp"
#include "eigen/search.hpp"

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <stdexcept>

using namespace cbalance::testing;

namespace {

constexpr const char *usage = R"(Usage: bench_search_losses SECONDS SEED [FOLDER [FINDS [ORDER]]]
Climbs from SEED, SEED + 1 and so on, until SECONDS have passed without a find, or there are FINDS
(20) of them. Each is written to FOLDER (finds) with its eigenvalues. "bench_never_worse file:PATH"
repeats it, and in test/cases/eigen/finds it is a test. ORDER (32) is the largest, from 2 to 64.
The exit status is 1 if there is a find.)";

struct Settings {
    double seconds;
    uint64_t seed;
    std::string folder;
    size_t most_finds, largest;
};

Settings parse(const std::vector<std::string> &words) {
    if (words.size() < 2 || words.size() > 5)
        throw std::runtime_error("wrong number of arguments");
    const auto word = [&](size_t k, const char *fallback) {
        return k < words.size() ? words[k] : fallback;
    };
    Settings settings{std::stod(words[0]), std::stoull(words[1]), word(2, "finds"),
                      std::stoull(word(3, "20")), std::stoull(word(4, "32"))};
    if (settings.largest < 2 || settings.largest > largest_exact_order)
        throw std::runtime_error("ORDER is out of range");
    return settings;
}

size_t search(const Settings &settings) {
    using Clock = std::chrono::steady_clock;
    Clock::time_point last_find = Clock::now();
    const auto quiet = [&] {
        return std::chrono::duration<double>(Clock::now() - last_find).count();
    };
    size_t finds = 0, climbs = 0, trials = 0;
    double closest = 0;
    while (quiet() < settings.seconds && finds < settings.most_finds) {
        const uint64_t seed = settings.seed + climbs++;
        const Climb result = climb(seed, settings.largest);
        trials += result.trials;
        if (!result.worst.lost()) {
            closest = std::max(closest, result.worst.ratio());
            continue;
        }
        const std::string path = settings.folder + "/climb_" + std::to_string(seed) + ".mtx";
        std::filesystem::create_directories(settings.folder);
        write_specimen(path, result.a, "found by " + result.worst.text());
        std::printf("%s %c n=%-3zu %s\n", path.c_str(), static_cast<char>(result.a.precision),
                    result.a.rows, result.worst.text().c_str());
        std::fflush(stdout);
        ++finds;
        last_find = Clock::now();
    }
    std::printf("%zu finds in %zu climbs and %zu trials, and none in the last %.0f s. The worst "
                "ratio of the other climbs is %.3g.\n",
                finds, climbs, trials, quiet(), closest);
    return finds;
}

} // namespace

int main(int argc, char **argv) {
    try {
        if (!have_exact_arithmetic())
            throw std::runtime_error("this build has no PARI, which gives the true eigenvalues");
        return search(parse({argv + 1, argv + argc})) > 0;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "bench_search_losses: %s\n%s\n", error.what(), usage);
        return 2;
    }
}
