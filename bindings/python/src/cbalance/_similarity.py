"""Balancing before an eigen-solve, by permutations and powers of 2, which round no entry."""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import PRECISIONS, Matrix, numbers, read_matrix, read_square_dense
from ._fits import Fit
from ._handle import Handle, Report, gather, run
from ._labels import frame, is_pandas, reordered, series
from ._numbering import Numbering
from ._types import Array, Labels, MatrixLike, Progress

Job = Literal["N", "P", "S", "B"]
Side = Literal["right", "left"]


class _Change(NamedTuple):
    """Line k of the result is line perm[k] of the input, and has the factor 2**exponent[k]."""

    perm: NDArray[np.int64]
    exponent: NDArray[np.int64]
    labels: Labels

    @property
    def new_labels(self) -> Labels:
        return None if self.labels is None else self.labels[self.perm]

    def undo(self, vectors: Any, side: str) -> Array:
        """xcsrbak: side "R" multiplies by the factors, and "L" divides."""
        given, n = numbers(vectors, "vectors"), len(self.perm)
        if is_pandas(vectors, "DataFrame") or is_pandas(vectors, "Series"):
            given = reordered(given, vectors.index, self.new_labels, "vectors", "the matrix")
        if given.ndim not in (1, 2) or len(given) != n:
            raise ValueError(f"vectors must have {n} rows, but has the shape {given.shape}")
        v = np.array(given, order="F")
        count = v.shape[1] if v.ndim == 2 else 1
        no_pairs = (None,) if v.dtype.kind == "f" else ()
        arguments = (side, n, self.perm, self.exponent, count, v, max(n, 1), *no_pairs)
        run(PRECISIONS[v.dtype] + "csrbak_64", arguments, Numbering(), {})
        return frame(v, self.labels) if v.ndim == 2 else series(v, self.labels)


def _from_lapack(ilo: int, ihi: int, scale: NDArray[Any], labels: Labels) -> _Change:
    n = len(scale)
    perm, exponent = np.arange(n, dtype=np.int64), np.zeros(n, np.int64)
    for j in [*range(n - 1, ihi - 1, -1), *range(ilo - 1)]:
        k = int(scale[j]) - 1
        perm[j], perm[k] = perm[k], perm[j]
    exponent[ilo - 1 : ihi] = np.frexp(scale[ilo - 1 : ihi])[1] - 1
    return _Change(perm, exponent, labels)


def _is_right(side: str) -> bool:
    if side not in ("right", "left"):
        raise ValueError(f"side must be 'right' or 'left', not {side!r}")
    return side == "right"


def _checked_job(job: object) -> str:
    if not isinstance(job, str) or job.upper() not in ("N", "P", "S", "B"):
        raise ValueError(f"job must be 'N', 'P', 'S' or 'B', not {job!r}")
    return job


class Similarity(Fit):
    """``matrix[k, l] = A[perm[k], perm[l]] * 2**(exponent[l] - exponent[k])``.

    Attributes
    ----------
    matrix : ndarray, sparse matrix or DataFrame
        The balanced matrix, which has the eigenvalues of A.
    perm, exponent : ndarray of int
    """

    def __init__(self, report: Report, matrix: Any, change: _Change) -> None:
        super().__init__(report)
        self.matrix = matrix
        self.perm, self.exponent = change.perm, change.exponent
        self._change = change

    def back_transform(self, vectors: ArrayLike, side: Side = "right") -> Array:
        """Turn columns that are eigenvectors of `matrix` into those of A, with 2-norm 1."""
        return self._change.undo(vectors, "R" if _is_right(side) else "L")


class DenseSimilarity(Similarity):
    """The `Similarity` from `gebal`.

    Attributes
    ----------
    ilo, ihi, scale
        As from LAPACK's xGEBAL, so counted from 1.
    """

    def __init__(self, report: Report, b: NDArray[Any], ilo: int, ihi: int, scale: Any) -> None:
        change = _from_lapack(ilo, ihi, scale, report.numbering.rows)
        super().__init__(report, frame(b, change.new_labels, change.new_labels), change)
        self.ilo, self.ihi = ilo, ihi
        self.scale: NDArray[Any] = scale


class SparseSimilarity(Similarity):
    """The `Similarity` from `csrbal`.

    Attributes
    ----------
    blockptr : ndarray of int
        `matrix` is block upper triangular, with the blocks ``blockptr[k]:blockptr[k + 1]``.
    """

    def __init__(self, report: Report, matrix: Any, change: _Change, blockptr: Any) -> None:
        super().__init__(report, matrix, change)
        self.blockptr: NDArray[Any] = blockptr


class Pencil(Fit):
    """A balanced pencil.

    Attributes
    ----------
    a, b : ndarray or DataFrame
        The balanced matrices, which have the eigenvalues of the given ones.
    ilo, ihi, lscale, rscale
        As from LAPACK's xGGBAL, so counted from 1.
    """

    def __init__(self, report: Report, pair: Any, ilo: int, ihi: int, scales: Any) -> None:
        super().__init__(report)
        self.ilo, self.ihi = ilo, ihi
        self.lscale: NDArray[Any] = scales[0]
        self.rscale: NDArray[Any] = scales[1]
        self._rows = _from_lapack(ilo, ihi, self.lscale, report.numbering.rows)
        self._cols = _from_lapack(ilo, ihi, self.rscale, report.numbering.cols)
        self.a: Array = frame(pair[0], self._rows.new_labels, self._cols.new_labels)
        self.b: Array = frame(pair[1], self._rows.new_labels, self._cols.new_labels)

    def back_transform(self, vectors: ArrayLike, side: Side = "right") -> Array:
        """Turn columns that are eigenvectors of (a, b) into the given pencil's, with 2-norm 1."""
        return (self._cols if _is_right(side) else self._rows).undo(vectors, "R")


def gebal(
    A: MatrixLike,
    job: Job = "B",
    *,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> DenseSimilarity:
    """Balance a dense matrix as LAPACK does, or exactly where its eigenvalues gain by that.

    The factors may be far more ill-conditioned than LAPACK's. Use them to transform eigenvectors
    back, but not a whole matrix, such as an exponential.

    Parameters
    ----------
    A : array_like or DataFrame
        A square matrix. It is not overwritten.
    job : {"B", "P", "S", "N"}
        Both permute and scale, do one of them, or neither.
    handle, progress, **options
        As for `scale`. ``vectors=False`` says that only eigenvalues are wanted, and
        ``left_vectors=True`` that left eigenvectors are.

    Examples
    --------
    >>> A = np.array([[1.0, 4096.0], [1 / 1024, 1.0]])
    >>> fit = cbalance.gebal(A)
    >>> w, v = np.linalg.eig(fit.matrix)
    >>> v = fit.back_transform(v)
    >>> np.allclose(A @ v, v * w)
    True
    """
    options = gather(handle, options)
    matrix, a = read_square_dense(A)
    n, numbering = len(a), matrix.numbering._replace(base=1)
    ends, scale = np.zeros((2, 1), np.int32), np.ones(n, a.real.dtype)
    arguments = (_checked_job(job), n, a, max(n, 1), *ends, scale, None, 0)
    report = run(PRECISIONS[a.dtype] + "gebal", arguments, numbering, options, handle, progress)
    return DenseSimilarity(report, a, ends.item(0), ends.item(1), scale)._checked()


def csrbal(
    A: MatrixLike,
    job: Job = "B",
    *,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> SparseSimilarity:
    """`gebal` for a sparse matrix. Its guard is a heuristic, so check residuals on A.

    The balanced matrix has A's format, and is a CSR array if A is dense.

    Examples
    --------
    >>> from scipy.sparse import csr_array
    >>> fit = cbalance.csrbal(csr_array([[1.0, 0.0], [5.0, 2.0]]))
    >>> fit.matrix.toarray().diagonal(), fit.perm.tolist(), fit.blockptr.tolist()
    (array([2., 1.]), [1, 0], [0, 1, 2])
    """
    options = gather(handle, options)
    matrix = _as_sparse(read_matrix(A, {}, square=True))
    n = matrix.shape[0]
    routine, arrays = matrix.compressed("csrbal")
    perm, count, blockptr = (np.zeros(size, arrays[0].dtype) for size in (n, 1, n + 1))
    exponent = np.zeros(n, np.int64)
    indptr, indices, values = map(np.zeros_like, arrays)
    results = (perm, count, blockptr, exponent, indptr, indices, values)
    arguments = (_checked_job(job), n, *arrays, *results, None, 0)
    options = matrix.with_layout(options)
    report = run(routine, arguments, matrix.numbering, options, handle, progress)
    change = _Change(perm.astype(np.int64), exponent, matrix.numbering.rows)
    balanced = matrix.rebuild(values, (indptr, indices))
    return SparseSimilarity(report, balanced, change, blockptr[: count[0] + 1])._checked()


def _as_sparse(matrix: Matrix) -> Matrix:
    if matrix.pattern is not None:
        return matrix
    from scipy.sparse import csr_array

    sparse = read_matrix(csr_array(matrix.values), {})
    sparse.numbering = matrix.numbering
    return sparse


def ggbal(
    A: MatrixLike,
    B: MatrixLike,
    job: Job = "B",
    *,
    handle: Handle | None = None,
    progress: Progress = False,
    **options: float | str,
) -> Pencil:
    """Balance the pencil ``A - w B`` before a generalised eigen-solve.

    The labels of B are matched with those of A. The other arguments are those of `gebal`.

    Examples
    --------
    >>> A, B = np.array([[1, 2], [3e20, 2e20]]), np.diag([1, 1e20])
    >>> fit = cbalance.ggbal(A, B)
    >>> w, v = np.linalg.eig(np.linalg.solve(fit.b, fit.a))
    >>> v = fit.back_transform(v)
    >>> np.sort(w.real).round(6), np.allclose(A @ v, B @ v * w)
    (array([-1.,  4.]), True)
    """
    options = gather(handle, options)
    first, a = read_square_dense(A, similarity=False)
    second, b = read_square_dense(B, similarity=False, name="B")
    if a.shape != b.shape:
        raise ValueError(f"A has the shape {a.shape}, but B has {b.shape}")
    wanted, given = first.numbering, second.numbering
    b = reordered(b, given.rows, wanted.rows, "B", "the rows of A")
    b = reordered(b.T, given.cols, wanted.cols, "B", "the columns of A").T
    dtype = np.result_type(a, b)
    a, b = np.asfortranarray(a, dtype), np.asfortranarray(b, dtype)
    n, lda, numbering = len(a), max(len(a), 1), wanted._replace(base=1)
    ends, scales = np.zeros((2, 1), np.int32), np.ones((2, n), a.real.dtype)
    arguments = (_checked_job(job), n, a, lda, b, lda, *ends, *scales, None, 0)
    report = run(PRECISIONS[dtype] + "ggbal", arguments, numbering, options, handle, progress)
    return Pencil(report, (a, b), ends.item(0), ends.item(1), scales)._checked()
