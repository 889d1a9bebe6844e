"""The kernel of a transport problem: how it is formed, scaled, and turned into the plan.

On an easy problem the passes over the matrix cost as much as the solve. So there is one array,
which holds the kernel first and then the plan, and one exponential of each entry.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._fits import Scaling
from ._handle import INFEASIBLE, run
from ._numbering import Numbering
from ._transport_problem import DOUBLE, SINGLE, Doubles, Problem
from ._types import Options, Progress

# A smaller kernel stays in logarithms: to find its range would cost more than it saves.
_LEAST_PLAIN_ENTRIES = 30_000
# The exponential of a number up to this size is a normal number.
_REACH = {SINGLE: 87.0, DOUBLE: 708.0}


class Kernel:
    """``reference * exp(-M / reg)``: as plain numbers if its range allows, else as logarithms."""

    __slots__ = ("_problem", "_plain", "_values")

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._plain = False
        large = problem.M.size >= _LEAST_PLAIN_ENTRIES
        self._values = values = _logarithms(problem, problem.dtype if large else DOUBLE)
        if large:
            low, high, reach = float(values.min()), float(values.max()), _REACH[values.dtype] / 3
            if low == -np.inf:
                low = float(values.min(where=values > low, initial=0))
            if -reach < low and high < reach:
                self._plain = True
                np.exp(values, out=values)
            elif values.dtype != DOUBLE:
                self._values = _logarithms(problem, DOUBLE)

    def scale(
        self,
        rows: Doubles,
        cols: Doubles,
        start: tuple[Doubles, Doubles] | None,
        options: Options,
        progress: Progress,
    ) -> Scaling:
        """The factors for these targets, with whatever status. start is overwritten."""
        values, problem = self._values, self._problem
        m, n = values.shape
        logx, logy = start or (np.zeros(m), np.zeros(n))
        by_rows = not values.flags.f_contiguous
        passed = {**options, "log_input": not self._plain}
        if start is not None:
            passed["warm_start"] = 1
        if problem.penalties is not None:
            passed["row_penalty"] = problem.penalties[by_rows]
            passed["col_penalty"] = problem.penalties[not by_rows]
        if by_rows:
            arguments = (n, m, values, n, cols, rows, logy, logx, None, 0)
        else:
            arguments = (m, n, values, m, rows, cols, logx, logy, None, 0)
        routine = "dgescale" if values.itemsize == 8 else "sgescale"
        numbering = Numbering(1, by_rows, problem.numbering.rows, problem.numbering.cols)
        report = run(routine, arguments, numbering, passed, None, progress)
        if by_rows and report.status == INFEASIBLE:
            # The witness of the transpose would blame all the columns for one closed row.
            self._values = np.asfortranarray(values)
            return self.scale(rows, cols, None, options, progress)
        return Scaling(report, {}, logx, logy)

    def plan(self, logx: Doubles, logy: Doubles, *, last: bool) -> NDArray[Any]:
        """The scaled kernel. The last one takes the kernel's place."""
        values = self._values if last else self._values.copy("K")
        if self._plain:
            # With columns' factors of at most 1, no product underflows unless its entry does.
            top, reach = logy.max(), _REACH[values.dtype]
            if abs(logx.max() + top) < 2 * reach / 3:
                _multiply(values, (logx + top)[:, None], reach)
                _multiply(values, logy - top, reach)
                return values
            values = _logarithms(self._problem, DOUBLE)
        values += logx[:, None]
        values += logy
        np.exp(values, out=values)
        return values


def _logarithms(problem: Problem, dtype: np.dtype[Any]) -> NDArray[Any]:
    logs: NDArray[Any] = np.divide(problem.M, -problem.reg, dtype=dtype)
    if problem.reference is not None:
        logs += np.log(problem.reference, dtype=dtype)
    elif problem.by_weights:
        logs += np.log(problem.a).astype(dtype, copy=False)[:, None]
        logs += np.log(problem.b).astype(dtype, copy=False)
    return logs


def _multiply(values: NDArray[Any], logs: Doubles, reach: float) -> None:
    """values *= exp(logs), in two halves if that factor would underflow."""
    parts = 1 if logs.min() > -reach else 2
    factors = np.exp(logs / parts).astype(values.dtype, copy=False)
    for _ in range(parts):
        values *= factors
