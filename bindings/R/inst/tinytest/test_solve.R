set.seed(1)
imbalance <- function(b, p = 1) {
  b <- Mod(b)^p
  diag(b) <- 0
  max(abs(rowSums(b) - colSums(b)) / (rowSums(b) + colSums(b)))
}
labels <- list(from = letters[1:6], to = letters[1:6])
a <- matrix(exp(rnorm(36, sd = 4)), 6, dimnames = labels)
z <- a * exp(1i * runif(36))

for (balance in list(cb_balance, cb_ipm_balance)) {
  for (x in list(a, z)) {
    fit <- balance(x, norm = 2, tol = 1e-10)
    expect_true(imbalance(fitted(fit), 2) <= 1e-10)
    expect_equal(fitted(fit), x * exp(outer(-fit$logd, fit$logd, "+")))
    expect_identical(names(fit$logd), labels$from)
  }
}
expect_true(cb_ipm_balance(a)$statistics[["ipm_steps"]] > 0)
expect_true(cb_ipm_scale(a)$statistics[["ipm_steps"]] > 0)
expect_equal(cb_balance(a)$statistics[["ipm_steps"]], 0)

# A table that is not square, with a structural zero, against loglin.
counts <- xtabs(~ cyl + carb, mtcars) + 1L
counts[1, 2] <- 0L
rows <- c(20, 30, 50)
cols <- c(10, 10, 20, 20, 15, 25)
reference <- loglin(outer(rows, cols) / 100, list(1, 2), start = counts,
                    fit = TRUE, eps = 1e-11, iter = 1000, print = FALSE)$fit
for (rake in list(cb_scale, cb_ipm_scale)) {
  b <- fitted(rake(counts, rows, cols, tol = 1e-11))
  expect_equal(c(b), c(reference), tolerance = 1e-9)
  expect_identical(attributes(b), attributes(counts))
  expect_equal(unname(rowSums(Mod(fitted(rake(z))))), rep(1, 6))
}
shuffled <- c("8" = 50, "4" = 20, "6" = 30)
expect_identical(cb_scale(counts, shuffled, cols)$logx,
                 cb_scale(counts, rows, cols)$logx)

# exp() of these logarithms is 0, and a 0 among logarithms is an entry.
kernel <- -outer(1:3, 1:3, "-")^2
for (shift in c(0, -2000)) {
  expect_equal(fitted(cb_scale(kernel + shift, log_input = TRUE, tol = 1e-10)),
               fitted(cb_scale(exp(kernel), tol = 1e-10)))
}

# A base matrix is read where it lies: R allocates nothing for each entry.
wide <- matrix(runif(6e5), 600)
cells <- gc(reset = TRUE)["Vcells", "max used"]
fit <- cb_scale(wide)
expect_true(gc()["Vcells", "max used"] - cells < length(wide) / 4)
b <- wide * exp(outer(fit$logx, fit$logy, "+"))
expect_equal(c(rowSums(b), colSums(b)), rep(c(1, 0.6), c(600, 1000)))
expect_identical(cb_scale(matrix(0, 0, 2))$logy, c(-Inf, -Inf))
expect_identical(cb_scale(matrix(1, 2, 3), 1:0, c(1, 1, 0) / 2)$vanishing,
                 cbind(row = c(1L, 2L, 2L, 2L), col = c(3L, 1L, 2L, 3L)))

demand <- c(3, -1, -2, 5, 0, -5)
flows <- fitted(cb_flow(a, demand, tol = 1e-12))
expect_equal(unname(rowSums(flows) - colSums(flows)), demand)

limit <- cb_scale(rbind(c(TRUE, TRUE), c(FALSE, TRUE)))
expect_identical(limit$vanishing, cbind(row = 1L, col = 2L))
expect_equal(fitted(limit), diag(2), tolerance = 1e-7)
expect_identical(fitted(cb_balance(matrix(0, 0, 0))), matrix(0, 0, 0))

fit <- cb_balance(a, method = "newton")
expect_stdout(print(fit), "cbalance balance, 6 by 6: ok")
expect_true("newton" %in% fit$history$phase)
pdf(NULL)
expect_silent(plot(cb_balance(diag(2))))
expect_silent(plot(fit))
expect_true(par("ylog") && 10^par("usr")[4] >= max(fit$history$residual))
dev.off()

example <- new.env()
script <- system.file("examples", "rake.R", package = "cbalance")
expect_stdout(sys.source(script, example), "1000")
expect_equal(colSums(example$raked)[names(example$eye)], example$eye)
