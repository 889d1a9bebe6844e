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

printed <- function(e) paste(capture.output(print(e)), collapse = " ")

e <- cb_geev(chain, measure_error = TRUE)
expect_true(max(Mod(sort(e$values) - truth)) <= e$value_error * max(truth))
expect_true(e$value_error < 1e-12)
expect_identical(e$message, "")
expect_identical(list(e$val, e$value, e$vec, e$value_e, e$absent),
                 list(e[["values"]], e[["values"]], e[["vectors"]],
                      e$statistics[["value_error"]], NULL))
lines <- c("at most 0 of .* trust 15 digits" = 0,
           "at most 3e-13 of .* first order: trust 12 digits" = 3e-13,
           "trust 1 digit of" = 0.02, "at most 40 of .* no digits" = 40,
           "unbounded, .* no digits" = Inf)
for (line in names(lines)) {
  e$value_error <- lines[[line]]
  expect_true(grepl(line, printed(e)), info = line)
}

# A symmetric matrix is balanced already, so the library needs no bound.
e <- cb_geev(crossprod(a))
expect_true(is.na(e$value_error) && !is.nan(e$value_error))
expect_true(grepl("not measured.*measure_error = TRUE", printed(e)))
expect_true(cb_geev(crossprod(a), measure_error = TRUE)$value_error < 1e-12)
expect_true(is.na(cb_balance(a)$statistics[["value_error"]]))

# No scaling helps a rotated Jordan block.
jordan <- diag(32)
jordan[row(jordan) == col(jordan) - 1] <- 1
reflection <- diag(32) - 1 / 16
expect_silent(e <- cb_geev(reflection %*% jordan %*% reflection,
                           measure_error = TRUE))
expect_true(e$value_error > 0.1)
expect_true(grepl("no diagonal similarity.*trust no digits", printed(e)))
overflows <- matrix(1e308, 2, 2)
expect_identical(cb_geev(overflows, measure_error = TRUE)$value_error, Inf)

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
