# Usage: Rscript eigen_and_expm.R right|wrong CASES
arguments <- commandArgs(TRUE)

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
  if (arguments[1] == "right") {
    stopifnot(error <= 1e-12, residual <= 10 * n * .Machine$double.eps)
  } else {
    stopifnot(error > 1e-6)
  }
}

case <- jsonlite::fromJSON(file.path(arguments[2], "expected.json"))$expm_chain
chain <- as.matrix(Matrix::readMM(file.path(arguments[2], case$matrix)))
exponentials <- list(
  Higham08.b = expm::expm(chain, method = "Higham08.b"),
  Ward77 = expm::expm(chain, method = "Ward77"),
  Matrix = as.matrix(Matrix::expm(Matrix::Matrix(chain, sparse = FALSE)))
)
for (method in names(exponentials)) {
  difference <- exponentials[[method]][, 1] - case$first_column
  error <- sum(abs(difference)) / sum(abs(case$first_column))
  cat(sprintf("expm, %s: error %.1e\n", method, error))
  stopifnot(error <= 1e-11)
}
