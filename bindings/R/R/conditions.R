# The library's statuses as R conditions.

status_name <- function(status) {
  if (status < 0) return("bad_argument")
  c("ok", "not_converged", "infeasible", "cancelled",
    "out_of_memory")[status + 1]
}

fail <- function(kind, message, ...) {
  classes <- c(paste0("cbalance_", kind), "cbalance_error")
  stop(errorCondition(message, ..., class = classes))
}

refuse <- function(format, ...) {
  fail("bad_argument", sprintf(format, ...))
}

caution <- function(kind, format, ...) {
  warning(warningCondition(sprintf(format, ...),
                           class = paste0("cbalance_", kind)))
}

inform <- function(kind, format, ...) {
  message(structure(
    list(message = paste0(sprintf(format, ...), "\n"), call = NULL),
    class = c(paste0("cbalance_", kind), "message", "condition")
  ))
}

# The library opens with the position and name of a C argument. The matrix a has
# the name matrix in R.
in_r_terms <- function(message, matrix = "x") {
  r_names <- c(a = matrix, r = "rows", c = "cols", x = "start")
  opening <- "^argument [0-9]+ \\((\\w+)\\)"
  name <- regmatches(message, regexec(opening, message))[[1]][2]
  if (name %in% names(r_names)) name <- r_names[[name]]
  sub(opening, name, message)
}

# The library numbers the entries of x, which may not be laid out as the user's.
with_labels <- function(message, x) {
  place <- regmatches(message, regexec("\\(([0-9]+), ([0-9]+)\\)", message))
  place <- as.integer(place[[1]][-1])
  if (length(place) == 0 || is.null(unlist(dimnames(x)))) return(message)
  sprintf("%s\n  The entry is in %s and %s", message,
          describe_line(x, 1, place[1]), describe_line(x, 2, place[2]))
}

# After these statuses the outputs were never written.
stop_if_refused <- function(outcome, x = NULL, name = "x") {
  status <- status_name(outcome$status)
  if (status %in% c("bad_argument", "out_of_memory")) {
    fail(status, with_labels(in_r_terms(outcome$message, name), x))
  }
}

# Returns result, unless a condition that carries it takes over.
deliver <- function(outcome, result) {
  switch(status_name(outcome$status),
    cancelled = resume_interrupt(result),
    not_converged = warning(warningCondition(
      outcome$message, result = result, class = "cbalance_not_converged"
    ))
  )
  result
}

# The interrupt was held back while the library unwound. It must not become an
# error, or try() in a loop would swallow Ctrl-C.
resume_interrupt <- function(result) {
  signalCondition(structure(
    list(message = "interrupted", call = NULL, result = result),
    class = c("cbalance_cancelled", "interrupt", "condition")
  ))
  invokeRestart("abort")
}

stop_infeasible <- function(pointer, fit) {
  labelled <- function(list, labels) {
    indices <- .Call(C_session_indices, pointer, list)
    stats::setNames(indices, labels[indices])
  }
  rows <- labelled("witness_rows", rownames(fit$input))
  cols <- labelled("witness_cols", colnames(fit$input))
  lines <- c(fit$message, enumerate("rows", rows),
             if (fit$problem == "scale") enumerate("columns", cols))
  fail("infeasible", paste(lines, collapse = "\n"),
       rows = rows, cols = cols, deficit = fit$statistics[["deficit"]],
       unsolved_rows = labelled("unsolved_rows", rownames(fit$input)),
       unsolved_cols = labelled("unsolved_cols", colnames(fit$input)),
       result = fit)
}

enumerate <- function(what, indices, most = 10) {
  count <- length(indices)
  if (count == 0) return(NULL)
  labels <- if (is.null(names(indices))) indices else names(indices)
  rest <- if (count > most) sprintf(" and %d more", count - most) else ""
  sprintf("  witness %s: %s%s", what,
          toString(labels[seq_len(min(count, most))]), rest)
}
