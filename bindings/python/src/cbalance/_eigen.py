"""Eigenvalues and eigenvectors of dense matrices."""

from typing import Any, NamedTuple

import numpy as np
from numpy.linalg import LinAlgError
from numpy.typing import NDArray

from ._arrays import PRECISIONS, is_sparse, numbers, read_square_dense
from ._fits import Fit
from ._handle import Handle, Report, gather, run
from ._labels import frame, is_pandas
from ._types import Array, MatrixLike, Progress


class _LinAlgValueError(LinAlgError, ValueError):
    """NumPy 1.24's LinAlgError is no ValueError."""


class Eigensystem(Fit):
    """Eigenvalues, and the eigenvectors that were asked for.

    All are real if the matrix and its eigenvalues are. ``statistics["value_error"]`` is a
    first-order bound on the error of every eigenvalue, over the largest modulus.

    Attributes
    ----------
    values : ndarray
    vectors, left_vectors : ndarray, DataFrame or None
        Column k, of 2-norm 1, belongs to ``values[k]``.
    """

    def __init__(self, report: Report, values: NDArray[Any], vectors: Any, left: Any) -> None:
        super().__init__(report)
        self.values = values
        self.vectors: Array = vectors
        self.left_vectors: Array = left


class EigResult(NamedTuple):
    """The pair that `eig` returns."""

    eigenvalues: NDArray[Any]
    eigenvectors: Array


def geev(
    A: MatrixLike,
    *,
    left: bool = False,
    right: bool = True,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> Eigensystem:
    """Solve ``A v = w v`` as LAPACK does, and again after exact balancing if that gains digits.

    Parameters
    ----------
    A : array_like, sparse matrix or DataFrame
        A square matrix, which is solved as a dense one.
    left, right : bool
        Whether to compute the left and the right eigenvectors.
    handle, progress, **options
        As for `scale`. ``measure_error=True`` always computes the statistic ``value_error``.

    Raises
    ------
    numpy.linalg.LinAlgError
        If A is not square or not finite, when it is also a ValueError, or the QR iteration fails.

    Examples
    --------
    >>> fit = cbalance.geev([[0, 4], [1, 0]], measure_error=True)
    >>> np.sort(fit.values).round(6), fit.statistics["value_error"] < 1e-13
    (array([-2.,  2.]), True)
    """
    options = gather(handle, options)
    matrix, a = read_square_dense(A, _LinAlgValueError)
    n, real = len(a), a.dtype.kind == "f"
    w = np.zeros((2, n) if real else (1, n), a.dtype)
    vl, vr = (np.zeros_like(a) if wanted else None for wanted in (left, right))
    lda, jobs = max(n, 1), ("V" if left else "N", "V" if right else "N")
    arguments = (*jobs, n, a, lda, *w, vl, lda, vr, lda, None, 0)
    numbering = matrix.numbering._replace(base=1)
    report = run(PRECISIONS[a.dtype] + "geev", arguments, numbering, options, handle, progress)
    if report.statistics["unconverged"] > 0:
        raise LinAlgError(report.message)
    values = w[0]
    if real and w[1].any():
        values = w[0] + 1j * w[1]
        vl, vr = (None if v is None else _unpacked(v, w[1]) for v in (vl, vr))
    vl, vr = (None if v is None else frame(v, numbering.rows) for v in (vl, vr))
    return Eigensystem(report, values, vr, vl)._checked()


def _unpacked(packed: NDArray[Any], imaginary_parts: NDArray[Any]) -> NDArray[Any]:
    """A conjugate pair's two columns hold the real and the imaginary part of its first vector."""
    first = np.flatnonzero(imaginary_parts > 0)
    vectors = packed.astype(np.result_type(packed, np.complex64))
    vectors.imag[:, first] = packed[:, first + 1]
    vectors[:, first + 1] = vectors[:, first].conj()
    return vectors


def eig(
    a: MatrixLike,
    *,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> EigResult:
    """The eigenvalues and right eigenvectors, as from ``numpy.linalg.eig``, by `geev`.

    a may be a stack of matrices, in its last two axes.

    Examples
    --------
    >>> A = np.array([[0.0, 4.0], [1.0, 0.0]])
    >>> w, v = cbalance.eig(A)
    >>> np.allclose(A @ v, v * w)
    True
    """
    return EigResult(*_solve_each(a, True, handle, progress, options))


def eigvals(
    a: MatrixLike,
    *,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> NDArray[Any]:
    """The eigenvalues, as from ``numpy.linalg.eigvals``, by `geev`.

    Examples
    --------
    The Clement matrix has the eigenvalues -199, -197, ..., 199:

    >>> k = np.arange(1, 200)
    >>> w = cbalance.eigvals(np.diag(k, 1) + np.diag(k[::-1], -1))
    >>> np.allclose(np.sort(w), np.arange(-199, 200, 2), rtol=1e-11)
    True
    """
    return _solve_each(a, False, handle, progress, options)[0]


def _solve_each(
    a: MatrixLike, right: bool, handle: Handle | None, progress: Progress, options: dict[str, Any]
) -> tuple[NDArray[Any], Any]:
    def solve(matrix: MatrixLike) -> Eigensystem:
        return geev(matrix, left=False, right=right, handle=handle, progress=progress, **options)

    if not (is_sparse(a) or is_pandas(a, "DataFrame") or isinstance(a, np.ma.MaskedArray)):
        stack = numbers(a, "a")
        if stack.ndim < 2 or stack.shape[-1] != stack.shape[-2]:
            raise _LinAlgValueError(f"the last two axes of the shape {stack.shape} must be equal")
        if stack.ndim > 2:
            fits = [solve(stack[place]) for place in np.ndindex(stack.shape[:-2])]
            dtype = np.result_type(stack, *{fit.values.dtype for fit in fits})
            values = np.array([fit.values for fit in fits], dtype).reshape(stack.shape[:-1])
            if not right:
                return values, None
            return values, np.array([fit.vectors for fit in fits], dtype).reshape(stack.shape)
    fit = solve(a)
    is_matrix = right and isinstance(a, np.matrix)
    return fit.values, fit.vectors.view(np.matrix) if is_matrix else fit.vectors
