"""cooler's filters, which drop the bins with too few contacts to measure a bias from."""

from itertools import pairwise

import numpy as np

from ._triangle import Floats, Integers, Mask, Triangle


def poorly_covered(
    pixels: Triangle, offsets: Integers, min_nnz: float, min_count: float, mad_max: float
) -> Mask:
    """Each filter runs once, and sees the contacts of the bins that the others drop."""
    with np.errstate(over="ignore", invalid="ignore"):
        coverage = pixels.row_sums(np.ones(pixels.bins))
        if not np.isfinite(coverage.sum()):
            raise ValueError("the sum of the contacts overflows")
    dropped = (pixels.row_lengths() < min_nnz) | (coverage < min_count)
    if mad_max > 0 and coverage.any():
        dropped |= _low_outliers(coverage, offsets, mad_max)
    return dropped


def _low_outliers(coverage: Floats, offsets: Integers, mad_max: float) -> Mask:
    """Coverage is relative to the chromosome's median, since copy numbers differ."""
    relative = np.full(coverage.size, np.nan)
    for first, last in pairwise(offsets):
        own = coverage[first:last]
        if own.any():
            relative[first:last] = own / np.median(own[own > 0])
    logs = np.log(relative[relative > 0])
    centre = np.median(logs)
    cutoff = np.exp(centre - mad_max * float(np.median(np.abs(logs - centre))))
    outliers: Mask = relative < cutoff
    return outliers
