# Data frames as matrices, and back. A wide frame has a column for each column
# of the matrix. A long one has a row for each entry: row, column and value.

is_number_column <- function(column) {
  (is.numeric(column) || is.complex(column) || is.logical(column)) &&
    NCOL(column) == 1
}

is_whole <- function(column) {
  is.numeric(column) && isTRUE(all(column == round(column)))
}

own_row_names <- function(frame) {
  if (.row_names_info(frame) > 0) rownames(frame)
}

# Numbers with "-" or "1,200" among them are read as text, and are not labels.
require_no_spoilt_numbers <- function(frame) {
  for (j in which(!vapply(frame, is_number_column, NA))) {
    if (!is.atomic(frame[[j]]) || NCOL(frame[[j]]) != 1) {
      refuse("column %s of x is not a plain vector", quoted(names(frame)[j]))
    }
    text <- trimws(unique(as.character(frame[[j]])))
    number <- !is.na(as_number(text))
    spoilt <- grepl("^([-.:]*|n/?a|-?[0-9]+(,[0-9]+)+([.][0-9]+)?)$", text,
                    ignore.case = TRUE)
    if (j > 1 && any(spoilt) && all(number | spoilt | is.na(text))) {
      refuse(paste("column %s of x is text, because of %s. Make it numeric,",
                   "with 0 for an empty cell"),
             quoted(names(frame)[j]), quoted(text[spoilt]))
    }
  }
}

all_among <- function(labels, given) {
  length(given) > 0 && !anyNA(match_labels(as.character(labels), given))
}

# The columns that would hold the row, the column and the value of a long frame.
long_columns <- function(frame) {
  numeric <- which(vapply(frame, is_number_column, NA))
  counted <- grepl("^(freq|count|n|value|weight)$", names(frame)[numeric],
                   ignore.case = TRUE) | !vapply(frame[numeric], is_whole, NA)
  value <- if (sum(counted) == 1) numeric[counted] else numeric[length(numeric)]
  unname(c(setdiff(seq_along(frame), value), value))
}

has_row_labels <- function(frame) is.character(attr(frame, "row.names"))

# Only a frame of three columns can be long, and only if two can be labels.
could_be_long <- function(frame, margins) {
  text <- !vapply(frame, is_number_column, NA)
  if (length(frame) != 3 || all(text)) return(FALSE)
  keys <- long_columns(frame)[1:2]
  if (!all(text[keys] | vapply(frame[keys], is_whole, NA))) return(FALSE)
  looks_wide <- has_row_labels(frame) ||
    all_among(names(frame)[3], names(margins[[2]]))
  sum(text) == 2 || !looks_wide
}

# "long" or "wide".
infer_form <- function(frame, margins, square) {
  if (!could_be_long(frame, margins)) return("wide")
  keys <- frame[long_columns(frame)[1:2]]
  if (named_as_entries(names(keys))) return("long")
  text <- !vapply(keys, is_number_column, NA)
  repeats <- vapply(keys, anyDuplicated, 0) > 0
  # Entries that share no row or column make a cycle, but no table to scale.
  plausible <- any(repeats, square)
  long <- switch(sum(text) + 1,
    if (!plausible) FALSE else lists_a_grid(keys, margins) || NA,
    any(repeats & text),
    plausible || NA
  )
  if (is.na(long)) {
    refuse(paste("x could be a list of entries (row, column, value) or a table",
                 'of three columns. Give form = "long" or form = "wide"'))
  }
  if (long) "long" else "wide"
}

named_as_entries <- function(names) {
  known <- c("i j", "row col", "row column", "from to", "source target",
             "origin destination", "bin1_id bin2_id", "var1 var2")
  tolower(paste(names[1], names[2])) %in% known
}

# Whether the keys give every pair once, or are what the margins are named by.
lists_a_grid <- function(keys, margins) {
  levels <- lapply(keys, unique)
  named <- unlist(Map(all_among, levels, lapply(margins, names)))
  all(named) || (all(lengths(levels) > 1) &&
                   prod(lengths(levels)) == nrow(keys) && !anyDuplicated(keys))
}

could_be_index <- function(frame) {
  length(frame) > 1 && is_whole(frame[[1]]) && !anyDuplicated(frame[[1]]) &&
    !has_row_labels(frame)
}

# Whether the first column, though numeric, holds labels such as years or zones.
first_column_labels <- function(frame, margins, forced) {
  first <- frame[[1]]
  name <- names(frame)[1]
  cols <- margins[[2]]
  if (!could_be_index(frame) || all_among(name, names(cols))) return(FALSE)
  if (any(all_among(first, names(margins[[1]])),
          all_among(first, names(frame)[-1]),
          grepl("(^|[ ._])(year|zone|taz|id|code|index|age)$", name, TRUE))) {
    return(TRUE)
  }
  counts_up <- all(length(first) > 2, diff(first) == 1)
  doubtful <- if (is.null(cols)) counts_up else length(cols) < length(frame)
  if (doubtful && !forced) {
    refuse(paste("column %s of x could hold labels or data. Make it a factor",
                 'if it holds labels, or else give form = "wide"'),
           quoted(name))
  }
  FALSE
}

read_wide <- function(frame, margins, forced) {
  key <- which(!vapply(frame, is_number_column, NA))
  if (length(key) > 1) {
    refuse(paste("x has several columns that are not numeric: %s. Keep one",
                 "column of labels, or the three of a list of entries"),
           quoted(names(frame)[key]))
  }
  if (length(frame) == length(key)) refuse("x has no numeric column")
  if (length(key) == 0 && first_column_labels(frame, margins, forced)) key <- 1
  columns <- setdiff(seq_along(frame), key)
  rows <- own_row_names(frame)
  if (length(key) == 1) rows <- as.character(frame[[key]])
  x <- matrix(unlist(frame[columns], use.names = FALSE), nrow(frame),
              length(columns), dimnames = list(rows, names(frame)[columns]))
  list(x = x, form = "wide", frame = frame, columns = columns)
}

# The labels in these columns, in the order that xtabs() would give them.
labels_of <- function(keys, values) {
  if (all(vapply(keys, is.factor, NA))) {
    found <- unlist(lapply(keys, function(key) levels(droplevels(key))))
    return(intersect(unlist(lapply(keys, levels)), found))
  }
  met <- unique(unlist(lapply(keys, as.vector), use.names = FALSE))
  if (!is.null(values) && is.null(names(values)) && is.character(met) &&
        is.unsorted(met)) {
    refuse(paste("the labels in column %s of x have no order to pair unnamed",
                 "values with. Name the values, or make the column a factor"),
           quoted(names(keys)[1]))
  }
  sort(met)
}

read_long <- function(frame, margins, square, logs) {
  columns <- long_columns(frame)
  if (length(frame) != 3 || !is_number_column(frame[[columns[3]]])) {
    refuse("a long x must have three columns: row, column and a numeric value")
  }
  keys <- frame[columns[1:2]]
  if (anyNA(keys)) {
    refuse("row %d of x has NA for a label. Remove it, or label it",
           which(!stats::complete.cases(keys))[1])
  }
  labels <- lapply(1:2, function(side) {
    labels_of(if (square) keys else keys[side], margins[[side]])
  })
  cells <- do.call(cbind, Map(function(key, levels) {
    match(as.vector(key), levels)
  }, keys, labels))
  again <- anyDuplicated(cells[, 1] + as.double(nrow(frame)) * 2 * cells[, 2])
  if (again > 0) {
    refuse("row %d of x repeats the pair %s. Add up repeats with aggregate()",
           again, quoted(vapply(keys[again, ], as.character, "")))
  }
  labels <- stats::setNames(lapply(labels, as.character), names(keys))
  list(x = from_entries(cells, frame[[columns[3]]], labels, logs),
       form = "long", frame = frame, columns = columns[3], cells = cells)
}

from_entries <- function(cells, values, labels, logs) {
  size <- unname(lengths(labels))
  if (prod(size) > max(1e6, 4 * length(values)) && !is.complex(values) &&
        requireNamespace("Matrix", quietly = TRUE)) {
    return(Matrix::sparseMatrix(cells[, 1], cells[, 2], x = as.double(values),
                                dims = size, dimnames = labels))
  }
  x <- matrix(if (logs) -Inf else 0, size[1], size[2], dimnames = labels)
  x[cells] <- values
  x
}

# The matrix x, and what write_frame needs.
read_frame <- function(frame, form, margins, square, logs) {
  require_no_spoilt_numbers(frame)
  forced <- form != "auto"
  if (!forced) form <- infer_form(frame, margins, square)
  if (form == "wide") return(read_wide(frame, margins, forced))
  read_long(frame, margins, square, logs)
}

# The frame that was read, with the entries of b and without its totals.
write_frame <- function(b, layout) {
  frame <- layout$frame
  if (layout$form == "long") {
    cells <- cbind(match(layout$cells[, 1], layout$rows),
                   match(layout$cells[, 2], layout$cols))
    kept <- stats::complete.cases(cells)
    if (!all(kept)) frame <- frame[kept, , drop = FALSE]
    frame[[layout$columns]] <- b[cells[kept, , drop = FALSE]]
    return(frame)
  }
  if (nrow(b) < nrow(frame)) frame <- frame[layout$rows, , drop = FALSE]
  columns <- layout$columns[layout$cols]
  for (j in seq_along(columns)) frame[[columns[j]]] <- unname(b[, j])
  frame[setdiff(layout$columns, columns)] <- NULL
  frame
}
