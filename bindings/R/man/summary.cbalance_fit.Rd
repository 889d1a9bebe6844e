\name{summary.cbalance_fit}
\alias{coef.cbalance_fit}
\alias{coef.cbalance_gebal}
\alias{summary.cbalance_fit}
\alias{summary.cbalance_gebal}
\alias{summary.cbalance_geev}
\alias{print.summary.cbalance_fit}
\alias{print.summary.cbalance_gebal}
\alias{print.summary.cbalance_geev}
\title{Factors and Summaries of Results}
\description{
  \code{coef} gives the factors of a result, named by the dimnames of the
  matrix. \code{summary} says how well the problem was solved, and how widely
  the factors or the eigenvalues range.
}
\usage{
\method{coef}{cbalance_fit}(object, \dots)
\method{coef}{cbalance_gebal}(object, \dots)
\method{summary}{cbalance_fit}(object, \dots)
\method{summary}{cbalance_gebal}(object, \dots)
\method{summary}{cbalance_geev}(object, \dots)
\method{print}{summary.cbalance_fit}(x, digits = 4, \dots)
\method{print}{summary.cbalance_gebal}(x, digits = 4, \dots)
\method{print}{summary.cbalance_geev}(x, digits = 4, \dots)
}
\arguments{
  \item{object}{a \code{\link{cbalance_fit}}, or a result of
    \code{\link{cb_gebal}} or \code{\link{cb_geev}}.}
  \item{x}{a summary.}
  \item{digits}{significant digits of the table.}
  \item{\dots}{ignored.}
}
\value{
  For a \code{cbalance_fit}, \code{coef} returns natural logarithms: the vector
  \code{logd} or \code{potential}, or after scaling a list of \code{logx} and
  \code{logy}. For \code{cb_gebal} it returns the factors \code{d} themselves,
  which are powers of 2, in the order of the input's rows: \code{z} is
  \code{(x * outer(1 / d, d))[perm, perm]}.

  \code{summary} returns a list with the result's \code{message} and
  \code{statistics}, and
  \item{problem, status, residual, dim}{for a \code{cbalance_fit}, with
    \code{rank} after \code{\link{cb_match}}.}
  \item{order, isolated}{for \code{cb_gebal}: the number of rows, and of those
    outside \code{i1} to \code{i2}.}
  \item{factors}{for both: a data frame with a row for each vector of
    \code{coef}, and the columns \code{min}, \code{q1}, \code{median}, \code{q3}
    and \code{max}. With dimnames, \code{min_at} and \code{max_at} name the
    extremes.}
  \item{order, real, value_error}{for \code{cb_geev}: the number of eigenvalues
    and of real ones, and the bound on their error.}
  \item{values}{for \code{cb_geev}: such a data frame for the moduli, the real
    parts and the imaginary parts.}
}
\examples{
fit <- cb_scale(margin.table(HairEyeColor, 1:2))
coef(fit)
summary(fit)

x <- rbind(a = c(1, 1e6), b = c(1e-6, 1))
coef(cb_gebal(x))
summary(cb_geev(x))
}
