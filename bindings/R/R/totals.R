# Rows, columns and elements that are totals of the others, and so not data.
#
# A line may equal the sum of the others by chance, as 3 = 1 + 2 does. The
# evidence is therefore counted in bits: k bits are a coincidence of 1 in 2^k.

bits_to_warn <- 8
bits_to_drop <- c(one_side = 16, both_sides = 10)

says_total <- function(labels) {
  grepl("^((grand|row|col|column|sub)[ ._-]?)?(total|sum)s?$", trimws(labels),
        ignore.case = TRUE)
}

# These words may also name data, so they count only with the sums.
hints_total <- function(labels) {
  grepl(paste0("total|totaal|gesamt|(^|[^a-z])(sum|summe|summa|suma|soma|",
               "somme|som|all|overall|margin|ensemble|razem)s?($|[^a-z])"),
        labels, ignore.case = TRUE)
}

# The power of ten to which the values seem to have been rounded, or 0.
rounding_unit <- function(values) {
  values <- abs(values[values != 0])
  whole <- function(steps) {
    all(abs(steps - round(steps)) < 1e-9 * pmin(steps, 1e6))
  }
  few <- values[seq_len(min(length(values), 8))] # They rule out most units.
  for (unit in 10^(6:-6)) {
    if (whole(few / unit) && whole(values / unit)) return(unit)
  }
  0
}

# How far a total of so many rounded parts may lie from their sum.
rounding_slack <- function(unit, parts, magnitude) {
  unit * (parts + 1) / 2 + 1e-6 * magnitude
}

is_total <- function(values, k) {
  if (!all(is.finite(values))) return(FALSE)
  magnitude <- sum(abs(values))
  slack <- rounding_slack(min(rounding_unit(values), 1), length(values) - 1,
                          magnitude)
  # Among small integers, nearly anything is within rounding of the sum.
  if (!isTRUE(hints_total(names(values)[k])) && slack > magnitude / 200) {
    slack <- 1e-6 * magnitude
  }
  abs(2 * values[[k]] - sum(values)) <= slack
}

# The values without their total, if exactly one of them can be that.
without_total <- function(values) {
  gaps <- abs(2 * values - sum(values))
  k <- which(gaps == min(gaps))
  if (length(k) > 1) k <- k[hints_total(names(values)[k])]
  if (length(k) == 1 && is_total(values, k)) values[-k] else values
}

line_of <- function(x, margin, k) {
  as.vector(if (margin == 1) x[k, ] else x[, k])
}

# The sum of the lines of x, each times its weight.
combine_lines <- function(x, margin, weights) {
  as.vector(if (margin == 1) weights %*% x else x %*% weights)
}

# The evidence that line k is the sum of the others, or NULL if it is not.
# Line other is the largest of them.
weigh_total <- function(x, margin, k, other) {
  count <- dim(x)[margin]
  total <- line_of(x, margin, k)
  part <- line_of(x, margin, other)
  error <- abs(combine_lines(x, margin, rep(1, count)) - 2 * total)
  if (!all(is.finite(error)) || all(total == 0)) return(NULL)
  unit <- rounding_unit(c(total, part))
  magnitude <- abs(total) + abs(part)
  if (any(error > rounding_slack(unit, count - 1, magnitude))) return(NULL)
  # A sum of one term shows nothing, and nor do sums in the same proportions.
  share <- signif(part / total, 6)
  telling <- total != 0 & share != 1 & (!duplicated(share) | share == 0)
  width <- unit + 2 * max(error) + 1e-6 * magnitude
  bits <- sum(pmax(log2(abs(total) / width), 0)[telling])
  list(bits = if (count > 2 && sum(telling) > 1) bits else 0,
       exact = count > 2 && all(error <= 1e-6 * magnitude))
}

# The line that most looks like a total, with what speaks for it, or NULL.
suspect_total <- function(x, margin) {
  if (dim(x)[margin] < 2 || dim(x)[3 - margin] == 0) return(NULL)
  labels <- dimnames(x)[[margin]]
  # A total is half the sum of all lines under any weights. Uneven ones keep
  # entries of opposite signs from cancelling.
  sizes <- combine_lines(x, 3 - margin, 2 + sin(seq_len(dim(x)[3 - margin])))
  nearest <- which.min(abs(2 * sizes - sum(sizes)))
  hinted <- which(hints_total(labels))
  for (k in unique(c(hinted[length(hinted)], nearest))) {
    other <- order(-abs(sizes[-k]))[1]
    evidence <- weigh_total(x, margin, k, other + (other >= k))
    if (!is.null(evidence)) {
      return(c(evidence, list(index = k, sums = TRUE, named = k %in% hinted)))
    }
  }
  k <- which(says_total(labels))
  if (length(k) == 0) return(NULL)
  list(bits = 0, exact = FALSE, index = k[1], sums = FALSE, named = TRUE)
}

# What the margin given for a side says of its line k: "total" if it has no
# value for it, "data" if it has one that is no total, and otherwise "nothing".
margin_verdict <- function(values, x, margin, k) {
  if (is.null(values)) return("nothing")
  labels <- dimnames(x)[[margin]]
  if (!is.null(labels) && !is.null(names(values))) {
    k <- match_labels(labels, names(values))[k]
    if (is.na(k)) k <- which(says_total(names(values)))[1]
    if (is.na(k)) return("total")
  } else if (length(values) < dim(x)[margin]) {
    return("total")
  }
  if (k <= length(values) && is_total(values, k)) "nothing" else "data"
}

describe_line <- function(x, margin, k) {
  labels <- dimnames(x)[[margin]]
  paste(side_name(margin), if (is.null(labels)) k else quoted(labels[k]))
}

# Whether to leave the suspect out. joint is the evidence of both sides
# together, or 0 if only one has a suspect.
judge_total <- function(suspect, x, margin, values, joint) {
  verdict <- margin_verdict(values, x, margin, suspect$index)
  line <- describe_line(x, margin, suspect$index)
  labels <- dimnames(x)[[margin]]
  if (!isTRUE(says_total(labels[suspect$index]))) {
    return(judge_by_sums(suspect, line, verdict, joint, !is.null(labels)))
  }
  if (suspect$sums || verdict == "total") return(TRUE)
  refuse(paste("%s of x is named as a total, but is not the sum of the",
               "others. Give totals = TRUE to leave it out, or totals =",
               "FALSE if it is data"), line)
}

judge_by_sums <- function(suspect, line, verdict, joint, labelled) {
  notable <- max(suspect$bits, joint) >= bits_to_warn
  open <- verdict == "nothing"
  if (verdict == "total" || all(suspect$named, open)) {
    return(any(suspect$exact, notable))
  }
  sure <- any(joint >= bits_to_drop[["both_sides"]],
              labelled & suspect$bits >= bits_to_drop[["one_side"]])
  if (sure && open) return(TRUE)
  if (any(sure, notable & open)) {
    caution("possible_total", paste(
      "%s of x is the sum of the others, and was read as data. Give totals =",
      "TRUE to leave it out, or totals = FALSE if it is data"
    ), line)
  }
  FALSE
}

# The index of the total row and of the total column, or 0 for none.
find_totals <- function(x, margins, square, forced) {
  suspects <- lapply(1:2, suspect_total, x = x)
  present <- !vapply(suspects, is.null, NA)
  named <- any(unlist(lapply(suspects, `[[`, "named")))
  # Taking one line from a square matrix would leave no problem to solve.
  if (all(square, nrow(x) == ncol(x), !all(present), !named)) return(c(0, 0))
  joint <- if (all(present)) suspects[[1]]$bits + suspects[[2]]$bits else 0
  vapply(1:2, function(margin) {
    suspect <- suspects[[margin]]
    if (is.null(suspect)) return(0)
    drop <- forced || judge_total(suspect, x, margin, margins[[margin]], joint)
    if (drop) suspect$index else 0
  }, 0)
}

# list(x, rows, cols): x without its totals, and the indices of what is left.
drop_totals <- function(x, margins, square, totals) {
  kept <- lapply(dim(x), seq_len)
  forced <- isTRUE(totals)
  bare <- is.null(rownames(x)) && is.null(colnames(x))
  search <- forced || (is.na(totals) && !(square && bare))
  while (search) {
    found <- find_totals(x, margins, square, forced)
    if (forced && all(found == 0)) {
      refuse("totals is TRUE, but no row or column is the sum of the others")
    }
    if (all(found == 0)) break
    lines <- lapply(which(found > 0), function(m) describe_line(x, m, found[m]))
    inform("totals", "Left out as totals: %s", paste(lines, collapse = " and "))
    rest <- lapply(1:2, function(m) seq_len(dim(x)[m]) != found[m])
    x <- x[rest[[1]], rest[[2]], drop = FALSE]
    kept <- Map(`[`, kept, rest)
    forced <- FALSE
    # Totals of totals, and subtotals, are known by their names.
    search <- any(says_total(unlist(dimnames(x))))
  }
  list(x = x, rows = kept[[1]], cols = kept[[2]])
}
