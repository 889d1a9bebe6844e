open_handles <- function() .Call(cbalance:::C_session_count)
invisible(gc())
before <- open_handles()
a <- unclass(occupationalStatus)

handle <- cb_handle(tol = 1e-12, method = "newton")
expect_stdout(print(handle), "method = newton")
first <- cb_scale(a, handle = handle)
expect_true(first$residual <= 1e-12)
again <- cb_scale(2 * a, handle = handle)
expect_equal(again$statistics[["analysis_reused"]], 1)
loose <- cb_scale(a, tol = 0.1, handle = handle)
expect_true(loose$residual > 1e-12)
warm <- cb_scale(a, start = first, handle = handle)
expect_true(warm$statistics[["newton_steps"]] <
              first$statistics[["newton_steps"]])
expect_identical(cb_options(handle)[c("tol", "warm_start"), "value"],
                 c("1e-12", "0"))
copy <- unserialize(serialize(handle, NULL))
expect_identical(cb_scale(a, handle = copy)$logx, first$logx)

# Sweeps need of the order of n^2 steps on a path.
path <- function(n) {
  x <- matrix(0, n, n)
  x[row(x) == col(x) + 1] <- 4
  x[row(x) == col(x) - 1] <- 1
  x
}
history <- cb_balance(path(100), method = "sweeps")$history
expect_true(max(history$report) > 1024 && nrow(history) <= 1024)
expect_equal(length(unique(diff(head(history$report, -1)))), 1)

# The parent has started its threads before it forks.
big <- matrix(1 + sin(1:250000)^2, 500)
job <- function(p) cb_scale(big, norm = p, threads = 2, handle = handle)$logx
serial <- lapply(1:2, job)
expect_identical(parallel::mclapply(1:2, job, mc.cores = 2), serial)

long <- path(1000)
for (used in list(NULL, handle)) {
  count <- open_handles()
  me <- Sys.getpid()
  ctrl_c <- parallel::mcparallel({
    Sys.sleep(1)
    tools::pskill(me, tools::SIGINT)
  })
  caught <- tryCatch(
    cb_balance(long, method = "sweeps", tol = 1e-12, max_steps = 1e12,
               max_seconds = 60, threads = 1, handle = used),
    interrupt = identity
  )
  parallel::mccollect(ctrl_c)
  expect_inherits(caught, "cbalance_cancelled")
  expect_true(is.finite(caught$result$residual))
  expect_equal(open_handles(), count)
}
expect_identical(cb_scale(a, handle = handle)$logx, first$logx)

rm(handle, copy, used)
invisible(gc())
expect_equal(open_handles(), before)
