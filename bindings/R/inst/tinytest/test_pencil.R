# Row 2 and column 3 each isolate an eigenvalue.
a0 <- rbind(c(1, 2, 0, 3, 1), c(0, 0, 0, 4, 0), c(2, 1, 5, 1, 3),
            c(3, 1, 0, 2, 7), c(1, 4, 0, 1, 2))
b0 <- rbind(c(2, 0, 0, 1, 0), c(0, 0, 0, 1, 0), c(0, 1, 2, 0, 0),
            c(0, 3, 0, 0, 1), c(1, 0, 0, 0, 4))
disguise <- 2^outer(c(20, -5, 0, -18, 3), c(0, 15, -7, 2, -12), "+")
a <- a0 * disguise
b <- b0 * disguise

for (job in c("B", "P", "S", "N")) {
  for (second in list(b, b * (1 + 2i))) {
    p <- cb_ggbal(a, second, job)
    left <- cb_ggbak(p, diag(5), "left")
    right <- cb_ggbak(p, diag(5))
    expect_true(all(p$a == t(left) %*% a %*% right))
    expect_true(all(p$b == t(left) %*% second %*% right))
    scaled <- a * outer(coef(p)$left, coef(p)$right)
    expect_true(all(p$a == scaled[p$row_perm, p$col_perm]))
    block <- p$ilo:p$ihi
    expect_equal(block, if (job %in% c("B", "P")) 2:4 else 1:5)
    norms <- rowSums((Mod(p$a)^2 + Mod(p$b)^2)[block, block])
    expect_true(job %in% c("P", "N") || max(norms) < 256 * min(norms))
  }
}

dimnames(a) <- dimnames(b) <- list(letters[1:5], LETTERS[1:5])
p <- cb_ggbal(a, b)
expect_identical(cb_ggbal(a, b[5:1, c(2:5, 1)])$b, p$b)
expect_identical(dimnames(p$b), dimnames(a[p$row_perm, p$col_perm]))
e <- eigen(solve(p$b, p$a, tol = 0))
v <- cb_ggbak(p, e$vectors)
expect_equal(sort(Mod(e$values)), sort(Mod(eigen(solve(b0, a0))$values)))
expect_equal(a %*% v, b %*% v %*% diag(e$values))
expect_identical(cb_ggbak(p, e$vectors[, 2]), v[, 2])
expect_identical(rownames(v), colnames(a))
expect_stdout(print(p), "ilo = 2, ihi = 4")
expect_stdout(print(summary(p)), "2 isolated")

expect_true(all(is.finite(cb_ggbal(diag(2) + 1.7e308 * (1 + 1i), diag(2))$a)))
expect_error(cb_ggbal(a, b * 1i * NA), "^b:", class = "cbalance_bad_argument")
expect_silent(cb_ggbal(addmargins(a), diag(6)))
expect_equal(dim(cb_ggbal(diag(0), diag(0))$a), c(0, 0))
expect_error(cb_ggbal(a, b[-1, ]), "4 by 5", class = "cbalance_bad_argument")
expect_error(cb_ggbal(a, t(b)), "differ", class = "cbalance_bad_argument")
expect_error(cb_ggbal(a * NaN, b), "^a:", class = "cbalance_bad_argument")
expect_error(cb_ggbal(a, b * NaN), "^b:", class = "cbalance_bad_argument")
expect_error(cb_ggbal(a, b, "X"), "job", class = "cbalance_bad_argument")
expect_error(cb_ggbak(p, 1:4), "5 rows", class = "cbalance_bad_argument")
