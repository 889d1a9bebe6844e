"""Scaling of rows and columns: to given sums, to largest entries of 1, and by a matching."""

from dataclasses import replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arrays import PRECISIONS, Matrix, read_matrix, read_vector
from ._fits import Matching, Scaling
from ._handle import INFEASIBLE, Handle, gather, run
from ._labels import refuse_totals
from ._numbering import Numbering
from ._types import MatrixLike, Options, Progress, VectorLike

Start: TypeAlias = Scaling | tuple[VectorLike, VectorLike] | None
_Targets: TypeAlias = tuple[NDArray[np.float64], NDArray[np.float64]] | tuple[None, None]

_EXCHANGED_OPTIONS = {"row_penalty": "col_penalty", "col_penalty": "row_penalty"}


def scale(
    A: MatrixLike,
    rows: VectorLike | None = None,
    cols: VectorLike | None = None,
    *,
    start: Start = None,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> Scaling:
    """Multiply each row and each column by a factor, so that their sums meet targets.

    This is Sinkhorn's problem, also known as raking, RAS and iterative proportional fitting.

    Parameters
    ----------
    A : array_like, sparse matrix or DataFrame
        An m by n matrix. Negative entries need ``abs=True`` or ``signed=True``; complex ones count
        by their modulus. With ``symmetric=True`` it is one triangle.
    rows, cols : array_like, Series or dict, optional
        The targets, matched by label if they have labels. By default rows sum to 1 and columns to
        m / n. With ``symmetric=True``, `cols` may be left out.
    start : Scaling or (logx, logy), optional
        The point to start from.
    handle : Handle, optional
        Options, and the analysis of an earlier call.
    progress : bool or callable, optional
        True shows a bar on standard error. A function gets the phase, the step and the residual
        after each step, and stops the call by returning true.
    **options
        The library's options, such as ``tol`` and ``max_seconds``. See `default_options`.

    Returns
    -------
    Scaling
        The logarithms of the factors, ``logx`` and ``logy``. Its ``apply`` gives the scaled matrix.

    Raises
    ------
    InfeasibleError
        If the pattern of A cannot carry the targets, or their totals differ.

    Warns
    -----
    ConvergenceWarning
        If a limit is reached. The best iterate is returned.

    Examples
    --------
    >>> A = np.array([[10, 30], [20, 40]])
    >>> fit = cbalance.scale(A, rows=[50, 70], cols=[40, 80])
    >>> fit.apply(A).round(1)
    array([[14.1, 35.9],
           [25.9, 44.1]])
    """
    return _scale("scale", A, rows, cols, start, handle, progress, options)


def ipm_scale(
    A: MatrixLike,
    rows: VectorLike | None = None,
    cols: VectorLike | None = None,
    *,
    start: Start = None,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> Scaling:
    """`scale` by the interior point method, a slower and steadier way to the same result.

    Examples
    --------
    >>> A = np.array([[1, 2], [8, 1]])
    >>> cbalance.ipm_scale(A).apply(A).round(6)
    array([[0.2, 0.8],
           [0.8, 0.2]])
    """
    return _scale("ipm_scale", A, rows, cols, start, handle, progress, options)


def _scale(
    stem: str,
    A: MatrixLike,
    rows: VectorLike | None,
    cols: VectorLike | None,
    start: Start,
    handle: Handle | None,
    progress: Progress,
    options: Options,
) -> Scaling:
    options = gather(handle, options)
    matrix = read_matrix(A, options, bool(options.get("symmetric")))
    if matrix.numbering.rows is not None:
        refuse_totals(matrix.values, matrix.numbering.rows, matrix.numbering.cols)
    targets = _read_targets(matrix, rows, cols, options)
    fit = _solve(stem, matrix, targets, start, handle, progress, options)
    if fit._report.status == INFEASIBLE and fit._report.numbering.transposed:
        # The library seeks a witness among the rows first, so it must see A itself.
        matrix = replace(matrix, values=np.asfortranarray(matrix.values), by_columns=True)
        fit = _solve(stem, matrix, targets, start, handle, progress, options)
    return fit._checked()


def scale_unchecked(A: MatrixLike, progress: Progress = False, **options: float | str) -> Scaling:
    """`scale` to the default targets, for a caller that reports the status in its own terms."""
    return _solve("scale", read_matrix(A, options), (None, None), None, None, progress, options)


def _solve(
    stem: str,
    matrix: Matrix,
    targets: _Targets,
    start: Start,
    handle: Handle | None,
    progress: Progress,
    options: Options,
) -> Scaling:
    (m, n), (r, c), numbering = matrix.shape, targets, matrix.numbering
    logx, logy, passed = _read_start(matrix, start, options)
    arguments: tuple[object, ...]
    if stem == "scale" and _suits_gescale(matrix, r is None, options):
        routine = PRECISIONS[matrix.values.dtype] + "gescale"
        numbering = Numbering(1, not matrix.by_columns, numbering.rows, numbering.cols)
        if matrix.by_columns:
            arguments = (m, n, matrix.values, m, r, c, logx, logy, None, 0)
        else:
            if r is None and m != n:
                r, c = np.ones(m), np.full(n, m / n)
            passed = {_EXCHANGED_OPTIONS.get(name, name): value for name, value in passed.items()}
            arguments = (n, m, matrix.values, n, c, r, logy, logx, None, 0)
    else:
        routine, arrays = matrix.compressed(stem)
        arguments = (m, n, *arrays, r, c, logx, logy, None, 0)
        passed = matrix.with_layout(passed)
    report = run(routine, arguments, numbering, passed, handle, progress)
    return Scaling(report, options, logx, logy)


def _suits_gescale(matrix: Matrix, default_targets: bool, options: Options) -> bool:
    """A matrix by rows goes to xgescale as its transpose, unless the sides' roles differ."""
    if matrix.pattern is not None or matrix.values.size == 0:
        return False
    derives_cols = options.get("rescale_cols") or (default_targets and options.get("skip_empty"))
    return matrix.by_columns or not derives_cols


def _read_targets(
    matrix: Matrix, rows: VectorLike | None, cols: VectorLike | None, options: Options
) -> _Targets:
    if rows is None and cols is None:
        return None, None
    (m, n), numbering = matrix.shape, matrix.numbering
    if rows is not None and cols is None and options.get("symmetric"):
        targets = read_vector(rows, m, numbering.rows, "rows")
        return targets, targets
    # A free margin's targets do not matter.
    if rows is None and options.get("row_penalty") == 0:
        rows = np.ones(m)
    if cols is None and options.get("col_penalty") == 0:
        cols = np.ones(n)
    if rows is None or cols is None:
        raise ValueError("give both rows and cols, or neither")
    return (
        read_vector(rows, m, numbering.rows, "rows"),
        read_vector(cols, n, numbering.cols, "cols", "the columns"),
    )


def _read_start(
    matrix: Matrix, start: Start, options: Options
) -> tuple[NDArray[np.float64], NDArray[np.float64], Options]:
    """The arrays for the factors, and the options that say whether they hold a start."""
    (m, n), numbering = matrix.shape, matrix.numbering
    if start is None:
        return np.zeros(m), np.zeros(n), options
    if isinstance(start, Scaling):
        start = start.logx, start.logy
    if not isinstance(start, tuple | list) or len(start) != 2:
        raise TypeError("start must be an earlier scaling, or the pair (logx, logy)")
    logx = read_vector(start[0], m, numbering.rows, "start's logx")
    logy = read_vector(start[1], n, numbering.cols, "start's logy", "the columns")
    return logx.copy(), logy.copy(), {**options, "warm_start": 1}


def equilibrate(
    A: MatrixLike,
    *,
    start: Start = None,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> Scaling:
    """Make the largest modulus in every row and column 1, by Ruiz's iteration.

    A may have any shape and pattern. ``powers_of_two=True`` rounds the factors, so that applying
    them is exact. The factors are ready to use after any number of steps, so reaching a
    ``max_steps`` of your own gives no warning. The other arguments are those of `scale`.

    Examples
    --------
    >>> A = np.array([[1e-6, 3.0], [2e4, 5e9]])
    >>> cbalance.equilibrate(A).apply(A).max(axis=1).round(6)
    array([1., 1.])
    """
    options = gather(handle, options)
    matrix = read_matrix(A, options, bool(options.get("symmetric")))
    logx, logy, passed = _read_start(matrix, start, options)
    routine, arrays = matrix.compressed("equilibrate")
    arguments = (*matrix.shape, *arrays, logx, logy, None, 0)
    report = run(routine, arguments, matrix.numbering, matrix.with_layout(passed), handle, progress)
    fit = Scaling(report, {**options, "signed": 0}, logx, logy)
    took_its_steps = 0 < float(options.get("max_steps", 0)) <= report.statistics["sweeps"]
    return fit if took_its_steps else fit._checked()


def match(
    A: MatrixLike,
    *,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> Matching:
    """Pick the entries of greatest product, one in each row and column, and scale them to 1.

    No other entry then exceeds 1 in modulus, as after MC64's job 5. A may have any shape and
    pattern. The other arguments are those of `scale`.

    Examples
    --------
    >>> A = np.array([[1, 4000, 0], [30, 0, 2], [5, 700, 0.001]])
    >>> fit = cbalance.match(A)
    >>> fit.match.tolist(), fit.rank
    ([1, 2, 0], 3)
    >>> fit.apply(A)[:, fit.match].diagonal().round(6)
    array([1., 1., 1.])
    """
    options = gather(handle, options)
    matrix = read_matrix(A, options, bool(options.get("symmetric")))
    logx, logy, passed = _read_start(matrix, None, options)
    routine, arrays = matrix.compressed("match")
    matched = np.full(matrix.shape[0], -1, arrays[0].dtype)
    arguments = (*matrix.shape, *arrays, matched, logx, logy, None, 0)
    report = run(routine, arguments, matrix.numbering, matrix.with_layout(passed), handle, progress)
    return Matching(report, {**options, "signed": 0}, logx, logy, matched)._checked()
