// What a run found, and its two printed forms.
#pragma once

#include "eigenvalues.hpp"

#include "io/write.hpp"

#include <map>
#include <optional>

namespace cbalance::tool {

// Indices count from 1.
struct IndexSets {
    std::vector<std::int64_t> rows;
    std::vector<std::int64_t> cols;
};

struct Report {
    std::string command;
    std::string file;
    int status = 0;
    std::string message;
    double p = 1;
    double log_norm_before = 0;
    double log_norm_after = 0;
    std::map<std::string, double> statistics;
    IndexSets witness;
    IndexSets unsolved;
    std::vector<io::Position> vanishing;
    std::optional<std::vector<std::int64_t>> match; // each row's column, or 0
};

struct Comparison {
    Eigenvalues lapack; // each beside its partner
    double largest_difference = 0;
    double relative_difference = 0; // over the largest modulus of cbalance's eigenvalues
};

struct Spectrum {
    Eigenvalues eigenvalues;
    std::optional<Comparison> comparison;
};

// False if the run was cancelled, or no part of the problem has a solution.
bool has_result(const Report &report, const io::Matrix &matrix);

std::vector<io::Position> matched_entries(const Report &report);

// The matrix gives its size and its labels.
std::string summary(const Report &report, const io::Matrix &matrix);
std::string json(const Report &report, const io::Matrix &matrix);
std::string summary(const Report &report, const io::Matrix &matrix, const Spectrum &spectrum);
std::string json(const Report &report, const io::Matrix &matrix, const Spectrum &spectrum);

// 2 ("North") for index 1, or 2 if there are no labels.
std::string index_name(std::size_t index, std::span<const std::string> labels);

} // namespace cbalance::tool
