"""Weights for the bins that passed the filters, also where no exact balancing exists.

None exists if some bins have no contacts with each other, and too few partners elsewhere. With
fewer partners than there are such bins, the rows cannot all sum to 1. With just as many, they can
only in the limit where the partners' other contacts vanish. Either way the weights diverge. So
those bins are set aside, and the rest are balanced without them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import ConvergenceWarning, InfeasibleError, warn
from .._handle import INFEASIBLE
from .._numbering import Numbering
from .._scaling import scale_unchecked
from ._triangle import Floats, Mask, Triangle


@dataclass
class Solution:
    """Of the genome, or of one chromosome."""

    weights: Floats  # NaN for the bins that were dropped or set aside
    set_aside: Mask
    coverage: float = np.nan  # the mean of the kept bins' row sums that are not 0
    variance: float = 0.0  # of the balanced row sums, if their mean is the coverage
    converged: bool = True


def find_weights(pixels: Triangle, kept: Mask, first: int, options: Mapping[str, Any]) -> Solution:
    """Uses up the pixels. first is the number that their first bin has in the whole map."""
    solution = Solution(np.full(kept.size, np.nan), np.zeros(kept.size, bool))
    pixels.keep(kept)
    if pixels.data.size == 0:
        return solution
    sums = pixels.row_sums(np.ones(pixels.bins))
    solution.coverage = float(sums[sums > 0].mean())
    solution.set_aside[:] = kept
    bins = np.flatnonzero(kept)
    while bins.size:
        obstacles = _dead_ends(pixels)
        if not obstacles.any():
            fit, obstacles = _try_scaling(pixels, options)
        if not obstacles.any():
            weights = np.exp(fit.logx)
            solution.weights[bins], solution.set_aside[bins] = weights, False
            solution.variance = float(np.var(solution.coverage * pixels.row_sums(weights)))
            solution.converged = fit.converged
            if not fit.converged:
                numbering = Numbering(rows=first + bins, cols=first + bins)
                warn(ConvergenceWarning(numbering.reword(fit.message)))
            break
        pixels.keep(~obstacles)
        bins = bins[~obstacles]
    return solution


def _dead_ends(pixels: Triangle) -> Mask:
    """Bins with no partner, or with one that has others.

    These are the usual obstacles. The library would find them too, but only by an analysis that
    takes ten times the memory of the pixels.
    """
    lengths = pixels.row_lengths()
    ends: Mask = lengths <= 1
    if ends.any():
        ends &= pixels.row_sums(ends.astype(np.float64)) == 0
    return ends


def _try_scaling(pixels: Triangle, options: Mapping[str, Any]) -> tuple[Any, Mask]:
    """The fit, which is of use only if no bins are marked as obstacles."""
    obstacles = np.zeros(pixels.bins, bool)
    fit = scale_unchecked(pixels.matrix(), symmetric=True, **options)
    if fit._report.status == INFEASIBLE:
        fewer, more = sorted((fit.lists["witness_rows"], fit.lists["witness_cols"]), key=len)
        obstacles[np.setdiff1d(more, fewer)] = True
        if not obstacles.any():
            raise InfeasibleError(fit.message, fit)
    elif fit.statistics["vanishing"] > 0:
        obstacles = _consumers(fit.lists, fit.logx)
    return fit, obstacles


def _consumers(lists: Mapping[str, Any], logs: Floats) -> Mask:
    """The bins that use up their partners, so that the partners' other contacts vanish.

    A partner's row and column lie in different irreducible blocks, and its weight tends to 0.
    The bins that use it up are the rows of the block that holds its column.
    """
    row_blocks, col_blocks = lists["row_blocks"], lists["col_blocks"]
    rows, cols = lists["vanishing_rows"], lists["vanishing_cols"]
    rank = np.where(row_blocks != col_blocks, logs, np.inf)
    partners = np.where(rank[rows] < rank[cols], rows, cols)
    return np.isin(row_blocks, col_blocks[partners])
