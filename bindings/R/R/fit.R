# Methods for the results of balancing, scaling, equilibration, matching and
# flows.

is_two_sided <- function(fit) !is.null(fit[["logx"]])

is_max_norm <- function(fit) fit$problem %in% c("equilibrate", "match")

fitted.cbalance_fit <- function(object, newdata = NULL, form = "auto",
                                totals = NA, ...) {
  # Each problem has b_ij = a_ij exp(u_i + v_j).
  logs <- switch(object$problem,
    balance = list(-object$logd, object$logd),
    flow = list(object$potential, -object$potential),
    list(object$logx, object$logy)
  )
  table <- list(x = object$input, layout = object$layout)
  if (is.null(newdata)) {
    logs <- lapply(logs, unname)
  } else {
    table <- read_newdata(object, newdata, form, totals, logs)
  }
  x <- table$x
  logs <- lapply(1:2, function(margin) {
    what <- "the factors"
    values <- logs[[margin]]
    if (is_two_sided(object)) return(along(values, x, margin, what, FALSE))
    along_vertices(values, x, what, FALSE)
  })
  # A result saved by version 1.1 has no signed.
  options <- list(log_input = object$log_input, signed = isTRUE(object$signed))
  outcome <- with_session(NULL, options, function(pointer, options) {
    .Call(C_apply_scale, pointer, compressed(x), logs[[1]], logs[[2]])
  })
  stop_if_refused(outcome, x)
  if (!isS4(x)) return(write_table(outcome$outputs, table$layout))
  x@x <- outcome$outputs
  x@factors <- list() # Matrix's cached factorisations are those of the input.
  write_table(x, table$layout)
}

read_newdata <- function(fit, newdata, form, totals, logs) {
  # A line that has a factor is data, so no factor may pass for a total.
  known <- lapply(logs, function(factors) replace(factors, TRUE, Inf))
  if (is_max_norm(fit) && identical(totals, NA)) totals <- FALSE
  table <- read_table(newdata, form, totals, known, !is_two_sided(fit),
                      fit$log_input)
  table$x <- as_input(table$x, fit$log_input)
  table
}

print.cbalance_fit <- function(x, digits = 4, ...) {
  print_heading(x, dim(x$input))
  cat(sprintf("Residual %.2g%s\n", x$residual, describe_work(x)))
  print_message(x$message)
  if (x$problem == "match") print_first("match", x$match, digits)
  for (name in names(log_factors(x))) print_first(name, x[[name]], digits)
  invisible(x)
}

# What follows the residual, for a result or its summary.
describe_work <- function(fit) {
  sweeps <- sprintf(" after %.0f sweeps", fit$statistics[["sweeps"]])
  switch(fit$problem,
    match = sprintf("; structural rank %d", fit$rank),
    equilibrate = sweeps,
    sprintf("%s and %.0f Newton steps", sweeps,
            fit$statistics[["newton_steps"]])
  )
}

plot.cbalance_fit <- function(x, xlab = "Progress report", ylab = "Residual",
                              type = "l", ...) {
  history <- x$history
  report <- c(history$report, max(0, history$report) + 1)
  phase <- c(history$phase, "result")
  phase <- factor(phase, unique(phase))
  # A logarithmic axis has no place for 0.
  residual <- pmax(c(history$residual, x$residual), .Machine$double.eps)
  if (!any(is.finite(residual))) refuse("x has no residual to plot")
  plot(report, residual, log = "y", type = type, xlab = xlab, ylab = ylab, ...)
  graphics::points(report, residual, pch = as.integer(phase),
                   col = as.integer(phase))
  marks <- seq_len(nlevels(phase))
  graphics::legend("bottomleft", levels(phase), pch = marks, col = marks,
                   bty = "n")
  invisible(x)
}

log_factors <- function(fit) {
  fit[intersect(c("logd", "logx", "logy", "potential"), names(fit))]
}

print_heading <- function(fit, dim) {
  cat(sprintf("cbalance %s%s, %d by %d: %s\n",
              if (isTRUE(fit$signed)) "signed " else "", fit$problem, dim[1],
              dim[2], chartr("_", " ", fit$status)))
}

print_message <- function(message) {
  if (nzchar(message)) writeLines(strwrap(message))
}

print_first <- function(name, values, digits, most = 8) {
  count <- length(values)
  part <- if (count > most) sprintf(" (first %d of %d)", most, count) else ""
  cat(name, part, ":\n", sep = "")
  print(values[seq_len(min(count, most))], digits = digits)
}
