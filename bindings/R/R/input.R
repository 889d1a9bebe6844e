# R's matrices and vectors in the forms that the library reads.

is_matrix_class <- function(x) {
  isS4(x) && methods::is(x, "Matrix")
}

# A base matrix or table of double or complex, with its attributes.
as_dense <- function(x) {
  if (is_matrix_class(x)) x <- methods::as(x, "matrix")
  if (!is.matrix(x) || !(is.numeric(x) || is.logical(x) || is.complex(x))) {
    refuse(paste("x must be a numeric or complex matrix, a two-way table, a",
                 "data frame or a Matrix"))
  }
  if (inherits(x, "ftable")) dimnames(x) <- dimnames(as.matrix(x))
  if (!is.complex(x) && !is.double(x)) storage.mode(x) <- "double"
  x
}

# As as_dense, but a Matrix becomes a dgCMatrix, or with triangle a dsCMatrix.
# Among logarithms a 0 is an entry, which a sparse copy would drop.
as_input <- function(x, logs, triangle = FALSE) {
  if (!is_matrix_class(x) || (logs && methods::is(x, "denseMatrix"))) {
    return(as_dense(x))
  }
  x <- methods::as(methods::as(x, "CsparseMatrix"), "dMatrix")
  if (triangle) x else methods::as(x, "generalMatrix")
}

is_symmetric_class <- function(x) {
  is_matrix_class(x) && methods::is(x, "symmetricMatrix")
}

# A symmetric Matrix as the option symmetric needs it. That option is set to
# default, but the caller's word is last.
as_symmetric_input <- function(x, pointer, options, default) {
  configure(pointer, c(list(symmetric = default), options))
  as_input(x, option_is_on(pointer, "log_input"),
           triangle = option_is_on(pointer, "symmetric"))
}

require_valid <- function(x) {
  verdict <- methods::validObject(x, test = TRUE, complete = TRUE)
  if (is.character(verdict)) refuse("x is invalid: %s", verdict[1])
}

# Compressed columns that count from 1, so that the library's messages do.
compressed <- function(x) {
  if (isS4(x)) {
    require_valid(x)
    return(list(dim(x), x@p + 1L, x@i + 1L, x@x))
  }
  if (length(x) >= .Machine$integer.max) {
    refuse("x has too many entries; give it as a sparse Matrix")
  }
  list(dim(x), nrow(x) * (0:ncol(x)) + 1L, rep.int(seq_len(nrow(x)), ncol(x)),
       x)
}

require_square <- function(x) {
  if (nrow(x) != ncol(x)) {
    refuse("x must be square, not %d by %d", nrow(x), ncol(x))
  }
  x
}

# The named list of factors that the library overwrites. margins says, by the
# factor's name, which side of x it runs along.
starting_point <- function(start, x, margins) {
  if (!is.null(start) && !is.list(start)) {
    refuse("start must be an earlier result, or a list of %s",
           paste(names(margins), collapse = " and "))
  }
  Map(function(name, margin) {
    values <- if (is.null(start)) numeric(dim(x)[margin]) else start[[name]]
    what <- paste0("start$", name)
    if (length(margins) == 1) return(along_vertices(values, x, what, FALSE))
    along(values, x, margin, what, FALSE)
  }, names(margins), margins)
}
