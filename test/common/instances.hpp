// Families of problems that grow with a parameter, on which a solver's cost can jump: long, thin,
// shuffled, cold, infeasible and widely scaled ones.
#pragma once

#include "common/calls.hpp"

#include <functional>

namespace cbalance::testing {

struct Instance {
    enum class Kind { balance, scale, flow, match } kind;
    Matrix a;
    Targets targets = {};
    Vector demand = {};
    double norm = 1;
    bool log_input = false;
    bool may_be_infeasible = false;
};

// What is wrong with a result, by checks of its own: nothing if it meets the handle's tol, or has a
// valid witness where one is allowed.
struct Solved {
    int status;
    Vector x, y;
    std::vector<int32_t> match = {};
};
Solved solve(Handle &h, const Instance &instance);
std::string fault_of(const Handle &h, const Instance &instance, const Solved &solved);

// make(n) has about n rows, or if it is dense about 5 n entries.
struct Family {
    std::string name;
    std::function<Instance(size_t n)> make;
};
std::vector<Family> cliff_families();
Family family(const std::string &name);

// Transport at the given regularisation, from logarithms.
Instance transport_between_gaussians(size_t points, double reg);
Instance transport_in_the_plane(size_t points, double reg, uint64_t seed);

// A subdiagonal, and a few entries at random above it.
Matrix sparse_hessenberg(size_t n, uint64_t seed);
Matrix wide_bidiagonal(size_t n, uint64_t seed); // n by n + 1
// Full blocks of that size on the diagonal. If chained, each has an entry in the columns of the next.
Matrix tiny_blocks(size_t count, size_t size, bool chained, uint64_t seed);

// The same problem with its rows and columns in random order.
Instance renumbered(const Instance &instance, uint64_t seed);

} // namespace cbalance::testing
