// A quick part of bench_never_worse, which repeats any case named here.
#include "common/collection.hpp"
#include "eigen/expect.hpp"
#include "eigen/survey.hpp"

using namespace cbalance::testing;

namespace {

void expect_never_worse(const std::string &family, const std::vector<std::string> &members,
                        size_t largest) {
    int exceptions = 0, comparisons = 0;
    for (const std::string &member : members) {
        note_case(family + ":" += member);
        const Specimen specimen = find_specimen(family, member);
        if (specimen.a.rows > largest)
            continue;
        for (const Comparison &c : compare_with_lapack(specimen)) {
            ++comparisons;
            if (c.promised() && c.worse()) {
                print_error("%s:%s %s\n", family.c_str(), member.c_str(), c.text().c_str());
                ++exceptions;
            }
        }
    }
    note_case(family);
    assert_true(comparisons > 0);
    assert_int_equal(exceptions, 0);
}

TEST_FAMILY(seeded_matrices) {
    std::vector<std::string> seeds(16);
    for (size_t seed = 0; seed < seeds.size(); ++seed)
        seeds[seed] = std::to_string(seed);
    for (const std::string &family : family_names())
        add_test(family, [=] { expect_never_worse(family, seeds, 70); });
}

TEST(cases) {
    expect_never_worse("cases", case_names(), 200);
}

// Larger members whose vectors are hard to get right in single precision.
TEST(sparse_47) {
    expect_never_worse("sparse", {"47"}, 300);
}
TEST(banded_55) {
    expect_never_worse("banded", {"55"}, 300);
}

TEST(small_real_matrices) {
    if (!have_collection()) {
        print_message("CBALANCE_MATRICES is not set\n");
        skip();
    }
    expect_never_worse("collection", collection_names(200), 200);
}

} // namespace
