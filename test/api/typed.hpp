// The four precisions and two index widths behind one interface.
#pragma once

#include "common/calls.hpp"

#include <string>

namespace cbalance::testing {

// Converts to and from its own types. The values of a complex matrix are interleaved pairs.
struct Variant {
    std::string name;
    bool single;
    bool complex;
    Balancing (*balance)(cbalance_handle *h, const Matrix &a);
    Scaling (*scale)(cbalance_handle *h, const Matrix &a);
    // With logy empty, applies logx as a balancing.
    int (*apply)(cbalance_handle *h, const Matrix &a, const Vector &logx, const Vector &logy,
                 Vector &b);

    // a in this variant's layout: times 3 + 4i, whose modulus is 5, if it is complex.
    Matrix adapt(Matrix a) const;
};

std::vector<Variant> variants();

} // namespace cbalance::testing
