x <- rbind(farms = c(home = 7, firms = 3, stocks = -3), mills = c(2, 9, 1),
           taxes = c(-2, 0, -1))
rows <- c(farms = 8, mills = 13, taxes = -4)
cols <- c(home = 7, firms = 14, stocks = -4)
tables <- list(x, as.data.frame(x))
if (requireNamespace("Matrix", quietly = TRUE)) {
  tables <- c(tables, Matrix::Matrix(x, sparse = TRUE))
}
for (table in tables) {
  for (rake in list(cb_scale, cb_ipm_scale)) {
    fit <- rake(table, rev(rows), cols, signed = TRUE, tol = 1e-11)
    b <- as.matrix(fitted(fit))
    expect_equal(c(rowSums(b), colSums(b)), c(rows, cols))
    expect_equal(b, x * exp(sign(x) * outer(fit$logx, fit$logy, "+")))
  }
}
expect_stdout(print(fit), "signed scale")
expect_stdout(print(summary(fit)), "signed scale")
fit <- cb_scale(x, rows, cols, handle = cb_handle(signed = TRUE, tol = 1e-11))
expect_equal(fitted(fit, x[3:1, ]), b[3:1, ])
expect_equal(suppressMessages(fitted(fit, addmargins(x))), b)

expect_error(cb_scale(x, abs(rows), c(7, 14, 4)), "signed",
             class = "cbalance_bad_argument")
expect_error(cb_scale(x, rows, cols, signed = TRUE, abs = TRUE),
             class = "cbalance_bad_argument")

# The taxes have no positive entry, and so no positive sum.
rows <- c(farms = 3, mills = 13, taxes = 1)
e <- tryCatch(cb_scale(x, rows, cols, signed = TRUE), cbalance_error = identity)
expect_inherits(e, "cbalance_infeasible")
expect_equal(sum(rows[names(e$rows)]) - sum(cols[names(e$cols)]), e$deficit)
inside <- list(rownames(x) %in% names(e$rows), colnames(x) %in% names(e$cols))
expect_true(all(e$deficit * x[inside[[1]], !inside[[2]]] <= 0))
expect_true(all(e$deficit * x[!inside[[1]], inside[[2]]] >= 0))
