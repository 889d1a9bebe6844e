// The files of test/cases/tables, as pandas, R, NumPy and cooler write them. In expected.json,
// `accept` says what will do in place of the right `matrix`: a refusal or a warning that holds one
// of the words in `message_has`.
#include "files.hpp"
#include "process.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace cbalance::testing {
namespace {

using nlohmann::json;

bool is_expected(const io::Matrix &matrix, const json &rows) {
    if (matrix.rows != std::ssize(rows) || matrix.cols != std::ssize(rows.at(0)))
        return false;
    for (std::size_t row = 0; row < rows.size(); ++row)
        for (std::size_t col = 0; col < rows[row].size(); ++col) {
            const auto entry = matrix.find(row, col);
            const double expected = rows[row][col];
            if (!(std::abs((entry ? matrix.values[*entry] : 0) - expected) <= 1e-6 * expected))
                return false;
        }
    return true;
}

void check_case(const json &one) {
    std::string arguments = "--output b.mtx";
    for (const std::string word : one.at("args")) {
        const std::string path = CBALANCE_TABLES "/" + word;
        if (std::filesystem::exists(path))
            std::filesystem::copy_file(path, word);
        arguments += " " + word;
    }
    const Run run = run_command(arguments);
    const std::string accept = one.at("accept");
    if (run.code == 0 && accept != "refusal" &&
        is_expected(io::read_matrix("b.mtx"), one.at("matrix")))
        return;
    assert_contains(accept, run.code == 0 ? "warning" : "refusal");
    // Only a run that was stopped by a limit explains itself in its summary.
    const std::string &message = run.code == 1 ? run.out : run.err;
    const std::vector<std::string> words = one.at("message_has");
    if (std::ranges::none_of(words, [&](auto &word) { return message.find(word) != word.npos; }))
        fail_msg("the message names no cause: %s", message.c_str());
}

TEST(every_table_is_read_rightly_or_explained) {
    const json cases = json::parse(get(CBALANCE_TABLES "/expected.json"));
    assert_false(cases.empty());
    for (const json &one : cases) {
        const Scratch scratch;
        note_case(one.at("id").get<std::string>());
        check_case(one);
    }
}

} // namespace
} // namespace cbalance::testing
