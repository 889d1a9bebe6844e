#include "common/unit.hpp"

#include <exception>
#include <utility>
#include <vector>

namespace cbalance::testing {
namespace {

struct Test {
    std::string name;
    std::function<void()> body;
};

struct Registry {
    std::vector<void (*)()> families;
    std::vector<Test> tests;
    std::string current_case;
    int finished = 0;
};

Registry &registry() {
    static Registry instance;
    return instance;
}

// An exception must not unwind through CMocka, which is C.
bool runs_without_exception(const Test &test) {
    try {
        test.body();
        return true;
    } catch (const std::exception &error) {
        print_error("exception: %s\n", error.what());
        return false;
    }
}

void run_body(void **state) {
    assert_true(runs_without_exception(*static_cast<const Test *>(*state)));
    registry().current_case.clear();
    ++registry().finished;
}

int report_unfinished_case(void ** /*state*/) {
    if (!registry().current_case.empty())
        print_error("in case: %s\n", std::exchange(registry().current_case, {}).c_str());
    return 0;
}

int run_all(const char *program) {
    for (const auto add_tests : registry().families)
        add_tests();
    std::vector<CMUnitTest> group;
    for (Test &test : registry().tests)
        group.push_back({test.name.c_str(), run_body, nullptr, report_unfinished_case, &test});
    if (_cmocka_run_group_tests(program, group.data(), group.size(), nullptr, nullptr) != 0)
        return 1;
    return registry().finished > 0 ? 0 : CBALANCE_SKIP_CODE;
}

} // namespace

void add_test(const std::string &name, std::function<void()> body) {
    registry().tests.push_back({name, std::move(body)});
}

bool add_family(void (*add_tests)()) noexcept {
    registry().families.push_back(add_tests);
    return true;
}

void note_case(const std::string &name) {
    registry().current_case = name;
}

void check_at_most(double value, double bound, const char *expression, const char *file, int line) {
    if (value <= bound)
        return;
    print_error("%s is false: %.17g, %.17g\n", expression, value, bound);
    _fail(file, line);
}

void check_contains(const std::string &text, const std::string &part, const char *file, int line) {
    if (text.find(part) != std::string::npos)
        return;
    print_error("\"%s\" does not contain \"%s\"\n", text.c_str(), part.c_str());
    _fail(file, line);
}

} // namespace cbalance::testing

// Weak, so that a program with a main() of its own can still use the assertions.
[[gnu::weak]] int main(int argc, char **argv) {
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    try {
        return cbalance::testing::run_all(argv[0]);
    } catch (const std::exception &error) {
        print_error("%s: cannot list the tests: %s\n", argv[0], error.what());
        return 1;
    }
}
