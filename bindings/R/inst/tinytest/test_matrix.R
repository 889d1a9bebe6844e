if (!requireNamespace("Matrix", quietly = TRUE)) exit_file("needs Matrix")
set.seed(2)
dense <- function(x) methods::as(x, "matrix")
a <- matrix(rexp(25), 5, dimnames = list(letters[1:5], letters[1:5]))
a[cbind(1:4, 2:5)] <- 0
general <- Matrix::Matrix(a, sparse = TRUE)
symmetric <- Matrix::forceSymmetric(general)

classes <- list(
  general, methods::as(general, "RsparseMatrix"),
  methods::as(general, "TsparseMatrix"), methods::as(general, "nMatrix"),
  general > 0, Matrix::Matrix(a, sparse = FALSE), symmetric,
  Matrix::forceSymmetric(general, "L"), Matrix::forceSymmetric(a),
  Matrix::diagN2U(Matrix::triu(general)), Matrix::Diagonal(5),
  methods::as(c(2L, 3L, 1L), "pMatrix")
)
for (x in classes) {
  for (solver in list(cb_balance, cb_scale)) {
    b <- fitted(solver(x, tol = 1e-11))
    expect_true(methods::is(b, "CsparseMatrix"), info = class(x))
    expect_equal(dense(b), fitted(solver(dense(x), tol = 1e-11)),
                 info = class(x))
  }
}

rows <- c(3, 4, 3, 4, 5)
fit <- cb_scale(symmetric, rows)
expect_identical(fit$logx, fit$logy)
expect_true(methods::is(fitted(fit), "dsCMatrix"))
expect_equal(unname(colSums(dense(fitted(fit)))), rows)
b <- dense(fitted(cb_scale(symmetric, rows, rev(rows))))
expect_equal(unname(c(rowSums(b), colSums(b))), c(rows, rev(rows)))
expect_true(methods::is(fitted(cb_scale(symmetric, symmetric = FALSE)),
                        "dgCMatrix"))

logs <- -outer(1:3, 1:3, "-")^2
expect_equal(fitted(cb_scale(Matrix::Matrix(logs), log_input = TRUE)),
             fitted(cb_scale(logs, log_input = TRUE)))

# lu() leaves its result in the matrix, where solve() would find it.
invisible(Matrix::lu(general))
b <- fitted(cb_scale(general))
expect_equal(as.vector(Matrix::solve(b, rep(1, 5))), rep(1, 5),
             tolerance = 1e-6)

expect_equal(cb_geev(general)$values, eigen(a)$values)
general[4, 2] <- NA
expect_error(cb_balance(general), "\\(4, 2\\)")
general@x <- 1
expect_error(cb_balance(general), "invalid", class = "cbalance_bad_argument")
