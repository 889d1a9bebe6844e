refused <- function(call, pattern) {
  expect_error(call, pattern, class = "cbalance_bad_argument")
}
rake <- function(...) fitted(cb_scale(..., tol = 1e-12))
x <- matrix(c(41, 17, 29, 13, 58, 23, 37, 11, 64, 19, 31, 47), 3, dimnames =
              list(area = c("north", "mid west", "south"), year = 2020:2023))
rows <- c(north = 150, "mid west" = 110, south = 140)
cols <- c("2020" = 70, "2021" = 90, "2022" = 115, "2023" = 125)
truth <- x
for (sweep in 1:200) {
  truth <- truth * rows / rowSums(truth)
  truth <- t(t(truth) * cols / colSums(truth))
}

# Every form of a margin, in another order than the table's.
forms <- function(v) {
  v <- rev(v)
  by <- names(v)
  list(v, as.list(v), as.table(v), rowsum(v, by), t(v), tapply(v, by, sum),
       aggregate(v, list(by), sum), data.frame(v), data.frame(as.list(v)),
       data.frame(unname(v), type.convert(by, as.is = TRUE)),
       as.data.frame(as.table(v)), addmargins(as.table(v)),
       c(Zusammen = sum(v), v), c(unname(rev(v)), sum(v)))
}
for (r in forms(rows)) expect_equal(rake(x, r, cols), truth)
for (k in forms(cols)) expect_equal(rake(x, rows, k), truth)
expect_equal(c(rake(ftable(as.table(x)), rev(rows), rev(cols))), c(truth))
refused(rake(x, rows[-1], cols), 'only in x, "north"')
refused(rake(x, c(rows, east = 7), cols), 'only in rows, "east"')
refused(rake(x, c(rows, Total = 300), cols), 'only in rows, "Total"')
refused(rake(x, c(rows, north = 1), cols), 'repeat "north"')
refused(rake(x, c(north = 1, 2, 3), cols), "incomplete")
refused(rake(x, cols, rows), "exchange")
refused(rake(x, x, cols), "one row or one column")
expect_warning(rake(unname(x), rows, unname(cols)),
               class = "cbalance_by_position")
expect_equal(rake(unname(x), c("3" = 140, "1" = 150, "2" = 110), unname(cols)),
             unname(truth))

# A start, and another matrix.
fit <- cb_scale(x, rows, cols, tol = 1e-12)
expect_equal(fitted(fit, 2 * x[3:1, 4:1]), 2 * truth[3:1, 4:1])
expect_equal(suppressMessages(fitted(fit, addmargins(x))), truth)
refused(fitted(fit, x[-1, ]), "north")
again <- cb_scale(x[3:1, ], rows, cols, start = fit)
expect_equal(again$logx - again$logx[["north"]],
             rev(fit$logx - fit$logx[["north"]]))

# Totals, under any name and in any place.
full <- addmargins(x)
expect_message(cb_scale(full), '"Sum"', class = "cbalance_totals")
quiet <- function(...) suppressMessages(rake(...))
for (name in c("Sum", "Yhteensa", "")) {
  rownames(full)[4] <- colnames(full)[5] <- name
  for (y in list(full, full[c(4, 1:3), c(1, 5, 2:4)], full[-4, ], full[, -5])) {
    expect_equal(quiet(y, rows, cols), truth)
    expect_equal(quiet(y), rake(x))
  }
}
expect_equal(quiet(unname(full)), unname(rake(x)))
expect_equal(quiet(full, c(unname(rows), 400), c(unname(cols), 400)), truth)
expect_equal(quiet(addmargins(x), c(rows, Sum = 400), c(cols, Sum = 400)),
             truth)
expect_equal(quiet(addmargins(addmargins(x)), rows, cols), truth)
expect_equal(quiet(round(full / 7, 1)), rake(round(x / 7, 1)))
expect_identical(dim(rake(full, totals = FALSE)), dim(full))
expect_warning(rake(unname(full[, -5])), class = "cbalance_possible_total")
expect_equal(quiet(unname(full[, -5]), totals = TRUE), unname(rake(x)))
refused(rake(x, totals = TRUE), "no row or column")
refused(rake(rbind(x, Total = 1:4)), "totals = FALSE")
for (y in list(outer(1:3, 1:3), outer(1:3, 1:3) * 11, matrix(1, 2, 2), diag(3),
               rbind(c(1, 1, 2), c(1, 2, 3), c(2, 1, 3)), matrix(1:9, 3))) {
  dimnames(y) <- lapply(dim(y), function(n) letters[seq_len(n)])
  expect_silent(b <- rake(y))
  expect_identical(dim(b), dim(y))
}
expect_identical(dim(rake(rbind(ALL = c(3, 2), AML = c(2, 2)))), c(2L, 2L))

# A square matrix whose columns are in another order than its rows.
a <- matrix(c(1, 20, 3, 400, 5, 60, 7, 0.8, 9), 3,
            dimnames = list(from = letters[1:3], to = letters[1:3]))
mixed <- a[, c(2, 3, 1)]
demand <- c(c = 1, a = 2, b = -3)
expect_equal(fitted(cb_balance(mixed)), fitted(cb_balance(a))[, c(2, 3, 1)])
expect_equal(fitted(cb_balance(a), mixed), fitted(cb_balance(mixed)))
flows <- fitted(cb_flow(mixed, cbind(demand), tol = 1e-12))
expect_equal(rowSums(flows)[names(demand)] - colSums(flows)[names(demand)],
             demand)
expect_equal(cb_geev(mixed)$values, eigen(a)$values)
expect_equal(length(cb_geev(addmargins(a))$values), 4)
expect_equal(suppressMessages(cb_geev(addmargins(a), totals = TRUE))$values,
             eigen(a)$values)
expect_identical(cb_gebal(mixed)$z, cb_gebal(a)$z)
upper <- a * upper.tri(a, diag = TRUE)
expect_equal(rake(upper[, 3:1], c(c = 3, b = 4, a = 5), symmetric = TRUE),
             rake(upper, 5:3, symmetric = TRUE)[, 3:1])
refused(cb_balance(`colnames<-`(a, c("a", "b", "d"))), '"c".*"d"')
expect_warning(cb_balance(`colnames<-`(a, c("p", "q", "r"))),
               class = "cbalance_by_position")
expect_silent(cb_balance(`colnames<-`(a, c("V1", "V2", "V3"))))
expect_equal(cb_flow(`rownames<-`(a, NULL), demand)$potential,
             cb_flow(a, demand)$potential)
refused(rake(a, margin.table(a, 2), margin.table(a, 1)), "Exchange")

# Data frames come back as they went in.
wide <- function(m) data.frame(area = rownames(m), m, row.names = NULL)
long <- function(m) as.data.frame(as.table(m))
plain <- function(m) type.convert(long(m), as.is = TRUE)
shapes <- list(as.data.frame, wide, long, plain, function(m) wide(m)[5:1],
               function(m) plain(m)[12:1, c(3, 1, 2)])
for (shape in shapes) expect_equal(rake(shape(x), rows, cols), shape(truth))
expect_equal(quiet(wide(addmargins(x)), rows, cols), wide(truth))
expect_equal(quiet(long(addmargins(x)), rows, cols)$Freq, c(truth))
years <- function(m) data.frame(when = 2020:2023, t(m), row.names = NULL)
expect_equal(rake(years(x), cols, rows), years(truth))
refused(rake(years(x)), "labels or data")
refused(rake(plain(x), unname(rows), cols), "no order")
refused(rake(long(x)[c(1:12, 1), ]), "repeats the pair")
refused(rake(data.frame(k = 1:2, p = c("1", "-"), q = 3:4)), 'because of "-"')
refused(rake(replace(wide(x), cbind(2, 3), NA)), '"mid west".*"X2021"')
either <- data.frame(p = c(1, 1, 2), q = c(1, 2, 2), v = c(5, 7, 3))
refused(rake(either), 'form = "long"')
expect_equal(rake(either, c(3, 1), c(1, 3), form = "long")$v, c(1, 2, 1))
expect_equal(unname(rowSums(rake(either, form = "wide"))), rep(1, 3))
edges <- data.frame(s = c("u", "v", "w"), t = c("v", "w", "u"), w = 10^(0:2))
expect_equal(fitted(cb_balance(edges, tol = 1e-12))$w, rep(10, 3))

if (!requireNamespace("Matrix", quietly = TRUE)) exit_file("needs Matrix")
sparse <- function(m) Matrix::Matrix(unclass(m), sparse = TRUE)
expect_equal(as.matrix(quiet(sparse(addmargins(x)), rows, cols)), truth)
expect_equal(as.matrix(fitted(cb_balance(sparse(mixed)))),
             fitted(cb_balance(mixed)))
ring <- data.frame(from = 1:2000, to = c(2:2000, 1), weight = c(1, 4))
expect_equal(fitted(cb_balance(ring, tol = 1e-12))$weight, rep(2, 2000))
