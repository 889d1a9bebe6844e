# A new R process starts OpenMP's threads in dist(), and forks. Its children are
# the first to load the package.
if (Sys.info()[["sysname"]] != "Linux") exit_file("needs Linux")

parent <- quote({
  .Internal(setMaxNumMathThreads(2L))
  .Internal(setNumMathThreads(2L))
  dist(diag(50))
  big <- matrix(1 + sin(1:250000)^2, 500)
  job <- function(k) {
    max(abs(rowSums(fitted(cbalance::cb_scale(big, threads = 2))) - 1))
  }
  stopifnot(!isNamespaceLoaded("cbalance"))
  errors <- parallel::mclapply(1:2, job, mc.cores = 2)
  cat("solved", sum(unlist(errors) < 1e-6), "\n")
})
script <- tempfile(fileext = ".R")
writeLines(deparse(parent), script)
libraries <- paste(c(dirname(find.package("cbalance")), .libPaths()),
                   collapse = ":")
output <- system2(file.path(R.home("bin"), "Rscript"), shQuote(script),
                  stdout = TRUE, timeout = 60,
                  env = c(paste0("R_LIBS=", shQuote(libraries)), "R_TESTS="))
unlink(script)
expect_identical(output, "solved 2 ")
