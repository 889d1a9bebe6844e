// cbalance against LAPACK's xGEEV on one matrix: is any result more than 10 times worse?
#pragma once

#include "eigen/families.hpp"

namespace cbalance::testing {

struct Comparison {
    std::string routine; // "geev", "gebal" or "csrbal", and how it is called
    std::string measure; // "eigenvalues", "relative", "right", "left" or "V W V^-1"
    double ours;
    double lapack;
    double floor;

    bool worse() const { return !(ours <= std::max(10 * lapack, floor)); }
    bool better() const { return lapack > std::max(10 * ours, floor); }
    // Over 10 exactly where the result is worse.
    double ratio() const { return ours == lapack ? 1 : ours / std::max(lapack, floor / 10); }
    // xgebal protects the right eigenvectors only, and xcsrbal is a heuristic.
    bool promised() const {
        return routine != "csrbal" && measure != "V W V^-1" &&
               (routine == "geev" || measure != "left");
    }
    bool lost() const { return promised() && worse(); }
    std::string text() const;
};

// xgebal and xcsrbal are followed by LAPACK's unbalanced solve, and LAPACK's xGEEV is asked for the
// same vectors. A call that fails has infinite errors. Eigenvalues are compared only if the doubt in
// the truth is under a quarter of the floor, or under a hundredth of LAPACK's error.
//
// "relative" looks at each simple nonzero eigenvalue that LAPACK gets to a relative error of 100 n eps,
// which is its floor, for the matrix and for 3/4 of it, and gives the one that fares worst. After xgebal and
// xcsrbal, which cannot merge two solves, it looks at those under a twentieth of the largest.
std::vector<Comparison> compare_with_lapack(const Specimen &specimen, bool promised_only = false);

// xgeev's eigenvalue error, beside that of exact balancing and its own statistic value_error.
struct Diagnosis {
    double error, unguarded, bound;
    double floor, doubt;

    bool far_short() const { return error > std::max(100 * unguarded, floor); }
    bool bound_too_low() const { return bound < error - doubt; }
    std::string text() const;
};

// There is none unless the truth is known, to a quarter of the floor.
std::optional<Diagnosis> diagnose(const Specimen &specimen);

// The family is a seeded one, with a seed as its member; "cases", "finds" or "collection", with a
// name; or "file", with a path. A member that ends in ^T is transposed.
Specimen find_specimen(const std::string &family, const std::string &member);

} // namespace cbalance::testing
