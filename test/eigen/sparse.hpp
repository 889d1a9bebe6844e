// xcsrbal and xcsrbak in every precision, index width, base and layout.
#pragma once

#include "common/calls.hpp"
#include "eigen/dense.hpp"

namespace cbalance::testing {

struct ComplexEntry {
    size_t row, col;
    Complex value;
    bool operator==(const ComplexEntry &) const = default;
};

// Entries in any order, duplicates and zeros too.
struct Sparse {
    Precision precision;
    size_t n;
    std::vector<ComplexEntry> entries;
};

Sparse sparse_of(const Dense &a);
Dense dense_of(const Sparse &a); // duplicates are summed

struct Storage {
    bool wide = false;
    size_t base = 0;
    bool by_columns = false;
};

// Indices count from 0, whatever the storage. Outputs that were not written hold SIZE_MAX - base.
struct SparseBalanced {
    int status;
    std::vector<size_t> perm, blockptr;
    std::vector<int64_t> exponent;
    std::vector<ComplexEntry> b; // in the order of storage
    bool operator==(const SparseBalanced &) const = default;
};

// Sets the option layout, unless h is NULL.
SparseBalanced csrbal(cbalance_handle *h, char job, const Sparse &a, Storage storage = {},
                      bool with_b = true);

// Transforms v in place. Without eigenvalues, wi is NULL.
int csrbak(cbalance_handle *h, char side, const SparseBalanced &balanced, Dense &v,
           const Spectrum &w = {}, Storage storage = {});

} // namespace cbalance::testing
