// The steps that the commands share: check the matrix, call the library, deliver the results.
#pragma once

#include "arguments.hpp"
#include "report.hpp"
#include "storage.hpp"

#include <functional>

namespace cbalance::tool {

// b_ij = a_ij exp(logx_i + logy_j); with the option signed, a negative entry is divided instead.
struct Solution {
    std::span<const double> logx;
    std::span<const double> logy;
    std::vector<io::NamedVector> factors; // as --factors names them
    const io::Matrix *mass = nullptr;     // the second matrix of a pencil
};

// Refuses the matrix because of one entry, which is named with its labels.
[[noreturn]] void refuse_entry(const io::Matrix &matrix, std::size_t row, std::size_t col,
                               const std::string &cause);

void require_square(const io::Matrix &matrix, const char *who_asks);

// Where row i and column i are one thing, a table must list them in one order.
void require_matching_labels(const io::Matrix &matrix);

// The library would refuse too, but it knows no labels and may see one triangle only.
void require_not_negative(const io::Matrix &matrix, const Handle &handle, const char *advice);

// Runs call, which gives the library's status, with progress shown, and gathers what it found.
Report solve(const Arguments &arguments, Handle &handle, const std::function<int()> &call);

// Writes the files, prints the report, and gives the exit code.
int deliver(const Arguments &arguments, const Handle &handle, const io::Matrix &matrix,
            const Solution &solution, Report report);

} // namespace cbalance::tool
