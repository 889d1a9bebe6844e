// Is any eigenvalue error or residual of xgebal or xgeev more than 10 times that of LAPACK's xGEEV?
#include "common/collection.hpp"
#include "eigen/survey.hpp"

#include <algorithm>
#include <cstdio>
#include <map>
#include <stdexcept>

using namespace cbalance::testing;

namespace {

constexpr const char *usage =
    R"(Usage: bench_never_worse [OPTION...] [FAMILY | FAMILY:MEMBER | file:PATH]...
Compares xgebal and xgeev with LAPACK's xGEEV, on each matrix and its transpose. With no family, it
takes them all. A member is a seed or a name, followed by ^T for the transpose, and has all its
figures printed. The exit status is 1 if a promised result is worse.
  --count N      seeds in each family (72)
  --first SEED   the first of them (0)
  --largest N    leave out matrices of a higher order (500)
  --all          print every comparison
  --write FILE   write the last matrix as a Matrix Market file
Families: cases finds collection seeded (all that follow))";

struct Settings {
    uint64_t count = 72, first = 0;
    size_t largest = 500;
    bool print_all = false;
    std::string write;
    std::vector<std::string> families;
};

struct Tally {
    int better = 0, same = 0, worse = 0;

    bool empty() const { return better + same + worse == 0; }
    void add(const Comparison &c) { ++(c.worse() ? worse : c.better() ? better : same); }
};

struct Row {
    std::string family;
    int matrices = 0, known = 0, losses = 0, far_short = 0;
    Vector overestimates = {}; // value_error over the true error
    int bounds = 0, bounds_too_low = 0;
    std::map<std::string, Tally> tallies = {};

    void add(const std::vector<Comparison> &comparisons, const std::optional<Diagnosis> &d) {
        ++matrices;
        losses += std::ranges::any_of(comparisons, &Comparison::lost);
        for (const Comparison &c : comparisons)
            tallies[c.routine + " | " + c.measure].add(c);
        if (!d)
            return;
        ++known;
        far_short += d->far_short();
        if (std::isnan(d->bound))
            return;
        ++bounds;
        bounds_too_low += d->bound_too_low();
        if (d->error > 0)
            overestimates.push_back(d->bound / d->error);
    }
};

Settings parse(const std::vector<std::string> &words) {
    Settings settings;
    const std::vector<std::string> names = family_names();
    const auto add_seeded = [&] {
        settings.families.insert(settings.families.end(), names.begin(), names.end());
    };
    for (size_t k = 0; k < words.size(); ++k) {
        const std::string &word = words[k];
        const bool has_value = k + 1 < words.size();
        if (word == "--count" && has_value)
            settings.count = std::stoull(words[++k]);
        else if (word == "--first" && has_value)
            settings.first = std::stoull(words[++k]);
        else if (word == "--largest" && has_value)
            settings.largest = std::stoull(words[++k]);
        else if (word == "--write" && has_value)
            settings.write = words[++k];
        else if (word == "--all")
            settings.print_all = true;
        else if (word == "seeded")
            add_seeded();
        else if (word.starts_with('-'))
            throw std::runtime_error("unknown option, or one without its value: " + word);
        else
            settings.families.push_back(word);
    }
    if (settings.families.empty()) {
        add_seeded();
        settings.families.insert(settings.families.end(), {"cases", "finds", "collection"});
    }
    return settings;
}

std::vector<std::string> members_of(const std::string &family, const Settings &settings) {
    if (family == "cases")
        return case_names();
    if (family == "finds")
        return find_names();
    if (family == "collection") {
        if (!have_collection())
            std::puts("CBALANCE_MATRICES is not set: the collection is skipped.");
        return collection_names(settings.largest);
    }
    std::vector<std::string> seeds;
    for (uint64_t k = 0; k < settings.count; ++k)
        seeds.push_back(std::to_string(settings.first + k));
    return seeds;
}

// Prints the losses on one matrix, or all about it.
void judge(const std::string &name, const Specimen &specimen, bool print_all, Row &row,
           Row &total) {
    const std::vector<Comparison> comparisons = compare_with_lapack(specimen);
    const std::optional<Diagnosis> d = diagnose(specimen);
    row.add(comparisons, d);
    total.add(comparisons, d);
    const auto print = [&](const char *verdict, const std::string &text) {
        std::printf("%-6s %-28s %c n=%-4zu %s\n", verdict, name.c_str(),
                    static_cast<char>(specimen.a.precision), specimen.a.rows, text.c_str());
    };
    for (const Comparison &c : comparisons)
        if (c.lost() || print_all)
            print(c.lost()     ? "LOSS"
                  : c.worse()  ? "worse"
                  : c.better() ? "better"
                               : "same",
                  c.text());
    if (d && (print_all || d->far_short() || d->bound_too_low()))
        print(d->bound_too_low() ? "bound" : d->far_short() ? "short" : "", d->text());
    std::fflush(stdout);
}

void survey(const std::string &choice, const Settings &settings, Row &row, Row &total) {
    const size_t colon = choice.find(':');
    const bool named = colon != std::string::npos;
    const std::string family = choice.substr(0, colon);
    for (const std::string &member :
         named ? std::vector{choice.substr(colon + 1)} : members_of(family, settings)) {
        Specimen specimen = find_specimen(family, member);
        if (specimen.a.rows > settings.largest)
            continue;
        const std::string name = family + ":" += member;
        specimen.truth = specimen.best_truth();
        if (!settings.write.empty())
            write_specimen(settings.write, specimen, name);
        judge(name, specimen, named || settings.print_all, row, total);
        if (const Dense other = transposed(specimen.a); !named && other != specimen.a)
            judge(name + "^T", {other, specimen.truth}, settings.print_all, row, total);
    }
}

void print_families(std::vector<Row> &rows) {
    constexpr std::array columns{"geev | eigenvalues", "gebal | eigenvalues",
                                 "gebal vectors=0 | eigenvalues", "csrbal | eigenvalues",
                                 "geev | V W V^-1"};
    std::puts("\nBetter/worse than LAPACK, by 10 times. A loss is a matrix with a promised result "
              "that is worse.\n\n"
              "| Family | Matrices | Truth known | Losses | geev | gebal | gebal vectors=0 | "
              "csrbal | V W V^-1 | Short of guard=0 |\n|---|---|---|---|---|---|---|---|---|---|");
    for (Row &row : rows) {
        std::printf("| %s | %d | %d | %d |", row.family.c_str(), row.matrices, row.known,
                    row.losses);
        for (const char *column : columns)
            std::printf(" %d/%d |", row.tallies[column].better, row.tallies[column].worse);
        std::printf(" %d |\n", row.far_short);
    }
}

void print_total(Row &total) {
    std::puts(
        "\nBetter/worse than LAPACK, by 10 times. What stands in brackets is not promised.\n\n"
        "| Routine | Eigenvalues | Relative accuracy, worse | Right vectors | Left vectors | V W "
        "V^-1 |\n|---|---|---|---|---|---|");
    for (const char *routine :
         {"geev", "geev, right only", "geev, no vectors", "gebal", "gebal vectors=0", "csrbal"}) {
        std::printf("| %s |", routine);
        for (const std::string measure : {"eigenvalues", "relative", "right", "left", "V W V^-1"}) {
            const Tally &t = total.tallies[routine + (" | " + measure)];
            std::string cell = measure == "relative" ? "" : std::to_string(t.better) + "/";
            cell += std::to_string(t.worse);
            const bool promised = Comparison{routine, measure, 0, 0, 0}.promised();
            std::printf(promised || t.empty() ? " %s |" : " (%s) |", t.empty() ? "" : cell.c_str());
        }
        std::puts("");
    }
    std::printf("\n%d losses on %d matrices, of which %d have a known truth.\n"
                "geev is 100 times short of guard=0 on %d.\n",
                total.losses, total.matrices, total.known, total.far_short);
    Vector &ratios = total.overestimates;
    std::ranges::sort(ratios);
    if (!ratios.empty())
        std::printf(
            "value_error is below the true error on %d of %d, and %.3g times it in the median.\n",
            total.bounds_too_low, total.bounds, ratios[ratios.size() / 2]);
}

} // namespace

int main(int argc, char **argv) {
    try {
        const Settings settings = parse({argv + 1, argv + argc});
        std::vector<Row> rows;
        Row total{"all"};
        for (const std::string &choice : settings.families)
            survey(choice, settings, rows.emplace_back(Row{choice}), total);
        print_families(rows);
        print_total(total);
        return total.losses > 0;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "bench_never_worse: %s\n%s\n", error.what(), usage);
        for (const std::string &name : family_names())
            std::fprintf(stderr, "  %s\n", name.c_str());
        return 2;
    }
}
