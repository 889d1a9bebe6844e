\name{cb_equilibrate}
\alias{cb_equilibrate}
\alias{cb_match}
\title{Scaling before a Linear Solve}
\description{
  \code{cb_equilibrate} finds row and column factors that make the largest
  modulus of every row and column 1, by Ruiz's iteration. \code{cb_match} finds a
  largest set of entries, no two in one row or column, whose moduli have the
  greatest product, and factors that make those 1 and no other larger.
}
\usage{
cb_equilibrate(x, \dots, form = "auto", start = NULL, handle = NULL)
cb_match(x, \dots, form = "auto", handle = NULL)
}
\arguments{
  \item{x}{a real or complex matrix, a \code{Matrix} or a data frame, of any
    shape and pattern. No row or column is taken for a total. An empty one gets
    the factor 1.}
  \item{\dots}{options by name: see Details and \code{\link{cb_options}}.}
  \item{form}{see \link{cbalance-tables}.}
  \item{start}{an earlier result, or a list of \code{logx} and \code{logy}.}
  \item{handle}{a \code{\link{cb_handle}}.}
}
\details{
  \code{max_steps} ends \code{cb_equilibrate} after that many passes, with no
  warning. The factors are ready to use, though \code{status} may be
  \code{"not_converged"}.

  With \code{powers_of_two = TRUE}, \code{fitted} makes no rounding error.
  Entries change by a factor 2 at most, and \code{residual} is that before.

  \code{symmetric = TRUE} takes one triangle, and gives equal row and column
  factors. It is the default for a symmetric \code{Matrix}.
}
\value{
  A \code{\link{cbalance_fit}} with \code{logx} and \code{logy}, and from
  \code{cb_match}
  \item{match}{for each row, the number of its column in \code{x}, or \code{NA}.}
  \item{rank}{the structural rank, which is the number of matched rows. It is
    \code{NA} unless \code{status} is \code{"ok"}.}
}
\seealso{\code{\link{cb_scale}}, \link{cbalance-conditions}}
\examples{
x <- rbind(c(1, 4000, 0), c(30, 0, 2), c(5, 700, 0.001))
fitted(cb_equilibrate(x, max_steps = 3, powers_of_two = TRUE))

fit <- cb_match(x)
fitted(fit)[, fit$match] # The diagonal is 1.
}
