"""A transport problem: its arguments, read and checked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import is_sparse, numbers, read_matrix, read_vector, reals
from ._labels import is_pandas, places
from ._numbering import Numbering
from ._types import Labels, VectorLike

Doubles: TypeAlias = NDArray[np.float64]
Penalties: TypeAlias = float | Sequence[float] | NDArray[Any]

SINGLE, DOUBLE = np.dtype(np.float32), np.dtype(np.float64)
_UNLABELLED = Numbering()

# Totals may differ by this many roundings of float32, also if the weights come as doubles now.
_ROUNDINGS = 16


@dataclass(slots=True)
class Problem:
    """The plan is ``reference * exp(-M / reg)``, scaled. b has a column a histogram if several."""

    a: Doubles
    b: Doubles
    M: NDArray[Any]
    reg: float
    numbering: Numbering
    dtype: np.dtype[Any]  # of the results
    histograms: Labels = None  # of b's columns
    reference: NDArray[Any] | None = None  # None stands for ones, or with by_weights for a b'
    by_weights: bool = False
    penalties: tuple[float, float] | None = None  # reg_m / reg, unless both are infinite

    def soften(self, reg_m: Penalties) -> None:
        values = [reg_m] if type(reg_m) is float else reals(reg_m, "reg_m").ravel().tolist()
        if len(values) not in (1, 2):
            raise ValueError(f"reg_m must be a number or a pair, but has {len(values)} values")
        rows, cols = values[0], values[-1]
        if not (rows >= 0 and cols >= 0):
            raise ValueError(f"reg_m must be 0, positive or inf, not {reg_m}")
        if min(rows, cols) / self.reg < math.inf:
            self.penalties = rows / self.reg, cols / self.reg

    def check_values(self) -> None:
        """The library finds bad values in its own first pass. This names them for the caller."""
        rows, cols = self.numbering.rows, self.numbering.cols
        for name, weights, labels in ("a", self.a, rows), ("b", self.b, cols):
            good = (weights >= 0) & (weights < math.inf)
            _require(good, weights, name, (labels, self.histograms), "finite and not negative")
        _require(self.M > -math.inf, self.M, "M", (rows, cols), "a number or +inf")
        if float(self.M.min()) / self.reg == -math.inf:
            raise ValueError(f"M / reg overflows: M reaches {self.M.min()}, and reg is {self.reg}")


def _require(
    good: NDArray[np.bool_], values: NDArray[Any], name: str, labels: Sequence[Labels], what: str
) -> None:
    if not good.all():
        place = np.argwhere(~good)[0].tolist()
        keys = (k if on is None else on.tolist()[k] for k, on in zip(place, labels, strict=False))
        where = ", ".join(map(repr, keys))
        raise ValueError(f"{name}[{where}] is {values[tuple(place)]}, but must be {what}")


def read_number(value: Any, name: str) -> float:
    if type(value) is float:
        return value
    array = reals(value, name)
    if array.size != 1:
        raise TypeError(f"{name} must be one number, but has the shape {array.shape}")
    return float(array.item())


def read_problem(a: VectorLike, b: VectorLike, M: ArrayLike, reg: float) -> Problem:
    costs, numbering = _read_table(M, "M", math.inf)
    m, n = costs.shape
    if m == 0 or n == 0:
        raise ValueError(f"M must have rows and columns, but has the shape {costs.shape}")
    reg = read_number(reg, "reg")
    if not 0 < reg < math.inf:
        raise ValueError(f"reg must be positive and finite, not {reg}")
    single = costs.itemsize == 4 and _epsilon(a) > 1e-8 and _epsilon(b) > 1e-8
    rows = _read_weights(a, m, numbering.rows, "a", "the rows of M")
    histograms = None
    if _has_two_dimensions(b):
        cols, histograms = _read_histograms(b, n, numbering.cols)
    else:
        cols = _read_weights(b, n, numbering.cols, "b", "the columns of M")
    return Problem(rows, cols, costs, reg, numbering, SINGLE if single else DOUBLE, histograms)


def _epsilon(weights: object) -> float:
    """The precision of the weights' own type. A list has none, and takes that of M."""
    dtype = getattr(weights, "dtype", SINGLE)
    floating = isinstance(dtype, np.dtype) and dtype.kind == "f"
    return float(np.finfo(dtype if floating else DOUBLE).eps)


def _read_table(table: Any, name: str, masked: float) -> tuple[NDArray[Any], Numbering]:
    if type(table) is np.ndarray and table.dtype is DOUBLE and table.ndim == 2:
        return numbers(table, name), _UNLABELLED
    if is_sparse(table):
        raise TypeError(f"{name} must be dense; cbalance.scale takes a sparse kernel")
    if isinstance(table, np.ma.MaskedArray):
        table = np.where(np.ma.getmaskarray(table), masked, table.data)
    matrix = read_matrix(table, {}, False, name)
    if matrix.values.dtype.kind == "c":
        raise TypeError(f"{name} must be real")
    return matrix.values, matrix.numbering


def _read_weights(weights: Any, size: int, labels: Labels, name: str, side: str) -> Doubles:
    if isinstance(weights, np.ndarray):
        uniform = weights.shape == (0,)
    else:
        uniform = weights is None or (isinstance(weights, list | tuple) and not weights)
    return np.full(size, 1 / size) if uniform else read_vector(weights, size, labels, name, side)


def _has_two_dimensions(b: Any) -> bool:
    if hasattr(b, "ndim"):
        return bool(b.ndim == 2)
    return isinstance(b, list | tuple) and len(b) > 0 and np.ndim(b[0]) == 1


def _by_label(
    values: NDArray[Any], given: Labels, wanted: Labels, name: str, side: str
) -> NDArray[Any]:
    """The rows of values in M's order. Where M has no labels, its positions stand for them."""
    if given is None:
        return values
    keys = list(range(len(given))) if wanted is None else wanted.tolist()
    return values[places(given.tolist(), keys, name, side)]


def _read_histograms(b: Any, size: int, labels: Labels) -> tuple[Doubles, Labels]:
    values, numbering = _read_table(b, "b", math.nan)
    values = _by_label(values, numbering.rows, labels, "b", "the columns of M")
    if len(values) != size or values.size == 0:
        raise ValueError(f"b must have {size} values a histogram, but has the shape {values.shape}")
    return np.asfortranarray(values, DOUBLE), numbering.cols


def read_reference(c: ArrayLike, problem: Problem) -> NDArray[Any]:
    if problem.b.ndim == 2:
        raise ValueError("c cannot be given with several histograms in b")
    values, given = _read_table(c, "c", 0)
    wanted = problem.numbering
    values = _by_label(values, given.rows, wanted.rows, "c's rows", "the rows of M")
    values = _by_label(values.T, given.cols, wanted.cols, "c's columns", "the columns of M").T
    if values.shape != problem.M.shape:
        raise ValueError(f"c must have the shape {problem.M.shape}, not {values.shape}")
    good = (values >= 0) & (values < math.inf)
    _require(good, values, "c", (wanted.rows, wanted.cols), "finite and not negative")
    return values


def read_start(
    warmstart: Any, problem: Problem, k: int | None, unit: float
) -> tuple[Doubles, Doubles]:
    """New arrays with the log factors for histogram k, if any, which warmstart holds times unit."""
    if not isinstance(warmstart, tuple | list | np.ndarray) or len(warmstart) != 2:
        raise TypeError("warmstart must be a pair: a vector for the rows, and one for the columns")
    sides = ("the rows of M", problem.numbering.rows), ("the columns of M", problem.numbering.cols)
    start = []
    for index, (side, labels) in enumerate(sides):
        given, name = warmstart[index], f"warmstart[{index}]"
        if k is not None and np.shape(given)[1:] == problem.b.shape[1:]:
            given = given.iloc[:, k] if is_pandas(given, "DataFrame") else np.asarray(given)[:, k]
        logs = read_vector(given, problem.M.shape[index], labels, name, side) / unit
        _require(logs < math.inf, logs, name, [labels], "a number or -inf")
        # The weight was 0 in the earlier problem, and may not be now.
        start.append(np.where(logs > -math.inf, logs, 0.0))
    return start[0], start[1]


def rounding_of(a: object, b: object) -> float:
    """How far the totals of these weights may differ, relative to them."""
    return max(_ROUNDINGS * float(np.finfo(SINGLE).eps), _epsilon(a), _epsilon(b))
