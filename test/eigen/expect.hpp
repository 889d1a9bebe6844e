// Assertions that the eigenvalue routines kept their contracts.
#pragma once

#include "common/unit.hpp"
#include "eigen/errors.hpp"
#include "eigen/families.hpp"

namespace cbalance::testing {

// One test for each precision, named as in "name_z".
void add_precisions(const std::string &name, void (*body)(Precision));

// Calls visit with a matrix of each seeded family for each order, and notes the case.
void for_each_family(Precision p, std::initializer_list<size_t> orders,
                     const std::function<void(const Dense &)> &visit);

// ilo, ihi and scale are valid, and b is D^-1 P^T A P D. Only entries that underflow may be rounded,
// and only by eps times the largest.
void expect_similar(const Dense &a, const Balanced &result);

// The status is 0, and all vectors have length 1, a real largest component and a residual of at most
// 10 n eps. Both sides were asked for.
void expect_eigenvectors(const Dense &a, const Eigensystem &system);

void expect_unit_columns(const Dense &v);

// Equal in every bit, as NaN is to itself.
bool same_bits(const std::vector<Complex> &x, const std::vector<Complex> &y);

} // namespace cbalance::testing

#define TEST_PRECISIONS(name)                                                                      \
    void name(cbalance::testing::Precision p);                                                     \
    TEST_FAMILY(name) {                                                                            \
        cbalance::testing::add_precisions(#name, name);                                            \
    }                                                                                              \
    void name(cbalance::testing::Precision p)
