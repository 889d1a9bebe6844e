# The methods coef and summary, for every kind of result.

coef.cbalance_fit <- function(object, ...) {
  factors <- log_factors(object)
  if (length(factors) == 1) factors[[1]] else factors
}

coef.cbalance_gebal <- function(object, ...) {
  input_factors(object$scale, object$i1, object$i2, rownames(object$z))
}

coef.cbalance_ggbal <- function(object, ...) {
  factors <- function(scale, labels) {
    input_factors(scale, object$ilo, object$ihi, labels)
  }
  list(left = factors(object$lscale, rownames(object$a)),
       right = factors(object$rscale, colnames(object$a)))
}

# The factors in the order of the input. Outside i1 to i2, scale holds the
# exchanges and the factors are 1.
input_factors <- function(scale, i1, i2, labels) {
  places <- seq_along(scale)
  factors <- replace(scale, places < i1 | places > i2, 1)
  stats::setNames(factors, labels)[order(permutation(scale, i1, i2))]
}

summary.cbalance_fit <- function(object, ...) {
  structure(c(
    object[c("problem", "status", "message", "residual", "statistics")],
    list(dim = dim(object$input), factors = spread(log_factors(object)),
         signed = isTRUE(object$signed)),
    if (object$problem == "match") object["rank"]
  ), class = "summary.cbalance_fit")
}

summary.cbalance_gebal <- function(object, ...) {
  order <- nrow(object$z)
  structure(c(
    object[c("message", "statistics")],
    list(order = order, isolated = order - (object$i2 - object$i1 + 1L),
         factors = spread(list(scale = coef(object))))
  ), class = "summary.cbalance_gebal")
}

summary.cbalance_ggbal <- function(object, ...) {
  order <- nrow(object$a)
  structure(c(
    object[c("message", "statistics")],
    list(order = order, isolated = order - (object$ihi - object$ilo + 1L),
         factors = spread(coef(object)))
  ), class = "summary.cbalance_ggbal")
}

summary.cbalance_geev <- function(object, ...) {
  values <- object$values
  structure(list(
    message = object$message,
    statistics = object$statistics,
    order = length(values),
    real = sum(Im(values) == 0),
    value_error = object$value_error,
    values = spread(list(Mod = Mod(values), Re = Re(values), Im = Im(values)))
  ), class = "summary.cbalance_geev")
}

# A row for each vector of the list. Where there are names, the last two columns
# say whose the extremes are.
spread <- function(vectors) {
  quartiles <- vapply(vectors, stats::quantile, numeric(5), na.rm = TRUE)
  table <- as.data.frame(t(quartiles))
  names(table) <- c("min", "q1", "median", "q3", "max")
  owners <- function(pick) {
    vapply(vectors, function(v) c(names(pick(v)), NA_character_)[1], "")
  }
  if (!all(is.na(owners(which.min)))) {
    table$min_at <- owners(which.min)
    table$max_at <- owners(which.max)
  }
  table
}

print.summary.cbalance_fit <- function(x, digits = 4, ...) {
  statistics <- as.list(x$statistics)
  print_heading(x, x$dim)
  print_message(x$message)
  if (is_max_norm(x)) {
    cat(sprintf("Residual: %.2g%s\n", x$residual, describe_work(x)))
  } else {
    cat(sprintf("Residual: %.2g\n", x$residual))
    cat(sprintf("Blocks: %.0f; entries that tend to 0: %.0f\n",
                statistics$blocks, statistics$vanishing))
    cat(sprintf("Sweeps: %.0f; Newton steps: %.0f; linear iterations: %.0f\n",
                statistics$sweeps, statistics$newton_steps,
                statistics$linear_iterations))
  }
  cat("Log factors:\n")
  print(x$factors, digits = digits)
  invisible(x)
}

print.summary.cbalance_gebal <- function(x, digits = 4, ...) {
  cat(sprintf("cbalance gebal, order %d: %d isolated, exact share %g\n",
              x$order, x$isolated, x$statistics[["exact_share"]]))
  print_message(x$message)
  cat("Factors:\n")
  print(x$factors, digits = digits)
  invisible(x)
}

print.summary.cbalance_ggbal <- function(x, digits = 4, ...) {
  cat(sprintf("cbalance ggbal, order %d: %d isolated\n", x$order, x$isolated))
  print_message(x$message)
  cat("Factors:\n")
  print(x$factors, digits = digits)
  invisible(x)
}

print.summary.cbalance_geev <- function(x, digits = 4, ...) {
  cat(sprintf("cbalance geev, order %d: %d real, %.0f vectors repaired\n",
              x$order, x$real, x$statistics[["repaired"]]))
  print_message(x$message)
  writeLines(strwrap(accuracy(x$value_error)))
  cat("Eigenvalues:\n")
  print(x$values, digits = digits)
  invisible(x)
}
