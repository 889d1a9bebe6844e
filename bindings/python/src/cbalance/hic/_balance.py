"""The way through a call: read, filter, solve, report, store."""

import numbers
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._errors import ConvergenceWarning, warn
from .._scaling import scale_unchecked
from . import _cool, _input
from ._filters import poorly_covered
from ._triangle import Floats, Integers, Triangle
from ._weights import Solution, find_weights

# The library's other options would change the problem.
_OPTIONS = ("max_steps", "max_seconds", "threads", "method", "solver", "seed", "progress")


class UnbalancedBinsWarning(ConvergenceWarning):
    """Some bins passed the filters, but no weights can make their rows sum to 1.

    Attributes
    ----------
    bins : numpy.ndarray
        Their numbers, from 0.
    """

    bins: Integers


def balance(
    contacts: Any,
    chrom_sizes: ArrayLike | Mapping[Any, int] | None = None,
    *,
    cis_only: bool = False,
    ignore_diags: int = 2,
    min_nnz: float = 10,
    min_count: float = 0,
    mad_max: float = 5,
    blacklist: ArrayLike | None = None,
    drop_unbalanced: bool = False,
    rescale_marginals: bool = True,
    store: bool = False,
    store_name: str = "weight",
    tol: float = 1e-8,
    **options: Any,
) -> Floats:
    """Find weights w such that each row of ``w[i] * contacts[i, j] * w[j]`` sums to 1.

    The filters have cooler's names, defaults and meaning. Each runs once, on the map without its
    ignored pixels and with all its bins. The sums leave out ignored pixels and dropped bins.

    Parameters
    ----------
    contacts : cooler.Cooler, SciPy sparse matrix or array_like
        The counts. A matrix is symmetric, or either triangle of a symmetric one.
    chrom_sizes : sequence or mapping of int, optional
        The number of bins in each chromosome, in order. Without it a matrix is one chromosome.
        A Cooler has its own.
    cis_only : bool
        Ignore the pixels between chromosomes, and balance each chromosome alone.
    ignore_diags : int
        Ignore the pixels with ``abs(i - j) < ignore_diags``. With 0, the diagonal counts once.
    min_nnz : int
        Drop the bins with fewer nonzero pixels.
    min_count : float
        Drop the bins with fewer contacts.
    mad_max : float
        Drop the bins whose log coverage, relative to their chromosome's median, lies more than
        this many median absolute deviations below the median. 0 turns the filter off.
    blacklist : sequence of int, or mask, optional
        Further bins to drop, numbered from 0.
    drop_unbalanced : bool
        Also drop the bins that pass the filters but cannot be balanced, and do not warn of them.
    rescale_marginals : bool
        If false, the rows sum to the kept bins' mean coverage instead of 1.
    store : bool
        Write the weights to the Cooler's table of bins, with cooler's attributes. If that fails,
        an earlier column of the same name stays as it was.
    store_name : str
        The column. cooler and HiGlass read ``weight``.
    tol : float
        The largest relative error of any row sum. cooler's ``tol`` bounds their variance instead.
    **options
        ``max_steps``, ``max_seconds``, ``threads``, ``method``, ``solver``, ``seed`` and
        ``progress``, as for `cbalance.scale`. With `cis_only` they apply to each chromosome.

    Returns
    -------
    numpy.ndarray
        A weight for each bin, which is NaN if the bin was dropped.

    Raises
    ------
    ValueError, TypeError
        For bad arguments, such as counts that are negative, NaN or not symmetric.

    Warns
    -----
    UnbalancedBinsWarning
        If bins pass the filters, but are left with too few partners to be balanced. They get the
        weight of a bin of mean coverage, and the others are balanced without them.
    cbalance.ConvergenceWarning
        If a limit stops the iteration, or no bin is left.

    Examples
    --------
    Bin 0 is seen twice as well as the others, and bin 3 not at all.

    >>> contacts = [[0, 4, 4, 0], [4, 0, 2, 0], [4, 2, 0, 0], [0, 0, 0, 0]]
    >>> cbalance.hic.balance(contacts, ignore_diags=1, min_nnz=2, mad_max=0).round(6).tolist()
    [0.25, 0.5, 0.5, nan]
    """
    limits = {"min_nnz": min_nnz, "min_count": min_count, "mad_max": mad_max}
    ignore_diags = _check_filters(ignore_diags, limits)
    options = _check_options(tol, options)
    if store:
        _cool.check_store(contacts, store_name)
    pixels, offsets = _read(contacts, chrom_sizes, ignore_diags, cis_only)
    kept = ~_input.blacklisted(blacklist, pixels.bins)
    kept &= ~poorly_covered(pixels, offsets, **limits)
    parts = offsets if cis_only and pixels.bins else np.array([0, pixels.bins])
    solutions = [
        find_weights(part, kept[first:last], first, options)
        for part, (first, last) in zip(pixels.split(parts), pairwise(parts), strict=True)
    ]
    weights = np.concatenate([_final(s, drop_unbalanced, rescale_marginals) for s in solutions])
    _warn(weights, solutions)
    if store:
        settings = {"tol": tol, "cis_only": bool(cis_only), "ignore_diags": ignore_diags, **limits}
        outcome = _outcome(solutions, cis_only, drop_unbalanced)
        _cool.store(contacts, store_name, weights, settings | outcome)
    return weights


def _check_filters(ignore_diags: object, limits: Mapping[str, Any]) -> int:
    """Returns ignore_diags, for which cooler also takes False."""
    if not isinstance(ignore_diags, int | np.integer):
        raise TypeError(f"ignore_diags must be an integer, not {ignore_diags!r}")
    for name, value in {"ignore_diags": ignore_diags, **limits}.items():
        if not isinstance(value, numbers.Real):
            raise TypeError(f"{name} must be a number, not {value!r}")
        if not 0 <= float(value) < np.inf:
            raise ValueError(f"{name} must be finite and not negative, but is {value}")
    return int(ignore_diags)


def _check_options(tol: float, options: Mapping[str, Any]) -> dict[str, Any]:
    for name in options:
        if name not in _OPTIONS:
            raise TypeError(
                f"balance() got an unexpected keyword argument {name!r}; "
                f"of the library's options it takes tol, {', '.join(_OPTIONS)}"
            )
    # The library judges the values, before a large file is read.
    scale_unchecked(np.ones((1, 1)), **{**options, "tol": tol, "progress": False})
    return {**options, "tol": tol}


def _read(
    contacts: Any, chrom_sizes: object, ignore_diags: int, cis_only: bool
) -> tuple[Triangle, Integers]:
    if _cool.is_cooler(contacts):
        if chrom_sizes is not None:
            raise ValueError("chrom_sizes must be None for a Cooler, which has its own")
        return _cool.read(contacts, ignore_diags, cis_only)
    matrix = _input.square_matrix(contacts)
    offsets = _input.chromosome_offsets(chrom_sizes, matrix.shape[0])
    upper = _input.upper_pixels(matrix)
    return _input.counted_pixels([upper], upper.rows.size, offsets, ignore_diags, cis_only), offsets


def _final(solution: Solution, drop_unbalanced: bool, rescale_marginals: bool) -> Floats:
    unit = np.sqrt(solution.coverage)
    weights = solution.weights
    if not drop_unbalanced:
        weights = np.where(solution.set_aside, 1 / unit, weights)
    return weights if rescale_marginals else weights * unit


def _warn(weights: Floats, solutions: Sequence[Solution]) -> None:
    kept = ~np.isnan(weights)
    bins = np.flatnonzero(kept & np.concatenate([s.set_aside for s in solutions]))
    if not kept.any():
        advice = "use larger bins, or lower min_nnz, min_count or ignore_diags"
        warn(ConvergenceWarning(f"every bin was dropped: {advice}"))
    elif bins.size:
        listed = ", ".join(map(str, bins[:5])) + (", ..." if bins.size > 5 else "")
        warning = UnbalancedBinsWarning(
            f"{bins.size} of the {kept.sum()} bins that passed the filters cannot be balanced, for "
            f"want of partners: {listed}. They have the weight of a bin of mean coverage, and the "
            "others are balanced without them; drop_unbalanced=True gives them NaN"
        )
        warning.bins = bins
        warn(warning)


def _outcome(solutions: Sequence[Solution], cis_only: bool, dropped: bool) -> dict[str, Any]:
    """cooler's attributes, which for cis_only have a value for each chromosome."""
    values: dict[str, list[Any]] = {
        "scale": [s.coverage for s in solutions],
        "var": [s.variance for s in solutions],
        "converged": [s.converged and (dropped or not s.set_aside.any()) for s in solutions],
    }
    outcome = {name: np.array(each) if cis_only else each[0] for name, each in values.items()}
    return outcome | {"divisive_weights": False}
