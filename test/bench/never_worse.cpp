// Is any eigenvalue error or residual of xgebal or xgeev more than 10 times that of LAPACK's xGEEV?
#include "common/collection.hpp"
#include "eigen/survey.hpp"

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <map>
#include <stdexcept>

using namespace cbalance::testing;

namespace {

constexpr const char *usage =
    R"(Usage: bench_never_worse [OPTION...] [FAMILY | FAMILY:SEED | cases:NAME | collection:NAME]...
Compares xgebal and xgeev with LAPACK's xGEEV. With no family, it takes them all. One matrix that
is named has all its figures printed. The exit status is 1 if there is an exception.
  --count N      seeds in each family (60)
  --first SEED   the first of them (0)
  --largest N    leave out matrices of a higher order (1500)
  --all          print every comparison
  --write FILE   write the last matrix as a Matrix Market file
Families: cases collection seeded (all that follow))";

struct Settings {
    uint64_t count = 60, first = 0;
    size_t largest = 1500;
    bool print_all = false;
    std::string write;
    std::vector<std::string> families;
};

struct Tally {
    int better = 0, same = 0, worse = 0;
    double worst_ratio = 0;

    void add(const Comparison &c) {
        ++(c.worse() ? worse : c.better() ? better : same);
        worst_ratio = std::max(worst_ratio, c.ratio());
    }
};

constexpr std::array columns{"gebal eigenvalues", "gebal right", "gebal vectors=0 eigenvalues",
                             "geev eigenvalues",  "geev right",  "geev left",
                             "gebal left"};

struct Row {
    std::string family;
    int matrices = 0;
    std::map<std::string, Tally> tallies = {};

    void add(const std::vector<Comparison> &comparisons) {
        ++matrices;
        for (const Comparison &c : comparisons)
            tallies[c.routine + " " + c.measure].add(c);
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
        settings.families.insert(settings.families.end(), {"cases", "collection"});
    }
    return settings;
}

std::vector<std::string> members_of(const std::string &family, const Settings &settings) {
    if (family == "cases")
        return case_names();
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

void write_matrix(const std::string &path, const Dense &a) {
    const bool complex = is_complex(a.precision);
    std::ofstream file(path);
    file.precision(17);
    file << "%%MatrixMarket matrix array " << (complex ? "complex" : "real") << " general\n"
         << a.rows << ' ' << a.cols << '\n';
    for (const Complex x : a.values)
        (complex ? file << x.real() << ' ' << x.imag() : file << x.real()) << '\n';
    if (!file.flush())
        throw std::runtime_error("cannot write " + path);
}

// Prints the exceptions in one family, or all about one matrix, and returns how many there are.
int survey(const std::string &choice, const Settings &settings, Row &row, Row &total) {
    const size_t colon = choice.find(':');
    const bool named = colon != std::string::npos;
    const std::string family = choice.substr(0, colon);
    int exceptions = 0;
    for (const std::string &member :
         named ? std::vector{choice.substr(colon + 1)} : members_of(family, settings)) {
        const Specimen specimen = find_specimen(family, member);
        if (specimen.a.rows > settings.largest)
            continue;
        if (!settings.write.empty())
            write_matrix(settings.write, specimen.a);
        const std::vector<Comparison> comparisons = compare_with_lapack(specimen);
        row.add(comparisons);
        total.add(comparisons);
        for (const Comparison &c : comparisons) {
            const bool exception = c.worse() && c.promised();
            exceptions += exception;
            if (exception || named || settings.print_all)
                std::printf("%-6s %-26s %c n=%-4zu %s\n",
                            c.worse()    ? "worse"
                            : c.better() ? "better"
                                         : "same",
                            (family + ":" += member).c_str(),
                            static_cast<char>(specimen.a.precision), specimen.a.rows,
                            c.text().c_str());
        }
        std::fflush(stdout);
    }
    return exceptions;
}

void print_summary(std::vector<Row> &rows) {
    std::printf("\nbetter/same/worse, by a factor of 10, and the worst ratio. Eigenvalues count "
                "where the truth is known.\nxgebal does not protect left vectors, so its last "
                "column holds no exceptions.\n%-18s %5s",
                "family", "count");
    for (const std::string heading : columns)
        std::printf(" | %-19.19s", heading.c_str());
    for (Row &row : rows) {
        std::printf("\n%-18s %5d", row.family.c_str(), row.matrices);
        for (const char *column : columns) {
            const Tally &t = row.tallies[column];
            const std::string counts = std::to_string(t.better) + "/" + std::to_string(t.same) +
                                       "/" + std::to_string(t.worse);
            std::printf(" | %-11s %7.2g", counts.c_str(), t.worst_ratio);
        }
    }
}

} // namespace

int main(int argc, char **argv) {
    try {
        const Settings settings = parse({argv + 1, argv + argc});
        std::vector<Row> rows;
        Row total{"all"};
        int exceptions = 0;
        for (const std::string &choice : settings.families)
            exceptions += survey(choice, settings, rows.emplace_back(Row{choice}), total);
        rows.push_back(total);
        print_summary(rows);
        std::printf("\n%d exceptions on %d matrices\n", exceptions, total.matrices);
        return exceptions > 0;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "bench_never_worse: %s\n%s\n", error.what(), usage);
        for (const std::string &name : family_names())
            std::fprintf(stderr, "  %s\n", name.c_str());
        return 2;
    }
}
