"""Matching by pandas' labels. pandas is never imported: whoever passes its objects has done so."""

import math
import sys
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import LabelWarning, warn
from ._types import Array, Labels

_TOTALS = {"all", "sum", "total", "totals", "grand total"}


def is_pandas(value: object, kind: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))


def series(values: NDArray[Any], labels: Labels) -> Array:
    return values if labels is None else sys.modules["pandas"].Series(values, labels, copy=False)


def frame(values: NDArray[Any], rows: Labels, cols: Labels = None) -> Array:
    if rows is None:
        return values
    return sys.modules["pandas"].DataFrame(values, rows, cols, copy=False)


def _listed(labels: Sequence[Any]) -> str:
    return ", ".join(map(repr, labels[:8])) + (", ..." if len(labels) > 8 else "")


def _are_numbers(labels: list[Any]) -> bool:
    """Whether these are the labels that pandas gives by default."""
    return labels == list(range(len(labels)))


def _with_one_nan(labels: list[Any]) -> list[Any]:
    """A set finds a NaN only if it is the same object."""
    return [math.nan if isinstance(label, float) and label != label else label for label in labels]


def _keys(given: list[Any], wanted: list[Any]) -> tuple[list[Any], list[Any]]:
    """Labels are compared as text if none agree otherwise, since read_csv makes headers strings."""
    given, wanted = _with_one_nan(given), _with_one_nan(wanted)
    if set(given).isdisjoint(wanted):
        return list(map(str, given)), list(map(str, wanted))
    return given, wanted


def places(given: list[Any], wanted: list[Any], name: str, side: str) -> NDArray[np.intp]:
    """Where each wanted label is among those of the argument name. side says what is wanted."""
    given_keys, wanted_keys = _keys(given, wanted)
    if len(given) == len(wanted) and set(given_keys).isdisjoint(wanted_keys):
        if _are_numbers(given):
            return np.arange(len(wanted))
        if _are_numbers(wanted):
            warn(LabelWarning(f"{side} have no labels, so {name} is paired by position"))
            return np.arange(len(wanted))
    for keys, owner in (given_keys, name), (wanted_keys, side):
        if repeated := [key for key, count in Counter(keys).items() if count > 1]:
            raise ValueError(f"labels are repeated in {owner}: {_listed(repeated)}")
    place = {key: k for k, key in enumerate(given_keys)}
    known = set(wanted_keys)
    if place.keys() == known:
        return np.array([place[key] for key in wanted_keys], np.intp)
    missing = [label for label, key in zip(wanted, wanted_keys, strict=True) if key not in place]
    extra = [label for label, key in zip(given, given_keys, strict=True) if key not in known]
    faults = [f"missing {_listed(missing)}"] if missing else []
    faults += [f"extra {_listed(extra)}"] if extra else []
    raise ValueError(f"{name} must have the labels of {side}: {'; '.join(faults)}")


def reordered(values: NDArray[Any], given: Labels, wanted: Labels, name: str, side: str) -> Array:
    """Move the rows of values from one order of labels to another, if there are both."""
    if given is None or wanted is None or given.equals(wanted):
        return values
    return values[places(given.tolist(), wanted.tolist(), name, side)]


def columns_as_rows(table: Any) -> Any:
    """The DataFrame with its columns in the order of the rows, for which they stand."""
    if table.index.equals(table.columns):
        return table
    rows, cols = table.index.tolist(), table.columns.tolist()
    col_keys, row_keys = _keys(cols, rows)
    if set(col_keys).isdisjoint(row_keys):
        if len(rows) == len(cols) and not (_are_numbers(rows) or _are_numbers(cols)):
            warn(LabelWarning("rows and columns share no label, so they are paired by position"))
        return table
    return table.iloc[:, places(cols, rows, "the columns", "the rows")]


def without_total(
    values: NDArray[np.float64], given: list[Any], wanted: list[Any]
) -> tuple[NDArray[np.float64], list[Any]]:
    """Leave out one extra target that is the sum of the others."""
    if len(given) == len(wanted) + 1 > 2:
        given_keys, wanted_keys = _keys(given, wanted)
        known = set(wanted_keys)
        extra = [k for k, key in enumerate(given_keys) if key not in known]
        if len(extra) == 1:
            k = extra[0]
            others = np.delete(values, k)
            if math.isclose(values[k], others.sum(), rel_tol=1e-6):
                return others, given[:k] + given[k + 1 :]
    return values, given


def refuse_totals(values: NDArray[Any], rows: Labels, cols: Labels) -> None:
    """A line of totals, such as crosstab(margins=True) adds, would count every entry twice."""
    for kind, labels, lines in ("row", rows, values), ("column", cols, values.T):
        for k, label in enumerate(labels.tolist()):
            if len(lines) > 2 and isinstance(label, str) and label.strip().lower() in _TOTALS:
                if np.allclose(2 * lines[k], lines.sum(axis=0), rtol=1e-3, atol=0):
                    raise ValueError(f"{kind} {label!r} is the sum of the others: drop it first")
