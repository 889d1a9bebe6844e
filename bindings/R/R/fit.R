# Methods for the results of balancing, scaling and flows.

fitted.cbalance_fit <- function(object, ...) {
  x <- object$input
  # Each problem has b_ij = a_ij exp(u_i + v_j).
  logs <- switch(object$problem,
    balance = list(-object$logd, object$logd),
    scale = list(object$logx, object$logy),
    flow = list(object$potential, -object$potential)
  )
  options <- list(log_input = object$log_input)
  outcome <- with_session(NULL, options, function(pointer, options) {
    .Call(C_apply_scale, pointer, compressed(x),
          along(unname(logs[[1]]), x, 1, "the factors"),
          along(unname(logs[[2]]), x, 2, "the factors"))
  })
  stop_if_refused(outcome)
  if (!isS4(x)) return(outcome$outputs)
  x@x <- outcome$outputs
  x@factors <- list() # Matrix's cached factorisations are those of the input.
  x
}

print.cbalance_fit <- function(x, digits = 4, ...) {
  print_heading(x$problem, dim(x$input), x$status)
  cat(sprintf("Residual %.2g after %.0f sweeps and %.0f Newton steps\n",
              x$residual, x$statistics[["sweeps"]],
              x$statistics[["newton_steps"]]))
  print_message(x$message)
  for (name in names(log_factors(x))) print_first(name, x[[name]], digits)
  invisible(x)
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

print_heading <- function(problem, dim, status) {
  cat(sprintf("cbalance %s, %d by %d: %s\n", problem, dim[1], dim[2],
              chartr("_", " ", status)))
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
