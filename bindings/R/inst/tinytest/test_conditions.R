refused <- function(call, pattern) {
  expect_error(call, pattern, class = "cbalance_bad_argument")
}
a <- matrix(c(1, 2, 3, 4, 5, 6, 7, 8, 10), 3,
            dimnames = list(c("x", "y", "z"), NULL))

refused(cb_balance(replace(a, 4, NA)), "\\(1, 2\\)")
refused(cb_geev(replace(a, 4, Inf)), "\\(1, 2\\)")
refused(cb_gebal(replace(a, 4, NaN)), "\\(1, 2\\)")
refused(cb_scale(replace(a, 3, -1)), "^x: entry \\(3, 1\\)")
refused(cb_scale(a, 1:3, c(4, -1, 3)), "^cols: .*2")
refused(cb_balance(a[, 1:2]), "square")
refused(cb_scale(HairEyeColor), "two-way")
refused(cb_scale(matrix("1")), "numeric")
refused(cb_scale(a, 1:2, 1:3), "rows must hold 3")
refused(cb_scale(a, 1:3), "both")
refused(cb_scale(a, c(x = 1, y = 2, w = 3), 1:3), "names of rows")
refused(cb_scale(a, start = cb_balance(a)), "start\\$logx")
refused(cb_flow(a + 0i, numeric(3)), "real")
refused(cb_balance(a, tolerance = 1), "tolerance")
refused(cb_balance(a, method = "fast"), "one of auto")
refused(cb_balance(a, tol = NA), "tol")
refused(cb_balance(a, tol = 1:2), "one number")
refused(cb_balance(a, 1e-3), "by name")
refused(cb_balance(a, layout = "csr"), "layout")
refused(cb_balance(a, handle = 1), "cb_handle")
refused(cb_gebal(a, "Q"), "job")
refused(cb_geev(a, left = NA), "TRUE or FALSE")

expect_warning(cb_scale(a, max_steps = 1, method = "sweeps"),
               class = "cbalance_not_converged")

# Either side of the cut is a valid witness.
trade <- rbind(north = c(tea = 1, rice = 0), south = c(1, 1))
e <- tryCatch(cb_scale(trade, c(3, 1), c(2, 2)), cbalance_error = identity)
expect_inherits(e, "cbalance_infeasible")
expect_equal(sum(c(3, 1)[e$rows]) - sum(c(2, 2)[e$cols]), e$deficit)
expect_identical(c(e$rows, e$cols), if (e$deficit > 0) {
  c(north = 1L, tea = 1L)
} else {
  c(south = 2L, rice = 2L)
})
expect_true(grepl(paste("rows:", names(e$rows)), conditionMessage(e)))
colnames(trade) <- rownames(trade)
expect_error(cb_flow(trade, c(1, -1)), "north|south",
             class = "cbalance_infeasible")
