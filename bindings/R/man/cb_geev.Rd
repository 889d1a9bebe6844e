\name{cb_geev}
\alias{cb_geev}
\alias{cb_gebal}
\alias{print.cbalance_geev}
\alias{print.cbalance_gebal}
\title{Eigenvalues after a Guarded Balancing}
\description{
  Replacements for LAPACK's xGEEV and xGEBAL. They go on from the classical
  balancing to the exact one where the computed eigenvalues show a gain,
  as for birth-death chains. On most matrices there is no gain.
}
\usage{
cb_geev(x, \dots, right = TRUE, left = FALSE, form = "auto",
        totals = FALSE, handle = NULL)
cb_gebal(x, job = c("B", "N", "P", "S"), \dots, form = "auto",
         totals = FALSE, handle = NULL)
}
\arguments{
  \item{x}{a square real or complex matrix, or a data frame. A sparse one is
    made dense. Named columns are first put in the order of the rows.}
  \item{form, totals}{see \link{cbalance-tables}. Totals are sought only on
    request, since a singular matrix may have the same sums.}
  \item{right, left}{whether to compute these eigenvectors.}
  \item{job}{\code{"P"} permutes, \code{"S"} scales, \code{"B"} does both and
    \code{"N"} neither.}
  \item{\dots}{options by name, such as \code{guard}, for \code{cb_geev}
    \code{measure_error}, and for \code{cb_gebal}
    \code{vectors} and \code{left_vectors}. See \code{\link{cb_options}}.}
  \item{handle}{a \code{\link{cb_handle}}.}
}
\value{
  A list with the library's \code{message} and \code{statistics}, and from
  \code{cb_geev}
  \item{values}{by decreasing modulus; real if all those of a real \code{x} are.}
  \item{vectors, left_vectors}{columns of length 1, or \code{NULL}. A left
    vector has \eqn{u^H A = \lambda u^H}.}
  \item{value_error}{a first-order bound on the error of every eigenvalue, over
    the largest modulus: \code{1e-12} means 12 digits of the largest. It may be
    \code{Inf}, and is \code{NA} where it was not computed;
    \code{measure_error = TRUE} asks for it. When it is poor, \code{message} says
    that no diagonal similarity was found that gives accurate eigenvalues. That
    raises no condition.}
  or from \code{cb_gebal}
  \item{z, scale, i1, i2}{as from \code{expm::balance}. The dimnames of \code{z}
    are permuted with it.}
  \item{perm}{the permutation: \code{z} is \code{x[perm, perm]}, scaled.}
}
\seealso{\code{\link{eigen}}, \code{\link{summary.cbalance_geev}},
  \link{cbalance-conditions}}
\examples{
n <- 100
x <- matrix(0, n, n)
x[row(x) == col(x) + 1] <- 4
x[row(x) == col(x) - 1] <- 1 / 4
cb_geev(x) # The eigenvalues are 2 cos(k pi / (n + 1)).
cb_geev(x + t(x), measure_error = TRUE)$value_error
cb_gebal(x)
}
