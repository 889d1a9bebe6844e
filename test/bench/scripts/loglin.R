# Usage: Rscript loglin.R TABLE FIT ORDER THRESHOLD
# Scales a square table of doubles to unit sums, writes the fit, and prints
# the median seconds.
arguments <- commandArgs(TRUE)
n <- as.integer(arguments[3])
start <- matrix(readBin(arguments[1], "double", n * n), n)
margins <- matrix(1 / n, n, n)
threshold <- as.numeric(arguments[4])

seconds <- numeric(25)
for (k in seq_along(seconds)) {
  began <- Sys.time()
  fit <- loglin(margins, list(1, 2), start,
    fit = TRUE, eps = threshold, iter = 1000, print = FALSE
  )$fit
  seconds[k] <- as.numeric(Sys.time() - began, units = "secs")
}
writeBin(as.vector(fit), arguments[2])
cat(median(seconds))
