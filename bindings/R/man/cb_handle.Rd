\name{cb_handle}
\alias{cb_handle}
\alias{cb_options}
\alias{print.cbalance_handle}
\title{Handles and Options}
\description{
  A handle holds options, and keeps the analysis of the last pattern for the
  next call on it. With \code{start}, the preconditioner is reused too.
}
\usage{
cb_handle(\dots)
cb_options(handle = NULL)
}
\arguments{
  \item{\dots}{options by name. Those given to a call override them for that
    call alone.}
  \item{handle}{a handle, or \code{NULL} for the defaults.}
}
\details{
  The garbage collector frees a handle. One that is saved, or sent to another
  process, keeps its options and repeats the analysis. In a forked child, as
  under \code{mclapply}, the library runs on one thread.
}
\value{
  \code{cb_handle} returns a \code{cbalance_handle}. \code{cb_options} returns
  a data frame with the \code{value} and \code{meaning} of each option.
}
\examples{
handle <- cb_handle(tol = 1e-12)
cb_options(handle)[1:3, ]
first <- cb_scale(occupationalStatus, handle = handle)
cb_scale(occupationalStatus^1.1, start = first, handle = handle)
}
