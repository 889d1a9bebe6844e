// Matrices from files, and the folder of real matrices that CBALANCE_MATRICES names.
#pragma once

#include "common/matrix.hpp"

#include <string>

namespace cbalance::testing {

// A Matrix Market file, with symmetry expanded and complex entries replaced by their moduli.
Matrix load_matrix(const std::string &path);

// A line of the folder's INDEX.tsv.
struct CollectionEntry {
    std::string name;
    size_t rows;
    size_t cols;
    std::string kind;
};

bool have_collection();
std::vector<CollectionEntry> collection(); // empty without the folder
Matrix collection_matrix(const std::string &name);

// A column of numbers, by its heading, from a tab-separated file of the folder, plain or gzipped.
Vector collection_column(const std::string &file, const std::string &heading);

} // namespace cbalance::testing
