#include "files.hpp"

#include <fstream>
#include <sstream>

#include <unistd.h>

namespace cbalance::testing {

namespace fs = std::filesystem;

Scratch::Scratch() {
    std::string name = fs::temp_directory_path() / "cbalance-test-XXXXXX";
    assert_non_null(mkdtemp(name.data()));
    folder_ = name;
    fs::current_path(folder_);
}

Scratch::~Scratch() {
    fs::current_path(previous_);
    fs::remove_all(folder_);
}

std::ptrdiff_t Scratch::file_count() const {
    return std::distance(fs::directory_iterator(folder_), {});
}

void put(const std::string &path, const std::string &bytes) {
    assert_true((std::ofstream(path, std::ios::binary) << bytes).good());
}

std::string get(const std::string &path) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

std::string coordinate(const std::string &kind, const std::string &body) {
    return "%%MatrixMarket matrix coordinate " + kind + "\n" + body;
}

void expect_dense(const io::Matrix &matrix, std::int64_t rows, const std::vector<double> &values,
                  double tolerance) {
    const std::size_t parts = matrix.values_per_entry();
    const auto cols = static_cast<std::size_t>(matrix.cols);
    assert_int_equal(matrix.rows, rows);
    std::vector<double> dense(static_cast<std::size_t>(rows) * cols * parts);
    assert_int_equal(dense.size(), values.size());
    matrix.for_each_entry([&](std::size_t row, std::size_t col, std::size_t entry) {
        assert_true(entry == matrix.row_begin(row) || matrix.col(entry - 1) < col);
        for (std::size_t part = 0; part < parts; ++part)
            dense.at((row * cols + col) * parts + part) = matrix.values.at(entry * parts + part);
    });
    for (std::size_t k = 0; k < dense.size(); ++k)
        assert_near(dense[k], values[k], tolerance);
}

void expect_error(const std::function<void()> &action, const std::string &part, io::Fault fault) {
    std::string message = "(no error)";
    io::Fault seen = fault;
    try {
        action();
    } catch (const io::Error &error) {
        message = error.what();
        seen = error.fault();
    }
    assert_contains(message, part);
    assert_true(seen == fault);
}

void expect_refused(const std::string &bytes, const std::string &part,
                    const io::ReadOptions &options) {
    expect_error([&] { io::parse_matrix(bytes, options); }, part);
}

} // namespace cbalance::testing
