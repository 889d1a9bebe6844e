"""Reads the caller's matrices and vectors, in place wherever the library can take them so."""

import functools
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _labels
from ._numbering import Numbering
from ._types import Labels, MatrixLike, Options, VectorLike

PRECISIONS: dict[np.dtype[Any], str] = {
    np.dtype(np.float32): "s",
    np.dtype(np.float64): "d",
    np.dtype(np.complex64): "c",
    np.dtype(np.complex128): "z",
}
_WIDTHS: dict[np.dtype[Any], str] = {np.dtype(np.int32): "", np.dtype(np.int64): "_64"}
_FLOAT = np.dtype(np.float64)
_UNLABELLED = Numbering()


def numbers(value: object, name: str) -> NDArray[Any]:
    """An aligned array in one of the four precisions, contiguous by rows or by columns."""
    if type(value) is np.ndarray and value.dtype in PRECISIONS:
        flags = value.flags
        if flags.forc and flags.aligned:
            return value
    if isinstance(value, np.ma.MaskedArray) and np.any(np.ma.getmask(value)):
        raise ValueError(f"{name} has masked values")
    array = np.asarray(value)
    if array.dtype.kind == "O":
        array = _from_objects(array, name)
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, not {array.dtype}")
    if kind == "c":
        precision = "F" if size == 8 else "D"
    else:
        precision = "f" if kind == "f" and size <= 4 else "d"
    in_place = array.flags.forc and array.flags.aligned
    return array.astype(precision, order="F" if array.flags.fnc else "C", copy=not in_place)


def _from_objects(array: NDArray[Any], name: str) -> NDArray[Any]:
    for item in array.flat:
        if not hasattr(item, "__float__") and not hasattr(item, "__complex__"):
            raise TypeError(f"{name} must hold numbers, not {type(item).__name__}")
    is_complex = any(isinstance(item, complex | np.complexfloating) for item in array.flat)
    try:
        return array.astype(complex if is_complex else float)
    except OverflowError as error:
        raise ValueError(f"{name}: {error}") from None


def reals(value: object, name: str) -> NDArray[np.float64]:
    array = numbers(value, name)
    if array.dtype.kind == "c":
        raise TypeError(f"{name} must be real")
    return array.astype(np.float64, copy=False)


def read_vector(
    value: VectorLike, size: int, labels: Labels, name: str, side: str = "the rows"
) -> NDArray[np.float64]:
    """One double for each row or column, matched by label if value has labels."""
    if type(value) is np.ndarray and value.dtype is _FLOAT and value.shape == (size,):
        return numbers(value, name)
    source: Any = value
    given = None
    if _labels.is_pandas(source, "DataFrame") and 1 in source.shape:
        source = source.iloc[:, 0] if source.shape[1] == 1 else source.iloc[0]
    if _labels.is_pandas(source, "Series"):
        given, source = source.index.tolist(), _values_of(source, [source.dtype])
    elif isinstance(source, Mapping):
        given, source = list(source), list(source.values())
    vector = reals(source, name)
    if vector.ndim == 2 and 1 in vector.shape:
        vector = vector.ravel()
    if given is not None and vector.shape == (len(given),):
        wanted = list(range(size)) if labels is None else labels.tolist()
        vector, given = _labels.without_total(vector, given, wanted)
        vector = vector[_labels.places(given, wanted, name, side)]
    if vector.shape != (size,):
        raise ValueError(f"{name} must have {size} values, but has the shape {vector.shape}")
    return vector


def _values_of(table: Any, dtypes: list[Any]) -> Any:
    """pandas' own numeric types would come as objects."""
    if all(isinstance(dtype, np.dtype) for dtype in dtypes):
        return table.to_numpy()
    if all(dtype.kind in "biuf" for dtype in dtypes):
        return table.to_numpy(float, na_value=np.nan)
    return table.to_numpy()


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


@dataclass(slots=True)
class Matrix:
    """A matrix as the library takes it. A dense one has values of its shape, and no pattern."""

    source: Any
    shape: tuple[int, int]
    values: NDArray[Any]
    by_columns: bool
    pattern: tuple[NDArray[Any], NDArray[Any]] | None = None
    numbering: Numbering = _UNLABELLED

    def compressed(self, stem: str) -> tuple[str, tuple[NDArray[Any], ...]]:
        """The full name of a sparse routine, and the three arrays to give it."""
        m, n = self.shape
        indptr, indices = self.pattern or _full_pattern(*((n, m) if self.by_columns else (m, n)))
        routine = PRECISIONS[self.values.dtype] + stem + _WIDTHS[indptr.dtype]
        return routine, (indptr, indices, self.values)

    def places(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """The row and the column of each value of a sparse matrix."""
        assert self.pattern is not None
        indptr, indices = self.pattern
        lengths, width = np.diff(indptr), self.shape[not self.by_columns]
        if np.any(lengths < 0) or np.any((indices < 0) | (indices >= width)):
            raise ValueError("the matrix has an indptr that decreases, or indices out of range")
        lines = np.repeat(np.arange(len(lengths)), lengths)
        return (indices, lines) if self.by_columns else (lines, indices)

    def with_layout(self, options: Options) -> Options:
        return {**options, "layout": "csc"} if self.by_columns else options

    def require_real(self) -> None:
        if self.values.dtype.kind == "c":
            raise TypeError("the matrix must be real")

    def rebuild(self, values: NDArray[Any], pattern: tuple[Any, Any] | None = None) -> Any:
        """A matrix of the source's kind with other values, and perhaps another pattern."""
        source = self.source
        if self.pattern is not None:
            indptr, indices = pattern or (self.pattern[0].copy(), self.pattern[1].copy())
            sparse = sys.modules["scipy.sparse"]
            kind = "matrix" if type(source).__name__.endswith("matrix") else "array"
            make = getattr(sparse, f"{'csc' if self.by_columns else 'csr'}_{kind}")
            return make((values, indices, indptr), self.shape).asformat(source.format)
        if isinstance(source, np.ma.MaskedArray):
            return np.ma.MaskedArray(values, np.ma.getmaskarray(source).copy())
        if isinstance(source, np.matrix):
            return values.view(np.matrix)
        return _labels.frame(values, self.numbering.rows, self.numbering.cols)


def _make_full_pattern(lines: int, length: int) -> tuple[NDArray[Any], NDArray[Any]]:
    index: Any = np.int32 if max(lines * length, lines, length) < 2**31 else np.int64
    indptr = np.arange(lines + 1, dtype=index) * index(length)
    return indptr, np.tile(np.arange(length, dtype=index), lines)


_small_full_pattern = functools.lru_cache(maxsize=16)(_make_full_pattern)


def _full_pattern(lines: int, length: int) -> tuple[NDArray[Any], NDArray[Any]]:
    small = max(lines, length) <= 100
    return (_small_full_pattern if small else _make_full_pattern)(lines, length)


def _read_sparse(source: Any, name: str) -> Matrix:
    shape = source.shape
    if len(shape) != 2:
        raise ValueError(f"{name} must have two dimensions, but has the shape {shape}")
    stored, form = source, source.format
    if form == "coo":
        # The constructor checks the indices, on which SciPy's conversion relies.
        stored = type(source)((source.data, (source.row, source.col)), shape).tocsr()
    elif form != "csr" and form != "csc":
        stored = source.tocsr()
    indptr, indices, values = stored.indptr, stored.indices, numbers(stored.data, name)
    index = indptr.dtype
    if not (
        index in _WIDTHS and index == indices.dtype and indptr.flags.carray and indices.flags.carray
    ):
        indptr, indices = _usable_pattern(indptr, indices, name)
    lines = shape[form == "csc"]
    if indptr.shape != (lines + 1,) or indptr[0] != 0:
        raise ValueError(f"{name}.indptr must start at 0, and have {lines + 1} entries")
    entries = indptr.item(-1)
    if indices.shape != (entries,) or values.shape != (entries,):
        if not all(array.ndim == 1 and 0 <= entries <= len(array) for array in (indices, values)):
            raise ValueError(
                f"{name}.indptr ends at {entries}, but indices has the shape {indices.shape} "
                f"and data {values.shape}"
            )
        indices, values = indices[:entries], values[:entries]
    return Matrix(source, shape, values, form == "csc", (indptr, indices))


def _usable_pattern(indptr: Any, indices: Any, name: str) -> tuple[NDArray[Any], NDArray[Any]]:
    if indptr.dtype.kind not in "iu" or indices.dtype.kind not in "iu":
        raise TypeError(f"{name}.indptr and {name}.indices must hold integers")
    index = np.int32 if np.can_cast(np.result_type(indptr, indices), np.int32) else np.int64
    return np.require(indptr, index, ["C", "A"]), np.require(indices, index, ["C", "A"])


def read_matrix(
    source: MatrixLike, options: Options, square: bool = False, name: str = "A"
) -> Matrix:
    """If square, row i and column i stand for the same thing, and are matched by label."""
    if type(source) is np.ndarray or not is_sparse(source):
        matrix = _read_dense(source, options, square, name)
    else:
        matrix = _read_sparse(source, name)
    if square and matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"{name} must be square, but has the shape {matrix.shape}")
    return matrix


def _read_dense(source: Any, options: Options, square: bool, name: str) -> Matrix:
    if type(source) is np.ndarray:
        values, numbering = numbers(source, name), _UNLABELLED
    elif _labels.is_pandas(source, "DataFrame"):
        table = _labels.columns_as_rows(source) if square else source
        try:
            values = numbers(_values_of(table, table.dtypes.tolist()), name)
        except TypeError as error:
            advice = "move labels to the index by set_index, or pivot a long table"
            raise TypeError(f"{error}: {advice}") from None
        numbering = Numbering(rows=table.index, cols=table.columns)
    elif isinstance(source, np.ma.MaskedArray):
        absent = -np.inf if options.get("log_input") else 0
        values, numbering = numbers(source.data, name).copy("K"), _UNLABELLED
        values[np.ma.getmaskarray(source)] = absent
    else:
        values, numbering = numbers(source, name), _UNLABELLED
    shape: Any = values.shape
    if len(shape) != 2:
        raise ValueError(f"{name} must have two dimensions, but has the shape {shape}")
    return Matrix(source, shape, values, values.flags.fnc, None, numbering)


def read_square_dense(
    source: MatrixLike,
    error: type[Exception] = ValueError,
    similarity: bool = True,
    name: str = "A",
) -> tuple[Matrix, NDArray[Any]]:
    """The matrix, and a finite copy by columns for a routine that follows LAPACK's."""
    matrix = (
        _read_sparse(source, name)
        if is_sparse(source)
        else _read_dense(source, {}, similarity, name)
    )
    if matrix.shape[0] != matrix.shape[1]:
        raise error(f"{name} must be square, but has the shape {matrix.shape}")
    if matrix.pattern is None:
        copy = np.array(matrix.values, order="F")
    else:
        copy = np.zeros(matrix.shape, matrix.values.dtype, order="F")
        np.add.at(copy, matrix.places(), matrix.values)
    if not np.isfinite(copy).all():
        i, j = np.argwhere(~np.isfinite(copy))[0]
        raise error(matrix.numbering.reword(f"entry ({i}, {j}) of {name} is not finite"))
    return matrix, copy
