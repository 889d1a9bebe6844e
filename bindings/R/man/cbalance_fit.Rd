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
\method{fitted}{cbalance_fit}(object, newdata = NULL, form = "auto",
       totals = NA, \dots)
\method{plot}{cbalance_fit}(x, xlab = "Progress report", ylab = "Residual",
     type = "l", \dots)
\method{print}{cbalance_fit}(x, digits = 4, \dots)
}
\arguments{
  \item{object, x}{a result of \code{\link{cb_balance}} or its relatives.}
  \item{newdata}{another matrix or data frame to apply the factors to. They are
    matched with its names.}
  \item{form, totals}{how to read \code{newdata}: see \link{cbalance-tables}.}
  \item{xlab, ylab, type, \dots}{passed by \code{plot} to
    \code{\link{plot.default}}.}
  \item{digits}{significant digits of the factors.}
}
\value{
  \code{fitted} returns a matrix, table or data frame in the form and order of
  the input, without any totals. A
  \code{Matrix} comes back as a \code{dgCMatrix}, or as a \code{dsCMatrix}
  after symmetric scaling; a dense one of logarithms as a base matrix.

  A \code{cbalance_fit} is a list of
  \item{logd; logx, logy; potential}{the natural logarithms of the factors, for
    balancing, for scaling, equilibration and matching, and for flows. They are
    named by the dimnames.}
  \item{match, rank}{see \code{\link{cb_match}}.}
  \item{problem}{\code{"balance"}, \code{"scale"}, \code{"equilibrate"},
    \code{"match"} or \code{"flow"}.}
  \item{status}{\code{"ok"}, \code{"not_converged"}, \code{"infeasible"} or
    \code{"cancelled"}.}
  \item{message}{what the library had to say, or \code{""}.}
  \item{residual}{the largest relative error of a row or column.}
  \item{statistics}{the library's statistics, as a named vector.}
  \item{history}{a data frame of \code{report}, \code{phase}, \code{step} and
    \code{residual}, block after block, thinned evenly to at most 1024 rows.}
  \item{vanishing}{the \code{row} and \code{col} of each entry that tends to 0
    where only a limit exists.}
  \item{input, log_input}{the matrix that was solved, to which all indices
    refer, and whether it holds logarithms.}
  \item{signed}{whether negative entries are divided by their factors.}
  \item{layout}{what \code{fitted} needs to restore the input's form. Its
    \code{rows} and \code{cols} say where those of \code{input} came from.}
}
\seealso{\code{\link{summary.cbalance_fit}}, for \code{coef} and \code{summary}.}
\examples{
fit <- cb_scale(occupationalStatus)
fit
plot(fit)
rowSums(fitted(fit))
}
