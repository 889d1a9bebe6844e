"""The upper triangle of a contact map, in the form that the library reads without a copy.

It takes 12 bytes a pixel. Every pass works on a batch at a time, and so adds little to that.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]

BATCH = 1 << 15


class Pixels(NamedTuple):
    """Some entries of a map, in order of row."""

    rows: Integers
    cols: Integers
    counts: NDArray[Any]


def batches(total: int, size: int = BATCH) -> Iterator[slice]:
    return (slice(start, min(start + size, total)) for start in range(0, total, size))


def rows_of(indptr: Integers, batch: slice) -> Integers:
    """The row of each entry in a range of a CSR matrix's entries."""
    # A needle of another type would have all of indptr converted.
    ends = np.array([batch.start, batch.stop - 1], indptr.dtype)
    first, last = indptr.searchsorted(ends, "right") - 1
    lengths = np.diff(indptr[first : last + 2].clip(batch.start, batch.stop))
    return np.repeat(np.arange(first, last + 1), lengths)


@dataclass
class Triangle:
    """CSR arrays with no zeros, which are ours to change."""

    indptr: Integers
    indices: Integers
    data: Floats
    hollow: bool = False  # known to have no diagonal, which spares searching for it

    @classmethod
    def collect(cls, pixels: Iterable[Pixels], bins: int, most: int) -> "Triangle":
        """Gathers at most `most` pixels. Room that is not used is never touched."""
        index = np.int32 if max(bins, most) < 2**31 else np.int64
        triangle = cls(np.zeros(bins + 1, index), np.empty(most, index), np.empty(most))
        triangle._fill(pixels, bins)
        return triangle

    def _fill(self, pixels: Iterable[Pixels], bins: int) -> None:
        """Overwrites the arrays from their start. indptr is replaced only at the end."""
        indptr = np.zeros(bins + 1, self.indices.dtype)
        end, self.hollow = 0, True
        for rows, cols, counts in pixels:
            if rows.size:
                start, end = end, end + rows.size
                self.indices[start:end] = cols
                self.data[start:end] = counts
                self.hollow &= not (rows == cols).any()
                bounds = rows.searchsorted(np.arange(rows[0], rows[-1] + 1), "right")
                indptr[rows[0] + 1 : rows[-1] + 2] = start + bounds
        self.indptr = np.maximum.accumulate(indptr)
        self.indices, self.data = self.indices[:end], self.data[:end]

    @property
    def bins(self) -> int:
        return self.indptr.size - 1

    def pixels(self) -> Iterator[Pixels]:
        for batch in batches(self.data.size):
            yield Pixels(rows_of(self.indptr, batch), self.indices[batch], self.data[batch])

    def matrix(self, transposed: bool = False) -> Any:
        """A SciPy matrix on the same arrays. Its constructor would copy slices of larger ones."""
        from scipy.sparse import csc_array, csr_array

        matrix = (csc_array if transposed else csr_array)((self.bins, self.bins))
        matrix.indptr, matrix.indices, matrix.data = self.indptr, self.indices, self.data
        return matrix

    def diagonal(self) -> Floats:
        return np.zeros(self.bins) if self.hollow else np.asarray(self.matrix().diagonal())

    def row_sums(self, weights: Floats) -> Floats:
        """Of the whole symmetric matrix, after weighting its rows and columns."""
        upper, lower = self.matrix(), self.matrix(transposed=True)
        sums: Floats = upper @ weights - self.diagonal() * weights + lower @ weights
        return sums * weights

    def row_lengths(self) -> Integers:
        """The number of nonzeros in each row of the whole symmetric matrix."""
        lengths: Integers = np.diff(self.indptr).astype(np.intp) - (self.diagonal() != 0)
        for batch in batches(self.data.size, max(BATCH, self.bins)):
            lengths += np.bincount(self.indices[batch], minlength=self.bins)
        return lengths

    def keep(self, kept: Mask) -> None:
        """Deletes the other bins, in place, and renumbers these."""
        if kept.all():
            return
        number = np.where(kept, np.cumsum(kept) - 1, -1).astype(self.indices.dtype)

        def survivors() -> Iterator[Pixels]:
            for rows, cols, counts in self.pixels():
                rows, cols = number.take(rows), number.take(cols)
                stays = (rows >= 0) & (cols >= 0)
                yield Pixels(rows[stays], cols[stays], counts[stays])

        self._fill(survivors(), int(kept.sum()))

    def split(self, offsets: Integers) -> Iterator["Triangle"]:
        """The diagonal blocks, which must hold all the pixels. They take over the arrays."""
        for first, last in zip(offsets[:-1].tolist(), offsets[1:].tolist(), strict=True):
            entries = slice(self.indptr[first], self.indptr[last])
            self.indices[entries] -= first
            indptr = self.indptr[first : last + 1] - entries.start
            yield Triangle(indptr, self.indices[entries], self.data[entries], self.hollow)
