"""Puts what the library says about rows and columns in the caller's terms."""

import re
from typing import NamedTuple

import numpy as np

from ._labels import series
from ._types import Array, Labels

_LISTS = [
    ("witness_rows", "witness_cols"),
    ("unsolved_rows", "unsolved_cols"),
    ("vanishing_rows", "vanishing_cols"),
    ("row_blocks", "col_blocks"),
]
_OPPOSITE = {"row": "column", "rows": "columns", "r": "c", "logx": "logy"}
_OPPOSITE["row_penalty"] = "col_penalty"
_OPPOSITE |= {second: first for first, second in _OPPOSITE.items()}
_VECTORS = {"r": "rows", "c": "cols", "demand": "demand"}
_VECTORS |= {"logx": "logx", "logy": "logy", "logd": "logd", "x": "x"}


class Numbering(NamedTuple):
    """How the matrix that the library saw differs from the caller's."""

    base: int = 0  # the dense routines count from 1
    transposed: bool = False
    rows: Labels = None
    cols: Labels = None

    def lists(self, found: dict[str, bytearray]) -> dict[str, Array]:
        lists = {}
        for names in _LISTS:
            sources = names[::-1] if self.transposed else names
            for name, source, labels in zip(names, sources, (self.rows, self.cols), strict=True):
                values = np.frombuffer(found.get(source, b""), np.int64) - self.base
                if name.endswith("blocks"):
                    lists[name] = series(values, labels if values.size else None)
                else:
                    lists[name] = values if labels is None else labels[values]
        return lists

    def reword(self, message: str) -> str:
        """Count from 0, undo the transposition, and name labels and Python's arguments."""
        message = re.sub(r"^argument \d+ \(\w+\): |\ba\[\d+\], (entry .*?\)),", r"\1", message)
        message = message.replace("rowptr", "indptr").replace("colind", "indices")
        if self.transposed:
            message = re.sub(r"\w+", lambda word: _OPPOSITE.get(word[0], word[0]), message)
        places = (
            r"\bentry \((?P<i>\d+), (?P<j>\d+)\)"
            rf"|\b(?P<vector>{'|'.join(_VECTORS)})\[(?P<k>\d+)\]"
            r"|\b(?P<kind>rows?|columns?|vertex|vertices) (?P<numbers>\d+(?:, \d+)*)\b"
        )
        return re.sub(places, self._place, message)

    def _place(self, found: re.Match[str]) -> str:
        if vector := found["vector"]:
            labels = self.cols if vector in ("c", "logy") else self.rows
            return f"{_VECTORS[vector]}[{self._name(found['k'], labels)}]"
        if kind := found["kind"]:
            labels = self.cols if kind.startswith("column") else self.rows
            return f"{kind} " + ", ".join(
                self._name(number, labels) for number in found["numbers"].split(", ")
            )
        i, j = found.group("j", "i") if self.transposed else found.group("i", "j")
        return f"entry ({self._name(i, self.rows)}, {self._name(j, self.cols)})"

    def _name(self, number: str, labels: Labels) -> str:
        k = int(number) - self.base
        return str(k) if labels is None else repr(labels[k : k + 1].tolist()[0])
