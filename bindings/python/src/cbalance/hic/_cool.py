"""Reads the pixels of a .cool file, and stores weights in it."""

import os
import sys
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from ._input import check_counts, counted_pixels, upper_pixels
from ._triangle import BATCH, Floats, Integers, Pixels, Triangle, batches, rows_of


def is_cooler(contacts: object) -> bool:
    """Whoever has a Cooler has imported cooler."""
    cooler = sys.modules.get("cooler")
    return cooler is not None and isinstance(contacts, cooler.Cooler)


@contextmanager
def _opened(clr: Any, **keywords: Any) -> Iterator[Any]:
    """The Cooler's group. A file that the caller opened stays open."""
    import h5py

    if isinstance(clr.store, h5py.File):
        yield clr.store[clr.root]
    else:
        with h5py.File(clr.store, **keywords) as file:
            yield file[clr.root]


def _index(group: Any, name: str, most: int) -> Integers:
    offsets = group["indexes"][name][:].astype(np.int64, copy=False)
    if offsets.size == 0 or offsets[0] != 0 or offsets[-1] > most or (np.diff(offsets) < 0).any():
        raise ValueError(f"the Cooler's indexes/{name} is damaged")
    return np.asarray(offsets)


def read(clr: Any, ignore_diags: int, cis_only: bool) -> tuple[Triangle, Integers]:
    """The pixels that count in balancing, and the offsets of the chromosomes."""
    # Nothing is read twice, so HDF5's cache of chunks would only take memory.
    with _opened(clr, **{"rdcc_nbytes": 0, **clr.open_kws, "mode": "r"}) as group:
        table = group["pixels"]
        if "count" not in table or table["count"].dtype.kind not in "biuf":
            raise ValueError("the Cooler's pixels have no numeric column 'count'")
        indptr = _index(group, "bin1_offset", min(len(table["bin2_id"]), len(table["count"])))
        bins, total = indptr.size - 1, int(indptr[-1])
        offsets = _index(group, "chrom_offset", bins)
        if offsets[-1] != bins:
            raise ValueError("the Cooler's indexes disagree about the number of bins")
        upper = clr.storage_mode == "symmetric-upper"
        source = _stored_pixels(table, indptr, upper)
        if not upper:
            whole = Triangle.collect(source, bins, total).matrix()
            source = iter([upper_pixels(whole.tocoo())])
        return counted_pixels(source, total, offsets, ignore_diags, cis_only), offsets


def _stored_pixels(table: Any, indptr: Integers, upper: bool) -> Iterator[Pixels]:
    """The index of the rows spares reading the column bin1_id."""
    cols, counts = table["bin2_id"], table["count"]
    chunk = max((column.chunks or (1,))[0] for column in (cols, counts))
    for batch in batches(int(indptr[-1]), -(-BATCH // chunk) * chunk):
        pixels = Pixels(rows_of(indptr, batch), cols[batch].astype(np.int64), counts[batch])
        misplaced = (pixels.cols < (pixels.rows if upper else 0)) | (pixels.cols >= indptr.size - 1)
        if misplaced.any():
            k = misplaced.argmax()
            raise ValueError(
                f"the Cooler's pixel ({pixels.rows[k]}, {pixels.cols[k]}) lies outside "
                + ("its upper triangle" if upper else "its bins")
            )
        check_counts(pixels)
        yield pixels


def check_store(clr: Any, name: str) -> None:
    """Refuses before the work what could not be stored after it."""
    if not is_cooler(clr):
        raise ValueError("store=True needs a cooler.Cooler to store the weights in")
    if not isinstance(name, str):
        raise TypeError(f"store_name must be a string, not {type(name).__name__}")
    if name in ("", ".", "chrom", "start", "end") or "/" in name or "\0" in name:
        raise ValueError(f"store_name {name!r} cannot name a column of weights")
    if name in ("KR", "VC", "VC_SQRT"):
        raise ValueError(f"cooler divides by a column named {name!r}, but these weights multiply")
    if getattr(clr.store, "mode", None) == "r":
        raise ValueError("store=True, but the Cooler's file was opened for reading only")


def store(clr: Any, name: str, weights: Floats, attributes: Mapping[str, Any]) -> None:
    """The new column is complete and flushed before it takes the place of an earlier one."""
    with _opened(clr, mode="r+") as group:
        if group.file.driver == "sec2":
            _check_room(group.file.filename, 2 * weights.nbytes + (1 << 18))
        column = group.create_dataset(None, data=weights, compression="gzip", compression_opts=6)
        column.attrs.update(attributes)
        group.file.flush()
        _replace(group["bins"], name, column)


def _check_room(path: str, size: int) -> None:
    """HDF5 can leave the whole file unreadable if the disk fills while it writes."""
    with open(path, "r+b", buffering=0) as file:
        end = file.seek(0, os.SEEK_END)
        try:
            # Random bytes, because a file system may store zeros in no space.
            filler = memoryview(os.urandom(size))
            while filler:
                filler = filler[file.write(filler) :]
        finally:
            file.truncate(end)


def _replace(table: Any, name: str, column: Any) -> None:
    """HDF5 cannot rename over a link, so the earlier column steps aside until the new one is in."""
    aside = f"{name}.{uuid.uuid4().hex}"
    earlier = name in table
    try:
        if earlier:
            table.move(name, aside)
        table[name] = column
        table.file.flush()
        if earlier:
            del table[aside]
    except BaseException:
        if name in table and (aside in table or not earlier):
            del table[name]
        if aside in table:
            table.move(aside, name)
        raise
