// Test matrices spread over the ranks, and results gathered again. Every rank runs every test.
#pragma once

#include "common/expect.hpp"
#include "common/generators.hpp"

#include <cbalance_petsc.h>

#include <optional>

namespace cbalance::testing {

int rank_count();
int own_rank();

// Fails the test on an error.
void ok(PetscErrorCode code);

// The call returns this code, with this in its message, and so on every rank.
void expect_error(PetscErrorCode code, const std::string &part,
                  const std::function<PetscErrorCode()> &call);

// A matrix in uneven shares, with vectors for its factors, which hold 7 at first. Of three ranks or
// more, the idle one owns nothing.
struct Spread {
    explicit Spread(const Matrix &given, int idle_rank = 0);
    Spread(const Spread &) = delete;
    Spread &operator=(const Spread &) = delete;
    ~Spread();

    // In the order of the given values.
    Vector values() const;
    void assert_untouched() const;

    Matrix a;
    Mat mat = nullptr;
    Vec logx = nullptr, logy = nullptr, r = nullptr, c = nullptr;
};

Vector gather(Vec vector);
void scatter(const Vector &values, Vec vector);

// Owns a CBalance.
struct Solver {
    explicit Solver(bool distributed = true, std::initializer_list<Option> options = {});
    Solver(const Solver &) = delete;
    Solver &operator=(const Solver &) = delete;
    ~Solver();

    operator CBalance() const { return cb; }
    double get(const char *name) const;
    CBalanceConvergedReason reason() const;
    std::string message() const;
    PetscErrorCode balance(const Spread &spread) const;
    PetscErrorCode scale(const Spread &spread, const Targets &targets = {}) const;

    CBalance cb = nullptr;
};

// Calls visit(distributed): on one rank, for libcbalance and for the distributed code.
void for_each_path(const std::function<void(bool)> &visit);

// The matrix with this entry, whether it had one there or not.
Matrix with_entry(const Matrix &a, const Entry &entry);

} // namespace cbalance::testing
