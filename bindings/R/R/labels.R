# Pairing by name: of values with the lines (rows or columns) of a matrix, and
# of the columns of a square matrix with its rows.

side_name <- function(margin) c("row", "column")[margin]

quoted <- function(labels, most = 5) {
  shown <- toString(encodeString(labels[seq_len(min(length(labels), most))],
                                 quote = '"'))
  if (length(labels) <= most) return(shown)
  sprintf("%s and %d more", shown, length(labels) - most)
}

as_number <- function(labels) suppressWarnings(as.numeric(labels))

# Whether the labels say no more than 1, 2, ... or V1, V2, ... do.
only_counts <- function(labels) {
  all(sub("^(V|X|col|row|)", "", labels) == seq_along(labels) & !is.na(labels))
}

# As match(), but allows for what R does to names: read.csv() turns "2020" into
# "X2020" and "New York" into "New.York", and 100000 may be spelt "1e+05".
match_labels <- function(labels, given) {
  best <- match(labels, given)
  if (!anyNA(best)) return(best)
  numeric_key <- function(text) {
    number <- as_number(sub("^X", "", text))
    ifelse(is.na(number), text, sprintf("%.15g", number))
  }
  spellings <- list(list(make.names(labels), given),
                    list(labels, make.names(given)),
                    list(numeric_key(labels), numeric_key(given)))
  for (pair in spellings) {
    places <- match(pair[[1]], pair[[2]])
    distinct <- !anyDuplicated(pair[[1]]) && !anyDuplicated(pair[[2]])
    if (distinct && sum(is.na(places)) < sum(is.na(best))) best <- places
  }
  best
}

require_distinct <- function(labels, whose) {
  if (any(labels %in% "")) {
    refuse("%s are incomplete. Name every element, or use unname()", whose)
  }
  if (anyDuplicated(labels)) {
    refuse("%s repeat %s. Make them distinct, or add up the repeats", whose,
           quoted(unique(labels[duplicated(labels)])))
  }
}

# One double for each row (margin 1) or column (2) of x, in its order. With
# total, values may also hold their sum. A log factor that equals the sum of the
# others, as 0 may, is no total.
along <- function(values, x, margin, what, total = TRUE) {
  size <- dim(x)[margin]
  labels <- dimnames(x)[[margin]]
  values <- as_margin(values, what, labels)
  given <- names(values)
  if (!is.null(labels) && !is.null(given)) {
    if (!identical(labels, given)) {
      values <- by_name(values, x, margin, what, total)
    }
  } else {
    if (total && length(values) == size + 1) values <- without_total(values)
    if (length(values) != size) {
      refuse("%s must hold %d numbers, one for each %s of x", what, size,
             side_name(margin))
    }
    if (!is.null(given)) values <- by_number(values, margin, what)
  }
  stats::setNames(as.double(values), labels)
}

by_name <- function(values, x, margin, what, total) {
  labels <- dimnames(x)[[margin]]
  given <- names(values)
  require_distinct(labels, sprintf("the %s names of x", side_name(margin)))
  require_distinct(given, paste("the names of", what))
  places <- match_labels(labels, given)
  extra <- setdiff(seq_along(given), places)
  if (total && length(extra) == 1 && is_total(values, extra)) extra <- integer()
  if (!anyNA(places) && length(extra) == 0) return(values[places])
  other <- dimnames(x)[[3 - margin]]
  remedy <- if (!is.null(other) && all(other %in% given)) {
    sprintf("They are the %s names: exchange rows and cols",
            side_name(3 - margin))
  } else {
    "Make them agree, or use unname() to pair by position"
  }
  refuse("the names of %s differ from the %s names of x: %s. %s", what,
         side_name(margin),
         differences(labels[is.na(places)], "x", given[extra], what), remedy)
}

differences <- function(first, first_owner, second, second_owner) {
  only <- function(labels, owner) {
    if (length(labels) > 0) sprintf("only in %s, %s", owner, quoted(labels))
  }
  paste(c(only(first, first_owner), only(second, second_owner)),
        collapse = "; ")
}

# Named values for lines that have no names, and so only their numbers.
by_number <- function(values, margin, what) {
  places <- match(seq_along(values), as_number(names(values)))
  if (!anyNA(places)) return(values[places])
  if (!only_counts(names(values))) {
    caution("by_position", paste(
      "%s has names, but x has no %s names, so they are paired by position.",
      "Give x dimnames, or use unname()"
    ), what, side_name(margin))
  }
  values
}

# The order of the columns of a square x in which column i means row i, or NULL
# if they have it.
column_order <- function(x) {
  rows <- rownames(x)
  cols <- colnames(x)
  if (is.null(rows) || is.null(cols) || identical(rows, cols)) return(NULL)
  places <- match_labels(rows, cols)
  if (all(is.na(places))) {
    if (!only_counts(rows) && !only_counts(cols)) {
      caution("by_position", paste(
        "the rows and columns of x share no name, so they are paired by",
        "position. Give them the same names, or use unname()"
      ))
    }
    return(NULL)
  }
  require_distinct(rows, "the row names of x")
  require_distinct(cols, "the column names of x")
  if (anyNA(places)) {
    refuse(paste("the rows and columns of x must name the same things: %s. Add",
                 "the missing ones, or use unname() to pair by position"),
           differences(rows[is.na(places)], "the rows",
                       setdiff(cols, cols[places]), "the columns"))
  }
  if (is.unsorted(places)) places
}

# One double for each vertex of a square x, which either side may name.
along_vertices <- function(values, x, what, total = TRUE) {
  named <- function(labels) !is.null(labels) && !only_counts(labels)
  by_column <- !named(rownames(x)) && named(colnames(x))
  along(values, x, if (by_column) 2 else 1, what, total)
}
