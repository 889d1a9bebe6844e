"""Checks a contact map, and takes from it the pixels that count in balancing."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from .._arrays import is_sparse
from ._triangle import Integers, Mask, Pixels, Triangle


def check_counts(pixels: Pixels) -> None:
    rows, cols, counts = pixels
    if counts.size and not (counts.min() >= 0 and counts.max() < np.inf):
        k = np.argmin(np.isfinite(counts) & (counts >= 0))
        raise ValueError(
            f"contacts[{rows[k]}, {cols[k]}] is {counts[k]}; counts must be finite and not negative"
        )


def counted_pixels(
    source: Iterable[Pixels], most: int, offsets: Integers, ignore_diags: int, cis_only: bool
) -> Triangle:
    """Leaves out zeros, the first diagonals and, for cis_only, pixels between chromosomes."""
    bins = int(offsets[-1])
    chromosome_end = np.repeat(offsets[1:], np.diff(offsets)) if cis_only else None

    def counted() -> Iterator[Pixels]:
        for rows, cols, counts in source:
            stays = (cols - rows >= min(ignore_diags, bins)) & (counts != 0)
            if chromosome_end is not None:
                stays &= cols < chromosome_end.take(rows)
            yield Pixels(rows[stays], cols[stays], counts[stays])

    return Triangle.collect(counted(), bins, most)


def square_matrix(contacts: Any) -> Any:
    """As a COO matrix, which may share the caller's arrays."""
    from scipy.sparse import coo_array

    if isinstance(contacts, np.ma.MaskedArray):
        contacts = contacts.filled(0)
    sparse = is_sparse(contacts)
    matrix: Any = contacts if sparse else np.asarray(contacts)
    if matrix.dtype.kind not in "biuf":
        raise TypeError(
            "contacts must be a matrix of real numbers or a cooler.Cooler, "
            f"not {type(contacts).__name__} with the dtype {matrix.dtype}"
        )
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"contacts must be a square matrix, but its shape is {matrix.shape}")
    if sparse:
        # SciPy's constructors do not check this, and its conversion would write out of bounds.
        if hasattr(matrix, "indptr") and (np.diff(matrix.indptr) < 0).any():
            raise ValueError("contacts has an indptr that decreases")
        return matrix.tocoo()
    # SciPy has no half precision.
    return coo_array(matrix.astype(np.promote_types(matrix.dtype, "f4"), copy=False))


def upper_pixels(given: Any) -> Pixels:
    """The upper triangle of a COO matrix that is symmetric, or one triangle of such a matrix."""
    from scipy.sparse import csr_array

    check_counts(Pixels(given.row, given.col, given.data))
    # Duplicates are summed in double, where they cannot wrap around.
    matrix = csr_array((given.data.astype(np.float64), (given.row, given.col)), given.shape)
    nonzero = given.data != 0
    if (nonzero & (given.row > given.col)).any():
        mirror = matrix.T.tocsr()
        if (nonzero & (given.row < given.col)).any():
            single = given.dtype == np.float32
            _check_symmetry(matrix, mirror, 1e-6 if single else 1e-14)
        else:
            matrix = mirror
    entries = matrix.tocoo()
    upper = entries.row <= entries.col
    return Pixels(entries.row[upper], entries.col[upper], entries.data[upper])


def _check_symmetry(matrix: Any, mirror: Any, rounding: float) -> None:
    difference = abs(matrix - mirror)
    if difference.nnz == 0:
        return
    rows, cols = (difference > rounding * matrix).nonzero()
    if rows.size:
        i, j = rows[0], cols[0]
        raise ValueError(
            f"contacts must be symmetric, or one triangle, but contacts[{i}, {j}] is "
            f"{matrix[i, j]} and contacts[{j}, {i}] is {matrix[j, i]}"
        )


def chromosome_offsets(chrom_sizes: Any, bins: int) -> Integers:
    """The first bin of each chromosome, and then the number of bins."""
    if chrom_sizes is None:
        return np.array([0, bins])
    if isinstance(chrom_sizes, Mapping):
        chrom_sizes = list(chrom_sizes.values())
    sizes = np.asarray(chrom_sizes)
    if sizes.ndim != 1 or (sizes.size and sizes.dtype.kind not in "iu"):
        raise TypeError("chrom_sizes must be a sequence of integers: the bins in each chromosome")
    if (sizes < 0).any():
        raise ValueError(f"chrom_sizes holds the negative size {sizes.min()}")
    total = sum(sizes.tolist())
    if total != bins:
        raise ValueError(
            f"chrom_sizes sum to {total}, but contacts has {bins} bins; "
            "sizes are in bins, not in base pairs"
        )
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


def blacklisted(blacklist: Any, bins: int) -> Mask:
    listed = np.zeros(bins, bool)
    if blacklist is None:
        return listed
    given = np.asarray(list(blacklist) if isinstance(blacklist, set | frozenset) else blacklist)
    if given.ndim != 1 or (given.size and given.dtype.kind not in "biu"):
        raise TypeError("blacklist must be a sequence of bin numbers, or a mask of the bins")
    if given.dtype.kind == "b":
        if given.size != bins:
            raise ValueError(f"blacklist is a mask of {given.size} bins, but contacts has {bins}")
        return given.copy()
    outside = given[(given < 0) | (given >= bins)]
    if outside.size:
        raise ValueError(f"blacklist holds {outside[0]}, but the bins are 0 to {bins - 1}")
    listed[given.astype(np.intp)] = True
    return listed
