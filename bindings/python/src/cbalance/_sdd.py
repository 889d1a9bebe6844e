"""Symmetric diagonally dominant (SDD) matrices, and functions that have them as Hessians."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Matrix, read_matrix, read_vector, reals
from ._fits import Fit
from ._handle import OK, Handle, Report, gather, run
from ._labels import frame, is_pandas, places, series
from ._numbering import Numbering
from ._types import Array, MatrixLike, Progress, Vector, VectorLike

_Point = NDArray[np.float64]


class Solution(Fit):
    """The result of a solve, or of the box oracle.

    Attributes
    ----------
    x : ndarray, Series or DataFrame
        It has the shape of the right-hand side.
    """

    def __init__(self, report: Report, x: Array) -> None:
        super().__init__(report)
        self.x = x


class SddFactor(Fit):
    """A factored SDD matrix, from `sdd_factor`. Unlike other results, it cannot be pickled."""

    def __init__(self, report: Report, handle: Handle, size: int) -> None:
        super().__init__(report)
        self._handle, self._size = handle, size

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("an SddFactor cannot be pickled: send the matrix, and factor it there")

    def solve(self, b: VectorLike, *, progress: Progress = False, **options: Any) -> Solution:
        """Solve ``M x = b`` to ``tol``, for a vector or for each column of a matrix.

        On a connected part where M is singular, b must sum to 0, and x has mean 0.
        """
        return self._use("sdd_solve", b, progress, options)

    def oracle(self, b: VectorLike, *, progress: Progress = False, **options: Any) -> Solution:
        """Nearly minimise ``q(x) = x @ M @ x / 2 + b @ x`` over a box.

        No entry of x exceeds ``statistics["oracle_k"]`` of the factor in size. By sampling, and
        unchecked, q(x) is at most half the least value of q with entries of size 1 at most.
        """
        return self._use("sdd_oracle", b, progress, options)

    def _use(self, routine: str, b: Any, progress: Progress, options: dict[str, Any]) -> Solution:
        n, labels = self._size, self._report.numbering.rows
        if np.ndim(b) == 2:
            sides = reals(b, "b")
            if is_pandas(b, "DataFrame"):
                wanted = list(range(n)) if labels is None else labels.tolist()
                sides = sides[places(b.index.tolist(), wanted, "b", "the rows")]
            if len(sides) != n:
                raise ValueError(f"b must have {n} rows, but has the shape {sides.shape}")
            sides, count = np.asfortranarray(sides), sides.shape[1]
        else:
            sides, count = read_vector(b, n, labels, "b"), 1
        x = np.zeros_like(sides)
        options = gather(self._handle, options)
        arguments = (count, sides, n, x, n)
        report = run(routine, arguments, Numbering(rows=labels), options, self._handle, progress)
        if x.ndim == 1:
            return Solution(report, series(x, labels))._checked()
        names = b.columns if is_pandas(b, "DataFrame") else None
        return Solution(report, frame(x, labels, names))._checked()


def sdd_factor(M: MatrixLike, *, progress: Progress = False, **options: float | str) -> SddFactor:
    """Prepare to solve with a symmetric diagonally dominant matrix, such as a Laplacian.

    Parameters
    ----------
    M : array_like, sparse matrix or DataFrame
        Real, with no positive entry off the diagonal. With ``symmetric=True`` it is one triangle.
    progress, **options
        As for `scale`. The options stay with the factor. ``samples=1`` is quickest if you will only
        solve.

    Raises
    ------
    TimeoutError
        If ``max_seconds`` or `progress` stops the call, which leaves no factor.

    Examples
    --------
    >>> cbalance.sdd_factor([[2, -1], [-1, 2]]).solve([3, 0]).x.round(6)
    array([2., 1.])
    """
    handle = Handle(**options)
    matrix = read_matrix(M, {}, square=True, name="M")
    matrix.require_real()
    routine, arrays = matrix.compressed("sdd_factor")
    n, passed = matrix.shape[0], matrix.with_layout(options)
    report = run(routine, (n, *arrays), matrix.numbering, passed, handle, progress)
    if report.status != OK:
        raise TimeoutError(report.message)
    return SddFactor(report, handle, n)


class Minimum(Fit):
    """The best point that `minimize` found.

    Attributes
    ----------
    x : ndarray or Series
    fun : float
        The function's value there.
    """

    def __init__(self, report: Report, x: Vector, fun: float) -> None:
        super().__init__(report)
        self.x, self.fun = x, fun


class _Pattern:
    """The places of the Hessian's entries, the diagonal among them, in the order of its rows."""

    def __init__(self, n: int, example: MatrixLike) -> None:
        self._n = n
        self._keys = np.union1d(self._entries(example)[0], np.arange(n, dtype=np.int64) * (n + 1))
        self.indptr = np.searchsorted(self._keys, np.arange(n + 1) * n).astype(np.int64)
        self.indices = self._keys % max(n, 1)

    def _entries(self, hessian: MatrixLike) -> tuple[NDArray[np.int64], NDArray[Any]]:
        matrix: Matrix = read_matrix(hessian, {}, name="the Hessian")
        matrix.require_real()
        if matrix.shape != (self._n, self._n):
            raise ValueError(f"the Hessian has the shape {matrix.shape}, for {self._n} variables")
        if matrix.pattern is None:
            return np.arange(self._n**2, dtype=np.int64), matrix.values.ravel()
        rows, cols = matrix.places()
        return rows.astype(np.int64) * self._n + cols, matrix.values

    def values(self, hessian: MatrixLike) -> NDArray[Any]:
        keys, values = self._entries(hessian)
        keys, values = keys[values != 0], values[values != 0]
        places = np.searchsorted(self._keys, keys)
        if len(outside := keys[self._keys[places] != keys]):
            place = divmod(int(outside[0]), self._n)
            raise ValueError(f"entry {place} of the Hessian is outside its pattern: give pattern")
        return np.bincount(places, values, len(self._keys)).astype(np.float64, copy=False)


def minimize(
    fun: Callable[[_Point], float],
    x0: ArrayLike,
    *,
    jac: Callable[[_Point], ArrayLike],
    hess: Callable[[_Point], MatrixLike],
    pattern: MatrixLike | None = None,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> Minimum:
    """Minimise a convex function whose Hessian is symmetric diagonally dominant.

    The Hessian must change by a factor of at most e**2 when no variable moves by more than 1, as
    for sums of exponentials of the variables and of their differences. The iteration ends when no
    entry of the gradient exceeds ``tol`` times the Hessian's diagonal.

    Parameters
    ----------
    fun, jac, hess : callable
        The function, its gradient, and its dense or sparse Hessian, each of a NumPy vector.
    x0 : array_like or Series
        The start. The result keeps its labels.
    pattern : sparse matrix, optional
        It stores an entry wherever the Hessian may have one. The default is ``hess(x0)``.
    handle, progress, **options
        As for `scale`.

    Examples
    --------
    >>> c = np.array([1.0, 2.0])
    >>> fit = cbalance.minimize(lambda x: np.sum(np.exp(x) - c * x), [3, 3],
    ...                         jac=lambda x: np.exp(x) - c, hess=lambda x: np.diag(np.exp(x)))
    >>> np.exp(fit.x).round(6)
    array([1., 2.])
    """
    options = gather(handle, options)
    start: Any = x0
    labels, n = start.index if is_pandas(start, "Series") else None, int(np.size(start))
    x = read_vector(start if labels is None else start.to_numpy(), n, None, "x0").copy()
    places = _Pattern(n, hess(x.copy()) if pattern is None else pattern)

    def evaluate(point: bytes, with_jac: bool, with_hess: bool) -> tuple[float, bytes, bytes]:
        def at() -> _Point:
            return np.frombuffer(point).copy()

        return (
            fun(at()),
            read_vector(jac(at()), n, None, "the gradient").tobytes() if with_jac else b"",
            places.values(hess(at())).tobytes() if with_hess else b"",
        )

    arguments = (n, places.indptr, places.indices, evaluate, x)
    numbering = Numbering(rows=labels, cols=labels)
    report = run("dminimize_64", arguments, numbering, options, handle, progress)
    return Minimum(report, series(x, labels), float(fun(x.copy())))._checked()
