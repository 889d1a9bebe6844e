// The checks of the arguments. All are collective, and refuse alike on any number of ranks.
#pragma once

#include "views.hpp"

namespace cbalance::petsc {

// An assembled AIJ matrix on a communicator like this one.
void check_matrix(MPI_Comm comm, Mat matrix);
void check_square(const LocalRows &rows);
// What is refused besides NaN and infinity.
void check_entries(const LocalRows &rows, bool refuse_negative);

// A vector with this layout, that of the rows or the columns.
void check_layout(MPI_Comm comm, Vec vector, const char *name, PetscLayout layout,
                  const char *of_what);
enum class Allowed { finite, not_negative, finite_or_minus_infinity };
std::vector<double> checked_values(Vec vector, const char *name, Allowed allowed);

// The row targets and then the negated column targets, with equal totals. r and c are both null or neither.
std::vector<double> demands_of(const LocalRows &rows, const Options &options, Vec r, Vec c);
// Refuses a row or column without a nonzero entry, unless its target is 0 or skip_empty makes it so.
void check_empty_lines(const LocalRows &rows, const Options &options, Vector targets);

} // namespace cbalance::petsc
