# From what the user gave to the matrix of the problem, and back.

# A list of the matrix x and its layout: which rows and cols of the user's table
# it holds, in its order, and the data frame that they came from, if any.
# margins holds the values given for the rows and the columns, as evidence.
# With square, row i and column i mean the same thing.
read_table <- function(x, form, totals, margins = list(NULL, NULL),
                       square = FALSE, logs = FALSE) {
  check_reading(x, form, totals)
  if (!is.data.frame(x) && !is_matrix_class(x)) x <- as_dense(x)
  margins <- Map(function(values, what, margin) {
    labels <- if (!is.data.frame(x)) dimnames(x)[[margin]]
    if (!is.null(values)) as_margin(values, what, labels)
  }, margins, if (square) "demand" else c("rows", "cols"), 1:2)
  layout <- list()
  if (is.data.frame(x)) {
    layout <- read_frame(x, form, margins, square, logs)
    x <- if (isS4(layout$x)) layout$x else as_dense(layout$x)
    layout$x <- NULL
  }
  if (isS4(x)) require_valid(x)
  if (is.complex(x) || logs) totals <- FALSE
  data <- drop_totals(x, margins, square, totals)
  x <- data$x
  order <- if (square) column_order(require_square(x))
  if (!is.null(order)) {
    x <- x[, order, drop = FALSE]
    data$cols <- data$cols[order]
  }
  list(x = x, layout = c(layout, data[c("rows", "cols")]))
}

check_reading <- function(x, form, totals) {
  if (!is_scalar(form) || !form %in% c("auto", "wide", "long")) {
    refuse('form must be "auto", "wide" or "long"')
  }
  if (!is.logical(totals) || length(totals) != 1) {
    refuse("totals must be TRUE, FALSE or NA")
  }
  if (form == "long" && !is.data.frame(x)) {
    refuse('form = "long" needs a data frame: use as.data.frame(x)')
  }
}

# b, a matrix like that of read_table, in the form and order of the user's.
write_table <- function(b, layout) {
  if (!is.null(layout$frame)) return(write_frame(b, layout))
  if (is.unsorted(layout$cols)) b[, order(layout$cols), drop = FALSE] else b
}
