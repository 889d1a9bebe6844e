\name{cb_balance}
\alias{cb_balance}
\alias{cb_ipm_balance}
\alias{cb_scale}
\alias{cb_ipm_scale}
\alias{cb_flow}
\title{Balance a Matrix, Scale It to Given Margins, or Solve a Flow}
\description{
  \code{cb_balance} finds \eqn{b_{ij} = a_{ij} \exp(d_j - d_i)}{b[i,j] = a[i,j]
  exp(d[j] - d[i])} such that each row has the same \eqn{p}-norm as its column,
  the diagonal left out.

  \code{cb_scale} finds \eqn{b_{ij} = a_{ij} \exp(x_i + y_j)}{b[i,j] = a[i,j]
  exp(x[i] + y[j])} such that \eqn{|b_{ij}|^p}{|b[i,j]|^p} has the given
  margins. This is the limit of iterative proportional fitting, or raking.

  \code{cb_flow} finds flows \eqn{a_{ij} \exp(x_i - x_j)}{a[i,j] exp(x[i] -
  x[j])} whose outflow less inflow at each vertex is its demand.

  The \code{ipm} functions solve the same problems by an interior point method,
  whose steps hardly grow in number with the size of the factors.
}
\usage{
cb_balance(x, \dots, form = "auto", totals = NA, start = NULL,
           handle = NULL)
cb_ipm_balance(x, \dots, form = "auto", totals = NA, start = NULL,
               handle = NULL)
cb_scale(x, rows = NULL, cols = NULL, \dots, form = "auto", totals = NA,
         start = NULL, handle = NULL)
cb_ipm_scale(x, rows = NULL, cols = NULL, \dots, form = "auto",
             totals = NA, start = NULL, handle = NULL)
cb_flow(x, demand, \dots, form = "auto", totals = NA, start = NULL,
        handle = NULL)
}
\arguments{
  \item{x}{a numeric, logical or (except for flows) complex matrix, a two-way
    table, a data frame, or any matrix of package \pkg{Matrix}. Square,
    except for scaling.}
  \item{rows, cols}{the margins, which must have equal totals. By default each
    row sums to 1 and each column to \code{nrow(x) / ncol(x)}. Names are matched
    with the dimnames of \code{x}: see \link{cbalance-tables}.}
  \item{demand}{one number for each row, matched by name in the same way.}
  \item{\dots}{options by name, such as \code{tol}, \code{norm} (\eqn{p}) and
    \code{method}. \code{\link{cb_options}()} lists them.}
  \item{form, totals}{how to read a data frame, and whether \code{x} holds
    totals: see \link{cbalance-tables}.}
  \item{start}{an earlier result, or a list with its factors, to start from.}
  \item{handle}{a \code{\link{cb_handle}}.}
}
\details{
  If \code{x} has a symmetric class of \pkg{Matrix} and the margins are equal,
  scaling reads one triangle and the result is exactly symmetric; \code{cols}
  then defaults to \code{rows}. For any other \code{x}, the option
  \code{symmetric = TRUE} says that it holds just one triangle.

  \code{cb_scale} reads a base matrix of doubles in place, with no index arrays.

  With \code{signed = TRUE}, scaling takes negative entries and margins (GRAS).
  A negative entry is divided by its factors, and margins are signed sums.

  A finite \code{row_penalty} or \code{col_penalty} makes that margin soft: row
  i then sums to \code{rows[i] * exp(-logx[i] / row_penalty)}, and the totals may
  differ. The other solvers refuse these options.

  With \code{log_input = TRUE}, \code{x} holds logarithms. An absent entry is
  then \code{-Inf}, or one that a sparse matrix does not store.
}
\value{A \code{\link{cbalance_fit}}. \code{fitted} gives the matrix \eqn{B}.}
\seealso{\link{cbalance-conditions}, \code{\link[stats]{loglin}}}
\examples{
fitted(cb_balance(rbind(c(1, 1e6), c(1e-6, 1))))

hair_eye <- margin.table(HairEyeColor, 1:2)
fitted(cb_scale(hair_eye, rows = rep(25, 4), cols = rep(25, 4)))

fitted(cb_flow(rbind(c(0, 1), c(1, 0)), demand = c(1.5, -1.5)))
}
