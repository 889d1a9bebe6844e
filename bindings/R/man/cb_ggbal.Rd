\name{cb_ggbal}
\alias{cb_ggbal}
\alias{cb_ggbak}
\alias{coef.cbalance_ggbal}
\alias{print.cbalance_ggbal}
\alias{summary.cbalance_ggbal}
\alias{print.summary.cbalance_ggbal}
\title{Balancing of a Pencil}
\description{
  \code{cb_ggbal} balances \eqn{A - \lambda B} before a generalised eigen-solve,
  by exchanges and powers of 2, which keep its eigenvalues. \code{cb_ggbak}
  transforms eigenvectors back.
}
\usage{
cb_ggbal(a, b, job = c("B", "N", "P", "S"), \dots, form = "auto",
         handle = NULL)
cb_ggbak(pencil, vectors, side = "right")
\method{coef}{cbalance_ggbal}(object, \dots)
\method{summary}{cbalance_ggbal}(object, \dots)
}
\arguments{
  \item{a, b}{square real or complex matrices of one order, or data frames.
    Sparse ones are made dense. The names of \code{b} are matched with those of
    \code{a}. No row or column is taken for a total.}
  \item{job}{\code{"P"} permutes, \code{"S"} scales, \code{"B"} does both and
    \code{"N"} neither.}
  \item{\dots}{for \code{cb_ggbal}, options by name. See
    \code{\link{cb_options}}.}
  \item{form}{see \link{cbalance-tables}.}
  \item{handle}{a \code{\link{cb_handle}}.}
  \item{pencil, object}{a result of \code{cb_ggbal}.}
  \item{vectors}{an eigenvector of the balanced pair, or a matrix that has them
    as columns.}
  \item{side}{whether they are \code{"right"} or \code{"left"} eigenvectors.}
}
\value{
  \code{cb_ggbal} returns a list with the library's \code{message} and
  \code{statistics}, and
  \item{a, b}{the balanced pair. The dimnames of \code{a} are permuted with it.}
  \item{ilo, ihi, lscale, rscale}{as from LAPACK's xGGBAL.}
  \item{row_perm, col_perm}{the permutations: the result is
    \code{a[row_perm, col_perm]}, scaled.}

  \code{cb_ggbak} returns the eigenvectors of the given pair, not normalised.
  \code{coef} returns the factors \code{left} and \code{right}, in the order of
  the input's rows and columns. \code{summary} is as for \code{\link{cb_gebal}}.
}
\seealso{\code{\link{summary.cbalance_gebal}}, \link{cbalance-conditions}}
\examples{
a <- rbind(c(1, 2), c(3e20, 2e20))
b <- diag(c(1, 1e20))
pencil <- cb_ggbal(a, b)
e <- eigen(solve(pencil$b, pencil$a))
cb_ggbak(pencil, e$vectors)
summary(pencil)
}
