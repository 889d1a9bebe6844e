\name{cbalance-conditions}
\alias{cbalance-conditions}
\title{Conditions that cbalance Signals}
\description{
  The errors below also have the class \code{cbalance_error}.
  \describe{
    \item{\code{cbalance_bad_argument}}{An error. The message names the entry,
      counting from 1.}
    \item{\code{cbalance_infeasible}}{An error: there is no solution, even in
      the limit. The fields \code{rows} and \code{cols} are a witness, as
      indices named by the dimnames. These rows have entries in these columns
      only, and their margins exceed the columns' by \code{deficit}; if that is
      negative, rows and columns change places. With \code{signed = TRUE}, that
      holds for the positive entries, and its converse for the negative ones.
      For a flow, \code{rows} are
      vertices whose demands sum to \code{deficit}, with no way out (or in, if
      it is negative). \code{result} solves the parts of the matrix outside
      \code{unsolved_rows} and \code{unsolved_cols}.}
    \item{\code{cbalance_not_converged}}{A warning. The best iterate is
      returned, and is also the field \code{result}. It is an error if the QR
      iteration of \code{\link{cb_geev}} fails. \code{\link{cb_equilibrate}} gives
      no warning when it has taken the \code{max_steps} that were asked for.}
    \item{\code{cbalance_by_position}, \code{cbalance_possible_total}}{Warnings
      that names had nothing to match, or that a possible total was read as
      data: see \link{cbalance-tables}.}
    \item{\code{cbalance_totals}}{A message that totals were left out.}
    \item{\code{cbalance_cancelled}}{An \code{interrupt}, signalled once the
      library has stopped. \code{result} is the best iterate.}
    \item{\code{cbalance_out_of_memory}}{An error. The handle stays usable.}
  }
  A limit from \code{\link{setTimeLimit}} cancels the call too, and arrives as
  R's usual error. So does any error or other jump out of a handler that runs
  during the call. The handle stays usable.
}
\examples{
x <- rbind(north = c(tea = 1, rice = 0), south = c(1, 1))
tryCatch(cb_scale(x, c(3, 1), c(2, 2)),
         cbalance_infeasible = function(e) e[c("rows", "cols", "deficit")])
}
