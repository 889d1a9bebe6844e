// Every computational routine, in every precision and index width, called by argument name.
#pragma once

#include "common/calls.hpp"

#include <functional>
#include <map>
#include <string_view>

namespace cbalance::testing {

// An empty array is NULL, and a scalar is an array of one. Of complex values, only the real parts
// are held. The minimiser's function, unless NULL, is
//     sum over entries i < j of cosh(x_i - x_j)  +  sum over i of cosh(x_i - demand_i).
using Arguments = std::map<std::string, Vector>;
using Names = std::vector<std::string>;

struct Reply {
    int status = 0;
    Arguments arguments; // as the routine left them
    Names written;       // the arrays in which any bit changed
};

struct Routine {
    std::string name;   // as in "dscale_64"
    std::string family; // as in "scale"
    Names arguments;    // in order, after the handle
    std::function<Reply(cbalance_handle *, const Arguments &)> call;

    // Counts the handle as 1. 0 if there is no such argument.
    int position(const std::string &argument) const;
};

const std::vector<Routine> &all_routines();
const Routine &routine_named(std::string_view name);

// A good call on a square matrix: unit targets, no demands, every job, and two columns where there
// are any. Outputs hold unwritten. The SDD routines and the minimiser get sdd_matrix(a).
Arguments arguments_for(const Routine &routine, const Matrix &a);
inline constexpr double unwritten = -777;

// The Laplacian of the symmetric part of a, plus the identity. a has a full diagonal.
Matrix sdd_matrix(const Matrix &a);

} // namespace cbalance::testing
