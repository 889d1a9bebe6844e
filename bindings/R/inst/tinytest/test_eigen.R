set.seed(3)
labels <- list(letters[1:7], letters[1:7])
a <- matrix(rnorm(49), 7, dimnames = labels)

for (x in list(a, a + 1i * rnorm(49), crossprod(a))) {
  e <- cb_geev(x, left = TRUE)
  expect_equal(e$values, eigen(x, symmetric = FALSE)$values)
  expect_equal(x %*% e$vectors, e$vectors %*% diag(e$values))
  expect_equal(Conj(t(x)) %*% e$left_vectors,
               e$left_vectors %*% diag(Conj(e$values)))
  expect_equal(colSums(Mod(cbind(e$vectors, e$left_vectors))^2), rep(1, 14))
}
expect_true(is.complex(cb_geev(a)$values))
expect_null(cb_geev(a, right = FALSE)$vectors)
expect_identical(cb_geev(matrix(0, 0, 0))$values, numeric())
expect_stdout(print(cb_geev(a)), "order 7")

# Classical balancing leaves this Toeplitz matrix as it is.
n <- 100
chain <- matrix(0, n, n)
chain[row(chain) == col(chain) + 1] <- 4
chain[row(chain) == col(chain) - 1] <- 1 / 4
truth <- 2 * cos(n:1 * pi / (n + 1))
expect_equal(sort(cb_geev(chain)$values), truth, tolerance = 1e-12)
expect_equal(sort(eigen(cb_gebal(chain)$z)$values), truth, tolerance = 1e-12)

# Two rows and a column isolate eigenvalues.
x <- a * outer(8^(1:7), 8^-(1:7))
x[2, -2] <- x[4, -c(2, 4)] <- x[-6, 6] <- 0
for (input in list(x, x * (1 + 1i))) {
  g <- cb_gebal(input)
  expect_identical(c(g$i1, g$i2), c(2L, 5L))
  d <- replace(g$scale, -(2:5), 1)
  expect_identical(g$z, input[g$perm, g$perm] * outer(1 / d, d))
}
expect_stdout(print(g), "i1 = 2, i2 = 5")

if (!requireNamespace("expm", quietly = TRUE)) exit_file("needs expm")
for (job in c("B", "N", "P", "S")) {
  expect_equal(cb_gebal(unname(x), job)[c("z", "scale", "i1", "i2")],
               expm::balance(unname(x), job), info = job)
}
for (package in c("base", "stats", "Matrix", "expm")) {
  expect_identical(intersect(getNamespaceExports("cbalance"),
                             getNamespaceExports(package)), character())
}
