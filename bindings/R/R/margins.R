# The forms in which R holds one number for each row or column.

# A numeric vector, with the names that values has in whatever way. The
# attribute "variable" says what they are names of, where that is known.
as_margin <- function(values, what, labels = NULL) {
  if (is.data.frame(values)) return(frame_margin(values, what, labels))
  if (is_matrix_class(values)) values <- methods::as(values, "matrix")
  if (is.list(values) && all(lengths(values) == 1)) {
    values[] <- lapply(values, unname)
    values <- `attributes<-`(unlist(values), attributes(values))
  }
  if (!is.numeric(values)) {
    refuse("%s must hold numbers: a vector, a one-way table or a data frame",
           what)
  }
  if (is.null(dim(values))) return(named_margin(values, names(values)))
  long <- which(dim(values) != 1)
  if (length(long) > 1) {
    refuse("%s must have one row or one column, but is %s", what,
           paste(dim(values), collapse = " by "))
  }
  if (length(long) == 0) {
    fits <- vapply(dimnames(values), function(name) any(name %in% labels), NA)
    long <- c(which(fits), 1)[1]
  }
  named_margin(values, dimnames(values)[[long]], names(dimnames(values))[long])
}

named_margin <- function(values, labels, variable = NULL) {
  if (all(labels %in% "")) labels <- NULL
  structure(as.double(values), names = labels, variable = variable)
}

# A column of values with a column of labels or with row names, or one row.
frame_margin <- function(frame, what, labels) {
  numeric <- vapply(frame, is_number_column, NA)
  fit <- function(given) sum(!is.na(match_labels(labels, as.character(given))))
  if (nrow(frame) == 1 && sum(numeric) > 1) {
    return(named_margin(unlist(frame[numeric]), names(frame)[numeric]))
  }
  if (length(frame) == 1 && numeric) {
    return(named_margin(frame[[1]], own_row_names(frame)))
  }
  # Labels may be numbers too. Text comes first among equal fits.
  key <- order(-vapply(frame, fit, 0), numeric)[1]
  value <- setdiff(which(numeric), key)
  if (length(value) != 1) {
    refuse(paste("%s must have a column of labels and one of numbers, but has",
                 "%s. Select those two"), what, quoted(names(frame)))
  }
  named_margin(frame[[value]], as.character(frame[[key]]), names(frame)[key])
}

# Where rows and columns have the same labels, as origins and destinations do,
# only the names of the variables show that the margins were exchanged.
require_unexchanged <- function(rows, cols, x) {
  variables <- names(dimnames(x))
  given <- c(attr(as_margin(cols, "cols", colnames(x)), "variable"),
             attr(as_margin(rows, "rows", rownames(x)), "variable"))
  if (length(given) == 2 && given[1] != given[2] &&
        identical(given, variables)) {
    refuse(paste('the rows of x are "%s" and its columns "%s", but rows is by',
                 '"%2$s" and cols by "%1$s". Exchange rows and cols'),
           given[1], given[2])
  }
}
