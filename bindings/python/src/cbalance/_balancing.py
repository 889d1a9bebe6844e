"""Balancing and flows, in which row i and column i share one factor."""

import numpy as np
from numpy.typing import NDArray

from ._arrays import Matrix, read_matrix, read_vector
from ._fits import Balancing, Flow
from ._handle import Handle, gather, run
from ._labels import refuse_totals
from ._types import MatrixLike, Options, Progress, VectorLike


def balance(
    A: MatrixLike,
    *,
    start: Balancing | VectorLike | None = None,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> Balancing:
    """Find the diagonal similarity that gives each row the norm of its column.

    This is Osborne's problem. To balance before an eigen-solve, use `gebal` or `csrbal`, which
    take this result only where the eigenvalues gain.

    Parameters
    ----------
    A : array_like, sparse matrix or DataFrame
        A square matrix. A DataFrame's columns are matched with its rows by label.
    start : Balancing or array_like, optional
        The ``logd`` to start from.
    handle, progress, **options
        As for `scale`. The option ``norm`` is the p of the p-norm, 1 by default.

    Returns
    -------
    Balancing
        The logarithms of the factors, ``logd``. Its ``apply`` gives the balanced matrix.

    Examples
    --------
    >>> A = np.array([[0, 100], [1, 0]])
    >>> cbalance.balance(A).apply(A).round(6)
    array([[ 0., 10.],
           [10.,  0.]])
    """
    return _balance("balance", A, start, handle, progress, options)


def ipm_balance(
    A: MatrixLike,
    *,
    start: Balancing | VectorLike | None = None,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> Balancing:
    """`balance` by the interior point method, a slower and steadier way to the same result.

    Examples
    --------
    >>> A = np.array([[0, 100], [1, 0]])
    >>> cbalance.ipm_balance(A).apply(A).round(6)
    array([[ 0., 10.],
           [10.,  0.]])
    """
    return _balance("ipm_balance", A, start, handle, progress, options)


def _balance(
    stem: str,
    A: MatrixLike,
    start: Balancing | VectorLike | None,
    handle: Handle | None,
    progress: Progress,
    options: Options,
) -> Balancing:
    options = gather(handle, options)
    matrix = _read_graph(A, options)
    first = start.logd if isinstance(start, Balancing) else start
    logd, passed = _read_start(matrix, first, options)
    routine, arrays = matrix.compressed(stem)
    arguments = (len(logd), *arrays, logd, None, 0)
    report = run(routine, arguments, matrix.numbering, passed, handle, progress)
    return Balancing(report, {**options, "signed": 0}, logd)._checked()


def flow(
    A: MatrixLike,
    demand: VectorLike,
    *,
    start: Flow | VectorLike | None = None,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> Flow:
    """Rescale a network's flows, so that each vertex's outflow less its inflow is its demand.

    Parameters
    ----------
    A : array_like, sparse matrix or DataFrame
        A real square matrix, whose entry (i, j) leads from vertex i to vertex j.
    demand : array_like, Series or dict
        One value of either sign for each vertex.
    start : Flow or array_like, optional
        The potentials to start from.
    handle, progress, **options
        As for `scale`.

    Returns
    -------
    Flow
        The ``potential`` of each vertex. Its ``apply`` gives the flows.

    Raises
    ------
    InfeasibleError
        If the network cannot carry the demands.

    Examples
    --------
    >>> A = np.array([[0, 2], [2, 0]])
    >>> cbalance.flow(A, [3, -3]).apply(A).round(6)
    array([[0., 4.],
           [1., 0.]])
    """
    options = gather(handle, options)
    matrix = _read_graph(A, options)
    matrix.require_real()
    demands = read_vector(demand, matrix.shape[0], matrix.numbering.rows, "demand")
    first = start.potential if isinstance(start, Flow) else start
    potential, passed = _read_start(matrix, first, options)
    routine, arrays = matrix.compressed("flow")
    arguments = (len(potential), *arrays, demands, potential, None, 0)
    report = run(routine, arguments, matrix.numbering, passed, handle, progress)
    return Flow(report, {**options, "signed": 0}, potential)._checked()


def _read_graph(A: MatrixLike, options: Options) -> Matrix:
    matrix = read_matrix(A, options, square=True)
    if matrix.numbering.rows is not None:
        refuse_totals(matrix.values, matrix.numbering.rows, matrix.numbering.cols)
    return matrix


def _read_start(
    matrix: Matrix, start: VectorLike | None, options: Options
) -> tuple[NDArray[np.float64], Options]:
    """The array for the result, and the options to pass with it."""
    n, options = matrix.shape[0], matrix.with_layout(options)
    if start is None:
        return np.zeros(n), options
    first = read_vector(start, n, matrix.numbering.rows, "start")
    return first.copy(), {**options, "warm_start": 1}
