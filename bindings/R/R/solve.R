# Balancing, scaling and flows.

cb_balance <- function(x, ..., start = NULL, handle = NULL) {
  solve_balance(x, list(...), start, handle, interior = FALSE)
}

cb_ipm_balance <- function(x, ..., start = NULL, handle = NULL) {
  solve_balance(x, list(...), start, handle, interior = TRUE)
}

cb_scale <- function(x, rows = NULL, cols = NULL, ..., start = NULL,
                     handle = NULL) {
  solve_scale(x, rows, cols, list(...), start, handle, interior = FALSE)
}

cb_ipm_scale <- function(x, rows = NULL, cols = NULL, ..., start = NULL,
                         handle = NULL) {
  solve_scale(x, rows, cols, list(...), start, handle, interior = TRUE)
}

cb_flow <- function(x, demand, ..., start = NULL, handle = NULL) {
  with_session(handle, warm(list(...), start), function(pointer, options) {
    logs <- option_is_on(pointer, "log_input")
    x <- require_square(as_input(x, logs))
    if (is.complex(x)) refuse("x must be real for a flow")
    outcome <- .Call(C_flow, pointer, compressed(x),
                     along(demand, x, 1, "demand"),
                     starting_point(start, x, c(potential = 1)))
    conclude(pointer, outcome, "flow", x, logs)
  })
}

solve_balance <- function(x, options, start, handle, interior) {
  with_session(handle, warm(options, start), function(pointer, options) {
    logs <- option_is_on(pointer, "log_input")
    x <- require_square(as_input(x, logs))
    outcome <- .Call(C_balance, pointer, compressed(x),
                     starting_point(start, x, c(logd = 1)), interior)
    conclude(pointer, outcome, "balance", x, logs)
  })
}

solve_scale <- function(x, rows, cols, options, start, handle, interior) {
  with_session(handle, warm(options, start), function(pointer, options) {
    logs <- option_is_on(pointer, "log_input")
    symmetric <- is_matrix_class(x) && methods::is(x, "symmetricMatrix")
    x <- as_input(x, logs, triangle = symmetric)
    if (is.null(cols) && (symmetric || option_is_on(pointer, "symmetric"))) {
      cols <- rows
    }
    if (is.null(rows) != is.null(cols)) {
      refuse("give both rows and cols, or neither")
    }
    if (!is.null(rows)) {
      rows <- along(rows, x, 1, "rows")
      cols <- along(cols, x, 2, "cols")
    }
    if (symmetric && isS4(x)) {
      # Unequal targets make the result unsymmetric. The caller's word is last.
      configure(pointer, c(list(symmetric = identical(rows, cols)), options))
      x <- as_input(x, logs, triangle = option_is_on(pointer, "symmetric"))
    }
    start <- starting_point(start, x, c(logx = 1, logy = 2))
    outcome <- if (isS4(x) || interior) {
      .Call(C_scale, pointer, compressed(x), rows, cols, start, interior)
    } else {
      .Call(C_gescale, pointer, x, rows, cols, start)
    }
    conclude(pointer, outcome, "scale", x, logs)
  })
}

warm <- function(options, start) {
  if (is.null(start)) options else c(list(warm_start = TRUE), options)
}

conclude <- function(pointer, outcome, problem, x, logs) {
  stop_if_refused(outcome)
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
    log_input = logs
  )), class = "cbalance_fit")
  if (fit$status == "infeasible") stop_infeasible(pointer, fit)
  deliver(outcome, fit)
}
