// Scratch files, and assertions on what the readers give.
#pragma once

#include "io/read_matrix.hpp"

#include <filesystem>

#include "common/unit.hpp"

namespace cbalance::testing {

// A new folder that is the working directory for as long as it lives.
class Scratch {
  public:
    Scratch();
    ~Scratch();
    std::ptrdiff_t file_count() const;

  private:
    std::filesystem::path previous_ = std::filesystem::current_path();
    std::filesystem::path folder_;
};

void put(const std::string &path, const std::string &bytes);
std::string get(const std::string &path);

// A coordinate file of this kind, as in "real general".
std::string coordinate(const std::string &kind, const std::string &body);

// The values by rows, absent entries as 0, and complex ones as pairs.
void expect_dense(const io::Matrix &matrix, std::int64_t rows, const std::vector<double> &values,
                  double tolerance = 0);

void expect_error(const std::function<void()> &action, const std::string &part,
                  io::Fault fault = io::Fault::bad_data);
void expect_refused(const std::string &bytes, const std::string &part,
                    const io::ReadOptions &options = {});

#define assert_text(text, expected)                                                                \
    assert_string_equal(std::string(text).c_str(), std::string(expected).c_str())

} // namespace cbalance::testing
