labels <- c("x", "y", "z")
a <- matrix(c(1, 2e3, 3, 4e-3, 5, 6, 7, 8e2, 10), 3,
            dimnames = list(labels, toupper(labels)))

fit <- cb_balance(a)
d <- coef(fit)
expect_identical(names(d), labels)
expect_equal(a * exp(outer(-d, d, "+")), fitted(fit))
expect_identical(summary(fit)$factors$max_at, labels[which.max(d)])

fit <- cb_flow(a, c(1, 0, -1))
flows <- a * exp(outer(coef(fit), -coef(fit), "+"))
expect_equal(rowSums(flows) - colSums(flows), c(x = 1, y = 0, z = -1),
             tolerance = 1e-4)
expect_stdout(print(summary(fit)), "potential")

fit <- cb_scale(a[, 1:2], 1:3, c(2, 4), tol = 1e-12)
logs <- coef(fit)
expect_identical(lapply(logs, names), list(logx = labels, logy = c("X", "Y")))
expect_equal(rowSums(a[, 1:2] * exp(outer(logs$logx, logs$logy, "+"))),
             c(x = 1, y = 2, z = 3))
s <- summary(fit)
expect_identical(s[c("problem", "status", "dim")],
                 list(problem = "scale", status = "ok", dim = 3:2))
expect_equal(unlist(s$factors["logx", c("min", "median", "max")]),
             sort(logs$logx), check.attributes = FALSE)
expect_identical(s$factors$min_at,
                 c(labels[which.min(logs$logx)], names(which.min(logs$logy))))
expect_stdout(expect_identical(print(s), s), "scale, 3 by 2: ok")
expect_identical(names(summary(cb_scale(unname(a)))$factors),
                 c("min", "q1", "median", "q3", "max"))
expect_stdout(print(summary(cb_scale(rbind(1:2, 0:1)))), "tend to 0: 1")
expect_stdout(print(summary(cb_scale(a, 0:2, c(1, 1, 1)))), "logy")

# The second row isolates an eigenvalue, so gebal permutes.
x <- a
x[2, -2] <- 0
x[1, 3] <- 1e6
for (job in c("B", "N", "P", "S")) {
  g <- cb_gebal(x, job)
  d <- coef(g)
  expect_identical(names(d), labels, info = job)
  expect_identical((x * outer(1 / d, d))[g$perm, g$perm], g$z, info = job)
}
s <- summary(cb_gebal(x))
expect_identical(s[c("order", "isolated")], list(order = 3L, isolated = 1L))
expect_identical(s$factors$max_at, "x")
expect_stdout(print(s), "1 isolated")

# The eigenvalues are 1, 2i and -2i.
s <- summary(cb_geev(rbind(c(0, 4, 0), c(-1, 0, 0), c(0, 0, 1)),
                     measure_error = TRUE))
expect_identical(s[c("order", "real")], list(order = 3L, real = 1L))
expect_equal(s$values[c("Mod", "Re", "Im"), "min"], c(1, 0, -2))
expect_equal(s$values[c("Mod", "Re", "Im"), "max"], c(2, 1, 2))
expect_stdout(print(s), "first order")

for (solver in list(cb_balance, cb_scale, cb_gebal, cb_geev)) {
  expect_stdout(print(summary(solver(matrix(0, 0, 0)))), "median")
}
