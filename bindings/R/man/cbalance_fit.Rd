\name{cbalance_fit}
\alias{cbalance_fit}
\alias{fitted.cbalance_fit}
\alias{plot.cbalance_fit}
\alias{print.cbalance_fit}
\title{Results of Balancing, Scaling and Flows}
\description{
  \code{fitted} applies the factors, with no overflow on the way. \code{plot}
  draws the residual as the solver reported it, marked by phase.
}
\usage{
\method{fitted}{cbalance_fit}(object, \dots)
\method{plot}{cbalance_fit}(x, xlab = "Progress report", ylab = "Residual",
     type = "l", \dots)
\method{print}{cbalance_fit}(x, digits = 4, \dots)
}
\arguments{
  \item{object, x}{a result of \code{\link{cb_balance}} or its relatives.}
  \item{xlab, ylab, type, \dots}{passed by \code{plot} to
    \code{\link{plot.default}}.}
  \item{digits}{significant digits of the factors.}
}
\value{
  \code{fitted} returns a matrix or table with the attributes of the input. A
  \code{Matrix} comes back as a \code{dgCMatrix}, or as a \code{dsCMatrix}
  after symmetric scaling; a dense one of logarithms as a base matrix.

  A \code{cbalance_fit} is a list of
  \item{logd; logx, logy; potential}{the natural logarithms of the factors, for
    balancing, scaling and flows, named by the dimnames.}
  \item{problem}{\code{"balance"}, \code{"scale"} or \code{"flow"}.}
  \item{status}{\code{"ok"}, \code{"not_converged"}, \code{"infeasible"} or
    \code{"cancelled"}.}
  \item{message}{what the library had to say, or \code{""}.}
  \item{residual}{the largest relative error of a row or column.}
  \item{statistics}{the library's statistics, as a named vector.}
  \item{history}{a data frame of \code{report}, \code{phase}, \code{step} and
    \code{residual}, block after block, thinned evenly to at most 1024 rows.}
  \item{vanishing}{the \code{row} and \code{col} of each entry that tends to 0
    where only a limit exists.}
  \item{input, log_input}{the matrix, and whether it holds logarithms.}
}
\seealso{\code{\link{summary.cbalance_fit}}, for \code{coef} and \code{summary}.}
\examples{
fit <- cb_scale(occupationalStatus)
fit
plot(fit)
rowSums(fitted(fit))
}
