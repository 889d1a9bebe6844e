# Balancing of a pencil a - lambda b, and its inverse for eigenvectors.

cb_ggbal <- function(a, b, job = c("B", "N", "P", "S"), ..., form = "auto",
                     handle = NULL) {
  if (missing(job)) job <- "B"
  require_job(job)
  pair <- read_pencil(a, b, form)
  outcome <- with_session(handle, list(...), function(pointer, options) {
    .Call(C_ggbal, pointer, real_stand_in(pair$a), real_stand_in(pair$b), job)
  })
  stop_if_refused(outcome, pair$a, name = "a")
  result <- outcome$outputs
  perms <- lapply(result[c("lscale", "rscale")], permutation, result$ilo,
                  result$ihi)
  result[c("row_perm", "col_perm")] <- perms
  for (name in c("a", "b")[vapply(pair, is.complex, NA)]) {
    result[[name]] <- transformed(pair[[name]], result)
  }
  if (!is.null(dimnames(pair$a))) {
    dimnames(result$a) <- Map(`[`, dimnames(pair$a), unname(perms))
  }
  dimnames(result$b) <- dimnames(result$a)
  deliver(outcome, structure(c(result, outcome[c("message", "statistics")]),
                             class = "cbalance_ggbal"))
}

# Two base matrices of one order, with b's lines in the order of a's.
read_pencil <- function(a, b, form) {
  a <- as_dense(read_table(a, form, FALSE)$x)
  b <- as_dense(read_table(b, form, FALSE)$x)
  if (any(c(dim(a), dim(b)) != nrow(a))) {
    refuse(paste("a and b must be square and of one order, not %d by %d and",
                 "%d by %d"), nrow(a), ncol(a), nrow(b), ncol(b))
  }
  lines <- lapply(1:2, function(margin) {
    places <- stats::setNames(seq_len(nrow(b)), dimnames(b)[[margin]])
    if (is.null(dimnames(a)[[margin]])) return(places)
    along(places, a, margin, sprintf("b's %ss", side_name(margin)), FALSE)
  })
  b <- b[lines[[1]], lines[[2]], drop = FALSE]
  list(a = a, b = b)
}

# R's own LAPACK has no ZGGBAL, and balancing depends on the moduli alone.
real_stand_in <- function(x) {
  if (!is.complex(x)) return(x)
  replace(Mod(x), is.finite(x) & is.infinite(Mod(x)), .Machine$double.xmax)
}

# x under the exchanges and factors of pencil. The product of two factors may be
# out of range, so it is applied in halves.
transformed <- function(x, pencil) {
  factors <- coef.cbalance_ggbal(pencil)
  exponents <- unname(outer(log2(factors$left), log2(factors$right), "+"))
  half <- exponents %/% 2
  x <- x * 2^half * 2^(exponents - half)
  x[pencil$row_perm, pencil$col_perm, drop = FALSE]
}

cb_ggbak <- function(pencil, vectors, side = "right") {
  if (!inherits(pencil, "cbalance_ggbal")) {
    refuse("pencil must come from cb_ggbal()")
  }
  if (!is_scalar(side) || !side %in% c("right", "left")) {
    refuse('side must be "right" or "left"')
  }
  factors <- coef(pencil)[[side]]
  v <- if (!is.null(vectors)) as.matrix(vectors)
  if (!(is.numeric(v) || is.complex(v)) || nrow(v) != length(factors)) {
    refuse("vectors must hold numbers, in %d rows", length(factors))
  }
  perm <- if (side == "right") pencil$col_perm else pencil$row_perm
  v <- v[order(perm), , drop = FALSE] * factors
  rownames(v) <- names(factors)
  if (is.null(dim(vectors))) v[, 1] else v
}

print.cbalance_ggbal <- function(x, digits = 4, ...) {
  cat(sprintf("cbalance ggbal, order %d: ilo = %d, ihi = %d\n", nrow(x$a),
              x$ilo, x$ihi))
  print_message(x$message)
  for (name in c("lscale", "rscale")) print_first(name, x[[name]], digits)
  invisible(x)
}
