"""What every contestant is given, and the one rule by which its answer is judged."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

Array = Any  # of NumPy or SciPy
TASKS = ("balance", "scale", "symmetric")  # as in peers/problem.hpp


@dataclass
class Problem:
    """A matrix in compressed rows, to be balanced or scaled. A symmetric one is an upper triangle.

    Without targets, the sums are 1 for rows and m / n for columns, empty ones left out. With them,
    the matrix is full and holds logarithms.
    """

    task: str
    a: Array
    targets: tuple[Array, Array] | None = None
    reg: float | None = None  # of a transport problem, whose cost is -reg a

    @cached_property
    def dense(self) -> Array:
        return self.a.data.reshape(self.a.shape)

    @cached_property
    def cost(self) -> Array:
        return -self.dense * self.reg

    @cached_property
    def blocks(self) -> Array:
        return connected_components(self.a, connection="strong")[1]

    @cached_property
    def occupied(self) -> tuple[Array, Array]:
        """Which rows and which columns have entries."""
        rows = np.diff(self.a.indptr) > 0
        cols = np.bincount(self.a.indices, minlength=self.a.shape[1]) > 0
        return (rows | cols, rows | cols) if self.task == "symmetric" else (rows, cols)

    @cached_property
    def compact(self) -> "Problem":
        """What a peer gets: for a scaling, the matrix without its empty rows and columns."""
        rows, cols = self.occupied
        if self.task == "balance" or (rows.all() and cols.all()):
            return self
        return Problem(self.task, canonical(self.a[rows][:, cols]))

    @cached_property
    def entries(self) -> tuple[Array, Array, Array]:
        """The rows, columns and logarithms of the entries that count in the error."""
        coo = self.a.tocoo()
        i, j = coo.row, coo.col
        with np.errstate(divide="ignore"):
            logs = coo.data if self.targets else np.log(np.abs(coo.data))
        if self.task == "balance":
            inside = (i != j) & (self.blocks[i] == self.blocks[j])
            return i[inside], j[inside], logs[inside]
        if self.task == "symmetric":
            off = i != j
            return np.r_[i, j[off]], np.r_[j, i[off]], np.r_[logs, logs[off]]
        return i, j, logs

    def error(self, logx: Array, logy: Array) -> float:
        """The worst relative error of a row or column of a_ij exp(logx_i + logy_j)."""
        i, j, logs = self.entries
        m, n = self.a.shape
        with np.errstate(all="ignore"):
            logs = logs + (logx[i] + logy[j])
            if self.task == "balance":
                # Each vertex has its own unit, since its sums may be beyond the range of double.
                unit = np.full(n, -math.inf)
                np.maximum.at(unit, i, logs)
                out, into = (np.bincount(k, np.exp(logs - unit[k]), n) for k in (i, j))
                return worst(((out - into) / (out + into))[np.bincount(i, minlength=n) > 0])
            values = np.exp(logs)
            return self.error_of_sums(np.bincount(i, values, m), np.bincount(j, values, n))

    def error_of_plan(self, plan: Array) -> float:
        return self.error_of_sums(plan.sum(axis=1), plan.sum(axis=0))

    def error_of_sums(self, row_sums: Array, col_sums: Array) -> float:
        rows, cols = self.occupied
        r, c = self.targets or (1, rows.sum() / cols.sum())
        return max(worst(row_sums[rows] / r - 1), worst(col_sums[cols] / c - 1))


def worst(errors: Array) -> float:
    return float(np.abs(errors).max(initial=0)) if np.isfinite(errors).all() else math.inf


def canonical(matrix: Array) -> Array:
    """Sorted compressed rows of doubles, with 32-bit indices."""
    a = csr_array(matrix, dtype=float)
    a.sum_duplicates()
    a.indptr, a.indices = a.indptr.astype(np.int32), a.indices.astype(np.int32)
    return a
