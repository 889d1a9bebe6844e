moduli <- function(fit, x) Mod(x) * exp(outer(fit$logx, fit$logy, "+"))
peaks <- function(b) unname(c(apply(b, 1, max), apply(b, 2, max)))

# The greatest product of one entry from each row, in distinct columns.
greatest <- function(x) {
  if (nrow(x) > ncol(x)) return(greatest(t(x)))
  if (nrow(x) == 0) return(1)
  rest <- function(j) greatest(x[-1, -j, drop = FALSE])
  max(Mod(x[1, ]) * vapply(seq_len(ncol(x)), rest, 0))
}

x <- rbind(c(1, -200, 0, 3), c(0, 2, 50, 0), c(0.01, 0, 0, 7), c(4, 0.5, 0, 0))
inputs <- list(x, x * 1i, x[1:3, ], x[, 2:4])
has_matrix <- requireNamespace("Matrix", quietly = TRUE)
if (has_matrix) inputs <- c(inputs, Matrix::Matrix(x[1:3, ], sparse = TRUE))
for (input in inputs) {
  a <- as.matrix(input)
  expect_equal(peaks(moduli(cb_equilibrate(input), a)), rep(1, sum(dim(a))))
  fit <- cb_match(input)
  chosen <- stats::na.omit(cbind(seq_len(nrow(a)), fit$match))
  b <- moduli(fit, a)
  expect_equal(c(fit$rank, nrow(chosen)), rep(min(dim(a)), 2))
  expect_equal(prod(Mod(a[chosen])), greatest(a))
  expect_equal(c(b[chosen], max(b)), rep(1, fit$rank + 1))
  expect_equivalent(Mod(as.matrix(fitted(fit))), b)
}

wide <- x[1:3, ]
expect_silent(few <- cb_equilibrate(wide, max_steps = 1))
expect_equal(few$status, "not_converged")
expect_equal(exp(-2 * c(few$logx, few$logy)), peaks(abs(wide)))
expect_equal(coef(cb_equilibrate(wide, start = few, max_steps = 1)),
             coef(cb_equilibrate(wide, max_steps = 2)))
expect_warning(cb_equilibrate(x, max_seconds = 1e-12),
               class = "cbalance_not_converged")
expect_stdout(print(few), "after 1 sweeps\n")

s <- abs(x + t(x))
for (solver in list(cb_equilibrate, cb_match)) {
  b <- fitted(solver(x, powers_of_two = TRUE))
  expect_identical(b[x != 0], (x * 2^round(log2(b / x)))[x != 0])
  expect_true(all(abs(log2(peaks(abs(b)))) < 1.01))
  fit <- solver(s * upper.tri(s, TRUE), symmetric = TRUE)
  expect_identical(fit$logx, fit$logy)
  expect_equal(peaks(moduli(fit, s)), rep(1, 8))
  expect_error(solver(s, symmetric = TRUE), "one triangle")
  if (has_matrix) {
    b <- fitted(solver(Matrix::Matrix(s, sparse = TRUE)))
    expect_inherits(b, "dsCMatrix")
    expect_equal(peaks(as.matrix(b)), rep(1, 8))
  }
  totalled <- addmargins(rbind(a = c(x = 11, y = 23), b = c(47, 5)))
  expect_silent(fit <- solver(totalled))
  expect_silent(b <- fitted(fit, totalled))
  expect_equal(dimnames(b), dimnames(totalled))
  expect_equal(dim(fitted(solver(as.data.frame(totalled)))), c(3, 3))
}
# The log factor 0 is the sum of the others, and no total.
expect_error(fitted(cb_equilibrate(matrix(1, 3, 3)), matrix(1, 2, 3)),
             class = "cbalance_bad_argument")

fit <- cb_match(rbind(a = c(1, 0, 0), b = c(5, 0, 0), c = c(0, 2, 1)))
expect_identical(fit[c("match", "rank")],
                 list(match = c(a = NA, b = 1L, c = 2L), rank = 2L))
expect_stdout(print(fit), "; structural rank 2")
expect_stdout(print(summary(fit)), "; structural rank 2")
expect_identical(cb_match(matrix(0, 0, 2))$rank, 0L)

exchanged <- rbind(a = c(b = 100, a = 1), b = c(4, 0))
expect_identical(cb_match(exchanged, symmetric = TRUE)$match, c(a = 1L, b = 2L))
