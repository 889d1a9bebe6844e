# The replacements for LAPACK's xGEBAL and xGEEV.

cb_gebal <- function(x, job = c("B", "N", "P", "S"), ..., form = "auto",
                     totals = FALSE, handle = NULL) {
  if (missing(job)) job <- "B"
  require_job(job)
  x <- as_dense(read_table(x, form, totals, square = TRUE)$x)
  outcome <- with_session(handle, list(...), function(pointer, options) {
    .Call(C_gebal, pointer, x, job)
  })
  stop_if_refused(outcome, x)
  result <- outcome$outputs
  result$perm <- permutation(result$scale, result$i1, result$i2)
  if (!is.null(dimnames(x))) {
    dimnames(result$z) <- lapply(dimnames(x), `[`, result$perm)
  }
  deliver(outcome, structure(c(result, outcome[c("message", "statistics")]),
                             class = "cbalance_gebal"))
}

require_job <- function(job) {
  if (length(job) != 1 || !toupper(job) %in% c("B", "N", "P", "S")) {
    refuse('job must be "B", "N", "P" or "S"')
  }
}

# xGEBAL and xGGBAL make their exchanges from n down to i2 + 1, and then from 1
# to i1 - 1.
permutation <- function(scale, i1, i2) {
  perm <- seq_along(scale)
  for (j in c(rev(perm[perm > i2]), perm[perm < i1])) {
    perm[c(j, scale[j])] <- perm[c(scale[j], j)]
  }
  perm
}

cb_geev <- function(x, ..., right = TRUE, left = FALSE, form = "auto",
                    totals = FALSE, handle = NULL) {
  for (flag in list(right, left)) {
    if (!isTRUE(flag) && !isFALSE(flag)) {
      refuse("right and left must each be TRUE or FALSE")
    }
  }
  x <- as_dense(read_table(x, form, totals, square = TRUE)$x)
  outcome <- with_session(handle, list(...), function(pointer, options) {
    .Call(C_geev, pointer, x, left, right)
  })
  stop_if_refused(outcome, x)
  if (outcome$statistics[["unconverged"]] > 0) {
    fail("not_converged", outcome$message)
  }
  raw <- outcome$outputs
  values <- raw$w
  if (any(raw$wi != 0)) values <- complex(real = values, imaginary = raw$wi)
  sorted <- order(Mod(values), decreasing = TRUE)
  vectors <- function(packed, labels) {
    v <- unpack_pairs(packed, raw$wi)[, sorted, drop = FALSE]
    rownames(v) <- labels
    v
  }
  bound <- outcome$statistics[["value_error"]]
  deliver(outcome, structure(list(
    values = values[sorted],
    vectors = if (right) vectors(raw$vr, colnames(x)),
    left_vectors = if (left) vectors(raw$vl, rownames(x)),
    message = outcome$message,
    statistics = outcome$statistics,
    value_error = if (is.nan(bound)) NA_real_ else bound
  ), class = "cbalance_geev"))
}

# Users of eigen() write e$val, which value_error would make ambiguous.
`$.cbalance_geev` <- function(x, name) {
  if (name %in% c("va", "val", "valu", "value")) name <- "values"
  x[[name, exact = FALSE]]
}

# A conjugate pair's two columns hold the parts of its first vector.
unpack_pairs <- function(v, wi) {
  first <- which(wi > 0)
  if (length(first) > 0) {
    v[, first] <- complex(real = v[, first], imaginary = v[, first + 1])
    v[, first + 1] <- Conj(v[, first])
  }
  v
}

print.cbalance_gebal <- function(x, digits = 4, ...) {
  cat(sprintf("cbalance gebal, order %d: i1 = %d, i2 = %d, exact share %g\n",
              nrow(x$z), x$i1, x$i2, x$statistics[["exact_share"]]))
  print_message(x$message)
  print_first("scale", x$scale, digits)
  invisible(x)
}

print.cbalance_geev <- function(x, digits = 4, ...) {
  cat(sprintf("cbalance geev, order %d: %.0f vectors repaired\n",
              length(x$values), x$statistics[["repaired"]]))
  print_message(x$message)
  writeLines(strwrap(accuracy(x$value_error)))
  print_first("values", x$values, digits)
  invisible(x)
}

accuracy <- function(value_error) {
  # A result saved by version 1.0 has no value_error.
  if (is.null(value_error) || is.na(value_error)) {
    return("Error not measured: ask for it with measure_error = TRUE")
  }
  size <- sprintf("at most %.2g of the largest modulus", value_error)
  if (is.infinite(value_error)) size <- "unbounded"
  digits <- min(max(floor(-log10(value_error)), 0), 15)
  sprintf("Error %s, to first order: trust %s %s of the largest eigenvalue",
          size, if (digits == 0) "no" else digits,
          if (digits == 1) "digit" else "digits")
}
