// A quick part of bench_never_worse and bench_search_losses, which repeat any case named here.
#include "common/collection.hpp"
#include "eigen/exact.hpp"
#include "eigen/expect.hpp"
#include "eigen/search.hpp"

using namespace cbalance::testing;

namespace {

int count_losses(const std::string &name, const Specimen &specimen) {
    note_case(name);
    const std::vector<Comparison> comparisons = compare_with_lapack(specimen, true);
    assert_false(comparisons.empty());
    int losses = 0;
    for (const Comparison &c : comparisons) {
        if (c.lost()) {
            print_error("%s %s\n", name.c_str(), c.text().c_str());
            ++losses;
        }
    }
    return losses;
}

// Without PARI, fewer eigenvalues have a truth to be compared with.
void expect_never_worse(const std::string &family, const std::vector<std::string> &members,
                        size_t largest) {
    int losses = 0, matrices = 0;
    for (const std::string &member : members) {
        const Specimen specimen = find_specimen(family, member);
        if (specimen.a.rows > largest)
            continue;
        const std::string name = family + ":" += member;
        const Truth truth = specimen.best_truth();
        losses += count_losses(name, {specimen.a, truth});
        losses += count_losses(name + "^T", {transposed(specimen.a), truth});
        ++matrices;
    }
    note_case(family);
    assert_true(matrices > 0);
    assert_int_equal(losses, 0);
}

TEST_FAMILY(seeded_matrices) {
    std::vector<std::string> seeds(8);
    for (size_t seed = 0; seed < seeds.size(); ++seed)
        seeds[seed] = std::to_string(seed);
    for (const std::string &family : family_names())
        add_test(family, [=] { expect_never_worse(family, seeds, 48); });
}

TEST(cases) {
    expect_never_worse("cases", case_names(), 200);
}

TEST(finds) {
    expect_never_worse("finds", find_names(), 200);
}

TEST(vectors_that_are_hard_in_single_precision) {
    assert_int_equal(count_losses("sparse", seeded("sparse", 47, Precision::c, 153)), 0);
    assert_int_equal(count_losses("banded", seeded("banded", 55, Precision::c, 107)), 0);
}

TEST(a_short_search_finds_nothing) {
    if (!have_exact_arithmetic()) {
        print_message("PARI was not found\n");
        skip();
    }
    for (uint64_t seed = 0; seed < 8; ++seed) {
        const Climb result = climb(seed, 16);
        note_case("seed " + std::to_string(seed) + ": " + result.worst.text());
        assert_false(result.worst.lost());
        assert_true(result.trials >= 40);
    }
}

TEST(small_real_matrices) {
    if (!have_collection()) {
        print_message("CBALANCE_MATRICES is not set\n");
        skip();
    }
    expect_never_worse("collection", collection_names(200), 200);
}

} // namespace
