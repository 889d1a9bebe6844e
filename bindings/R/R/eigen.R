# The replacements for LAPACK's xGEBAL and xGEEV.

cb_gebal <- function(x, job = c("B", "N", "P", "S"), ..., handle = NULL) {
  if (missing(job)) job <- "B"
  if (length(job) != 1 || !toupper(job) %in% c("B", "N", "P", "S")) {
    refuse('job must be "B", "N", "P" or "S"')
  }
  x <- require_square(as_dense(x))
  outcome <- with_session(handle, list(...), function(pointer, options) {
    .Call(C_gebal, pointer, x, job)
  })
  stop_if_refused(outcome)
  result <- outcome$outputs
  result$perm <- permutation(result$scale, result$i1, result$i2)
  if (!is.null(dimnames(x))) {
    dimnames(result$z) <- lapply(dimnames(x), `[`, result$perm)
  }
  deliver(outcome, structure(c(result, outcome[c("message", "statistics")]),
                             class = "cbalance_gebal"))
}

# xGEBAL makes its exchanges from n down to i2 + 1, and then from 1 to i1 - 1.
permutation <- function(scale, i1, i2) {
  perm <- seq_along(scale)
  for (j in c(rev(perm[perm > i2]), perm[perm < i1])) {
    perm[c(j, scale[j])] <- perm[c(scale[j], j)]
  }
  perm
}

cb_geev <- function(x, ..., right = TRUE, left = FALSE, handle = NULL) {
  for (flag in list(right, left)) {
    if (!isTRUE(flag) && !isFALSE(flag)) {
      refuse("right and left must each be TRUE or FALSE")
    }
  }
  x <- require_square(as_dense(x))
  outcome <- with_session(handle, list(...), function(pointer, options) {
    .Call(C_geev, pointer, x, left, right)
  })
  stop_if_refused(outcome)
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
  deliver(outcome, structure(list(
    values = values[sorted],
    vectors = if (right) vectors(raw$vr, colnames(x)),
    left_vectors = if (left) vectors(raw$vl, rownames(x)),
    message = outcome$message,
    statistics = outcome$statistics
  ), class = "cbalance_geev"))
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
  print_first("values", x$values, digits)
  invisible(x)
}
