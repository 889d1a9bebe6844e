// cbalance against LAPACK's xGEEV on one matrix: is any result more than 10 times worse?
#pragma once

#include "eigen/families.hpp"

namespace cbalance::testing {

struct Comparison {
    std::string routine; // "gebal", "gebal vectors=0" or "geev"
    std::string measure; // "eigenvalues", "right" or "left"
    double ours;
    double lapack;
    double floor;

    bool worse() const { return !(ours <= std::max(10 * lapack, floor)); }
    bool better() const { return lapack > std::max(10 * ours, floor); }
    // Over 10 exactly where the result is worse.
    double ratio() const { return ours == lapack ? 1 : ours / std::max(lapack, floor / 10); }
    // xgebal protects the right eigenvectors only.
    bool promised() const { return routine == "geev" || measure != "left"; }
    std::string text() const;
};

// xgebal is followed by LAPACK's unbalanced solve and xGEBAK. A call that fails has infinite errors.
// Eigenvalues are compared only if the doubt in the truth is under a quarter of the floor, or under
// a hundredth of LAPACK's error.
std::vector<Comparison> compare_with_lapack(const Specimen &specimen);

// The family is a seeded one, with a seed as its member, or "cases" or "collection", with a name.
Specimen find_specimen(const std::string &family, const std::string &member);

} // namespace cbalance::testing
