# Balancing, scaling and flows.

cb_balance <- function(x, ..., form = "auto", totals = NA, start = NULL,
                       handle = NULL) {
  solve_balance(x, list(...), form, totals, start, handle, interior = FALSE)
}

cb_ipm_balance <- function(x, ..., form = "auto", totals = NA, start = NULL,
                           handle = NULL) {
  solve_balance(x, list(...), form, totals, start, handle, interior = TRUE)
}

cb_scale <- function(x, rows = NULL, cols = NULL, ..., form = "auto",
                     totals = NA, start = NULL, handle = NULL) {
  solve_scale(x, rows, cols, list(...), form, totals, start, handle,
              interior = FALSE)
}

cb_ipm_scale <- function(x, rows = NULL, cols = NULL, ..., form = "auto",
                         totals = NA, start = NULL, handle = NULL) {
  solve_scale(x, rows, cols, list(...), form, totals, start, handle,
              interior = TRUE)
}

cb_flow <- function(x, demand, ..., form = "auto", totals = NA, start = NULL,
                    handle = NULL) {
  with_session(handle, warm(list(...), start), function(pointer, options) {
    logs <- option_is_on(pointer, "log_input")
    table <- read_table(x, form, totals, list(demand, demand), TRUE, logs)
    x <- as_input(table$x, logs)
    if (is.complex(x)) refuse("x must be real for a flow")
    outcome <- .Call(C_flow, pointer, compressed(x),
                     along_vertices(demand, x, "demand"),
                     starting_point(start, x, c(potential = 1)))
    conclude(pointer, outcome, "flow", x, table$layout)
  })
}

solve_balance <- function(x, options, form, totals, start, handle, interior) {
  with_session(handle, warm(options, start), function(pointer, options) {
    logs <- option_is_on(pointer, "log_input")
    table <- read_table(x, form, totals, square = TRUE, logs = logs)
    x <- as_input(table$x, logs)
    outcome <- .Call(C_balance, pointer, compressed(x),
                     starting_point(start, x, c(logd = 1)), interior)
    conclude(pointer, outcome, "balance", x, table$layout)
  })
}

solve_scale <- function(x, rows, cols, options, form, totals, start, handle,
                        interior) {
  with_session(handle, warm(options, start), function(pointer, options) {
    logs <- option_is_on(pointer, "log_input")
    square <- option_is_on(pointer, "symmetric")
    symmetric <- is_symmetric_class(x)
    if (is.null(cols) && (symmetric || square)) cols <- rows
    if (is.null(rows) != is.null(cols)) {
      refuse("give both rows and cols, or neither")
    }
    table <- read_table(x, form, totals, list(rows, cols), square, logs)
    x <- as_input(table$x, logs, triangle = symmetric)
    if (!is.null(rows)) {
      targets <- targets_for(x, rows, cols, square)
      rows <- targets$rows
      cols <- targets$cols
    }
    if (symmetric && isS4(x)) {
      # Unequal targets or penalties make the result unsymmetric.
      set <- .Call(C_session_options, pointer)
      alike <- identical(rows, cols) &&
        set[["row_penalty"]] == set[["col_penalty"]]
      x <- as_symmetric_input(x, pointer, options, alike)
    }
    start <- starting_point(start, x, c(logx = 1, logy = 2))
    outcome <- if (isS4(x) || interior) {
      .Call(C_scale, pointer, compressed(x), rows, cols, start, interior)
    } else {
      .Call(C_gescale, pointer, x, rows, cols, start)
    }
    conclude(pointer, outcome, "scale", x, table$layout)
  })
}

targets_for <- function(x, rows, cols, square) {
  if (square) {
    return(list(rows = along_vertices(rows, x, "rows"),
                cols = along_vertices(cols, x, "cols")))
  }
  require_unexchanged(rows, cols, x)
  list(rows = along(rows, x, 1, "rows"), cols = along(cols, x, 2, "cols"))
}

warm <- function(options, start) {
  if (is.null(start)) options else c(list(warm_start = TRUE), options)
}

# A limit that was intended raises no warning.
conclude <- function(pointer, outcome, problem, x, layout, intended = FALSE) {
  stop_if_refused(outcome, x)
  indices <- function(list) .Call(C_session_indices, pointer, list)
  fit <- structure(c(outcome$outputs, list(
    problem = problem,
    status = status_name(outcome$status),
    message = outcome$message,
    residual = outcome$statistics[["residual"]],
    statistics = outcome$statistics,
    history = list2DF(outcome$history),
    vanishing = cbind(row = indices("vanishing_rows"),
                      col = indices("vanishing_cols")),
    input = x,
    log_input = option_is_on(pointer, "log_input"),
    signed = problem == "scale" && option_is_on(pointer, "signed"),
    layout = layout
  )), class = "cbalance_fit")
  if (fit$status == "infeasible") stop_infeasible(pointer, fit)
  if (intended && fit$status == "not_converged") return(fit)
  deliver(outcome, fit)
}
