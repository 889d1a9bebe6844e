\name{cbalance-tables}
\alias{cbalance-tables}
\title{Names, Totals and Data Frames}
\description{How the functions of \pkg{cbalance} read a table and its margins.}
\section{Names}{
  A margin or a demand may be a vector, a list, a one-way table, a matrix of one
  row or column, or a data frame of labels and values. Its names are matched
  with the dimnames of \code{x}. A missing, extra or repeated name is refused,
  but an extra value that is the sum of the others is left out. Values without
  names are paired by position.

  Except in scaling without \code{symmetric = TRUE}, row \eqn{i} and column
  \eqn{i} mean the same thing, so the columns are matched with the rows by name.

  Where names have nothing to match, because \code{x} has none or its rows and
  columns share none, they are paired by position, with a warning. Names that
  are the numbers 1 to \eqn{n} match the numbers of unnamed rows or columns.
}
\section{Totals}{
  A row or column that is the sum of the others, to rounding, is left out with a
  message, whatever its name and place. Where that could be chance, it is read
  as data, with a warning unless chance is likely. One that is called
  \code{"Total"} or \code{"Sum"} and is not the sum is refused.
  \code{totals = TRUE} leaves out all of these, and \code{totals = FALSE} none.

  Logarithms and complex matrices are not searched. Nor, by default, is a matrix
  without names whose rows and columns mean the same thing.
}
\section{Data frames}{
  A wide data frame has a numeric column for each column of the table, and row
  names or one column of labels. A long one has three columns: the row, the
  column and the value of each entry. Pairs that it does not list are empty.
  A data frame that could be either is refused, until \code{form} is
  \code{"wide"} or \code{"long"}.
}
\seealso{\code{\link{cb_scale}}, \link{cbalance-conditions}}
\examples{
long <- as.data.frame(margin.table(HairEyeColor, 1:2))
hair <- data.frame(Hair = c("Red", "Blond", "Black", "Brown"), n = 1:4)
head(fitted(cb_scale(long, hair, rep(2.5, 4))))

fitted(cb_scale(addmargins(xtabs(Freq ~ ., long)), hair, rep(2.5, 4)))
}
