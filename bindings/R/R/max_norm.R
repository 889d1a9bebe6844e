# Scalings that make the largest entries 1, for use before a linear solve.

cb_equilibrate <- function(x, ..., form = "auto", start = NULL, handle = NULL) {
  with_session(handle, warm(list(...), start), function(pointer, options) {
    table <- read_max_norm(x, form, pointer, options)
    x <- table$x
    outcome <- .Call(C_equilibrate, pointer, compressed(x),
                     starting_point(start, x, c(logx = 1, logy = 2)))
    most <- .Call(C_session_options, pointer)[["max_steps"]]
    conclude(pointer, outcome, "equilibrate", x, table$layout,
             intended = most > 0 && outcome$statistics[["sweeps"]] >= most)
  })
}

cb_match <- function(x, ..., form = "auto", handle = NULL) {
  with_session(handle, list(...), function(pointer, options) {
    table <- read_max_norm(x, form, pointer, options)
    x <- table$x
    outputs <- c(starting_point(NULL, x, c(logx = 1, logy = 2)),
                 list(match = integer(nrow(x))))
    outcome <- .Call(C_matching, pointer, compressed(x), outputs)
    found <- outcome$outputs$match
    # The user's own column numbers, which a symmetric problem may reorder.
    columns <- table$layout$cols[replace(found, found == 0, NA)]
    outcome$outputs$match <- stats::setNames(columns, rownames(x))
    outcome$outputs$rank <- sum(found > 0)
    if (outcome$status != 0) outcome$outputs$rank <- NA_integer_
    conclude(pointer, outcome, "match", x, table$layout)
  })
}

# As read_table, with x as the library takes it. No line of a linear system is a
# total.
read_max_norm <- function(x, form, pointer, options) {
  logs <- option_is_on(pointer, "log_input")
  table <- read_table(x, form, FALSE, logs = logs,
                      square = option_is_on(pointer, "symmetric"))
  symmetric <- is_symmetric_class(table$x)
  table$x <- as_input(table$x, logs, triangle = symmetric)
  if (symmetric && isS4(table$x)) {
    table$x <- as_symmetric_input(table$x, pointer, options, TRUE)
  }
  table
}
