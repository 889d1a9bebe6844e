// Runs a harness on each file of its corpus, without libFuzzer.
#include "harness.hpp"

#include "common/unit.hpp"

#include <filesystem>
#include <fstream>
#include <iterator>
#include <vector>

namespace {

void replay(const std::filesystem::path &path) {
    std::ifstream file(path, std::ios::binary);
    assert_true(file.is_open());
    const std::vector<std::uint8_t> bytes(std::istreambuf_iterator<char>(file), {});
    LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
}

TEST_FAMILY(corpus) {
    for (const auto &file : std::filesystem::directory_iterator(CBALANCE_CORPUS))
        cbalance::testing::add_test(file.path().filename(), [path = file.path()] { replay(path); });
}

} // namespace
