# Usage: Rscript toeplitz.R right|wrong
# Fails unless eigen() is as the argument says, for a real and a complex matrix.
n <- 200
a <- matrix(0, n, n)
a[row(a) == col(a) + 1] <- 0.4
a[row(a) == col(a) - 1] <- 0.7
exact <- 2 * sqrt(0.4 * 0.7) * cos(n:1 * pi / (n + 1))

for (input in list(a, a + 0i)) {
  result <- eigen(input)
  values <- result$values
  vectors <- result$vectors
  error <- max(Mod(values[order(Re(values))] - exact)) / max(exact)
  residual <- max(Mod(input %*% vectors - vectors %*% diag(values)))
  cat(sprintf("%s: error %.1e, residual %.1e\n", mode(input), error, residual))
  if (commandArgs(TRUE) == "right") {
    stopifnot(error <= 1e-12, residual <= 10 * n * .Machine$double.eps)
  } else {
    stopifnot(error > 1e-6)
  }
}
