x <- rbind(c(4, 1, 2), c(1, 3, 5), c(2, 5, 1))
tables <- list(x)
if (requireNamespace("Matrix", quietly = TRUE)) {
  tables <- c(tables, Matrix::Matrix(x, sparse = TRUE))
}
rows <- c(1, 2, 3)
for (table in tables) {
  for (cols in list(rows, c(4, 4, 9))) {
    fit <- cb_scale(table, rows, cols, row_penalty = 0.5, col_penalty = 20,
                    tol = 1e-12)
    b <- unname(as.matrix(fitted(fit)))
    expect_equal(rowSums(b), rows * exp(-fit$logx / 0.5))
    expect_equal(colSums(b), cols * exp(-fit$logy / 20))
  }
}
expect_error(cb_balance(x, row_penalty = 1), "row_penalty",
             class = "cbalance_bad_argument")
