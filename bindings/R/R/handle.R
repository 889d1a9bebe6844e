# Handles and options. A handle's options live in R and are set anew for each
# call, so those given to one call never reach the next.

cb_handle <- function(...) {
  options <- check_options(list(...))
  pointer <- .Call(C_session_new)
  configure(pointer, options)
  structure(list(pointer = pointer, options = options),
            class = "cbalance_handle")
}

cb_options <- function(handle = NULL) {
  with_session(handle, list(), function(pointer, options) {
    values <- .Call(C_session_options, pointer)
    shown <- names(values) != "layout"
    data.frame(value = vapply(values, format, ""),
               meaning = .Call(C_option_descriptions))[shown, ]
  })
}

print.cbalance_handle <- function(x, ...) {
  values <- vapply(x$options, format, "")
  cat("cbalance handle\n", sprintf("  %s = %s\n", names(values), values),
      sep = "")
  invisible(x)
}

check_options <- function(options) {
  if (sum(nzchar(names(options))) < length(options)) {
    refuse("options must be given by name")
  }
  if ("layout" %in% names(options)) {
    refuse("the option layout is fixed: R stores matrices by column")
  }
  for (name in names(options)[!vapply(options, is_scalar, TRUE)]) {
    refuse("the option %s must be one number, string or logical", name)
  }
  options
}

is_scalar <- function(x) {
  length(x) == 1 && (is.numeric(x) || is.character(x) || is.logical(x))
}

configure <- function(pointer, options) {
  refusal <- .Call(C_session_configure, pointer, c(options, layout = "csc"))
  if (!is.null(refusal)) refuse("%s", in_r_terms(refusal))
}

# An option's value as the library understood it.
option_is_on <- function(pointer, name) {
  .Call(C_session_options, pointer)[[name]] != 0
}

# Calls body(pointer, options). A temporary handle is closed at once, because
# the garbage collector cannot see how much memory it holds.
with_session <- function(handle, options, body) {
  if (is.null(handle)) {
    handle <- cb_handle()
    on.exit(.Call(C_session_close, handle$pointer))
  } else if (!inherits(handle, "cbalance_handle")) {
    refuse("handle must come from cb_handle()")
  }
  options <- c(handle$options, check_options(options))
  configure(handle$pointer, options)
  body(handle$pointer, options)
}
