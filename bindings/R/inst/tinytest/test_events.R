# Jumps that R starts while the library runs.
open_handles <- function() .Call(cbalance:::C_session_count)
handle <- cb_handle()
small <- unclass(occupationalStatus)
expected <- cb_scale(small, handle = handle)$logx

# Sweeps need of the order of n^2 steps on a path, so only the limit ends this.
path <- matrix(0, 1000, 1000)
path[row(path) == col(path) + 1] <- 4
path[row(path) == col(path) - 1] <- 1
limited <- function(handle) {
  on.exit(setTimeLimit())
  setTimeLimit(cpu = 0.4)
  cb_balance(path, method = "sweeps", tol = 1e-12, max_steps = 1e12,
             max_seconds = 60, threads = 1, handle = handle)
}
limit_message <- gettext("reached CPU time limit", domain = "R")

for (used in list(NULL, handle)) {
  invisible(gc())
  count <- open_handles()
  caught <- tryCatch(limited(used), condition = identity)
  expect_inherits(caught, "error")
  expect_identical(conditionMessage(caught), limit_message)
  expect_equal(open_handles(), count)
}
expect_identical(cb_scale(small, handle = handle)$logx, expected)

# A calling handler runs on top of the library's frames, as the refusal shows.
second_call <- function(e) cb_scale(small, handle = handle)
expect_error(withCallingHandlers(limited(handle), error = second_call),
             "in use")
expect_identical(cb_scale(small, handle = handle)$logx, expected)

# The jump's value outlives a collection by the code that runs on the way out.
value <- withRestarts(
  withCallingHandlers(
    tryCatch(limited(handle), finally = gc()),
    error = function(e) invokeRestart("leave", paste("left", 1:2))
  ),
  leave = identity
)
expect_identical(value, c("left 1", "left 2"))
expect_identical(cb_scale(small, handle = handle)$logx, expected)
