"""Races cbalance.hic.balance against cooler on .cool files, reading included.

Usage: python_hic.py [--full] [PART_OF_A_NAME...]. It prints tables in Markdown.

The error is the largest miss of a row sum, recomputed here from the weights. cooler gets the fewest
iterations that meet ERROR, and the fastest of SETTINGS. A run of cooler that would be long is
timed over two iterations, which all cost the same, and marked with ~. --full runs it to the end.
"""

import math
import multiprocessing
import os
import statistics
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import cooler
import h5py
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

import cbalance

Array = Any
Map = tuple[Array, list[int]]  # the upper triangle, and the bins in each chromosome

ERROR, MOST_ITERATIONS = 1e-6, 2000
LONG_SECONDS = math.inf if "--full" in sys.argv else 3
SETTINGS = ("defaults", "2 processes", "cached file")
# Bins, read pairs, and the share of those that join two loci at random.
SYNTHETIC = {
    "coarse": (1_500, 2_000_000, 0.3),
    "medium": (10_000, 3_000_000, 0.2),
    "sparse": (150_000, 4_000_000, 0.01),
    "large": (60_000, 15_000_000, 0.2),
}


def synthetic(bins: int, reads: int, random_share: float) -> Map:
    """Ten chromosomes, contacts that fall as 1/distance, uneven visibility and 3% of bad bins."""
    rng = np.random.default_rng(bins)
    sizes = (np.linspace(3, 1, 10) * bins / 20).astype(int)
    ends, n = np.repeat(sizes.cumsum(), sizes), sizes.sum()
    visibility = rng.lognormal(0, 0.4, n) * np.where(rng.random(n) < 0.03, 0.02, 1)
    visibility /= np.quantile(visibility, 0.98)
    found, count = [], 0
    while count < reads:
        i = rng.integers(n, size=1_000_000, dtype=np.int32)
        j = i - 1 + (float(sizes[0]) ** rng.random(i.size)).astype(np.int32)
        at_random = rng.random(i.size) < random_share
        j[at_random] = rng.integers(n, size=at_random.sum())
        possible = at_random | (j < ends[i])
        i, j = i[possible], j[possible]
        seen = rng.random(i.size) < visibility[i] * visibility[j]
        found.append((np.minimum(i, j)[seen], np.maximum(i, j)[seen]))
        count += seen.sum()
    pairs = tuple(np.concatenate(found, axis=1))
    return scipy.sparse.csr_array((np.ones(count, np.int32), pairs), (n, n)), sizes.tolist()


def real(path: Path) -> Map:
    """A map is one chromosome, unless a table of its bins lies beside it."""
    upper = scipy.sparse.csr_array(scipy.sparse.triu(scipy.io.mmread(path)))
    table = Path(str(path).replace(".mtx.", ".weights.tsv."))
    if not table.exists():
        return upper, [upper.shape[0]]
    bins = pd.read_csv(table, sep="\t", comment="#")
    return upper, bins.groupby("chrom", sort=False).size().tolist()


def maps() -> Iterator[tuple[str, str, Callable[[], Map]]]:
    if folder := os.environ.get("CBALANCE_MATRICES"):
        for path in sorted(Path(folder).glob("hic_*.mtx.gz")):
            yield "real", path.name.removesuffix(".mtx.gz"), partial(real, path)
    else:
        print("CBALANCE_MATRICES is not set: the real maps are left out.", file=sys.stderr)
    for name, parameters in SYNTHETIC.items():
        yield "synthetic", name, partial(synthetic, *parameters)


def write(path: str, upper: Array, sizes: list[int]) -> None:
    """With cooler's default compression."""
    bins = cooler.binnify(pd.Series({f"chr{k}": 1000 * size for k, size in enumerate(sizes)}), 1000)
    entries = upper.tocoo()
    pixels = {"bin1_id": entries.row, "bin2_id": entries.col, "count": entries.data}
    cooler.create_cooler(path, bins, [pixels], ordered=True, dupcheck=False)


class Judge:
    """Knows the row sums under any weights, and so the course of cooler's iteration."""

    def __init__(self, upper: Array) -> None:
        self.counted = scipy.sparse.triu(upper, 2, "csr").astype(float)

    def row_sums(self, weights: Array) -> Array:
        return weights * (self.counted @ weights + self.counted.T @ weights)

    def error(self, weights: Array) -> float:
        sums = self.row_sums(np.nan_to_num(weights))
        return float(abs(sums[sums > 0] - 1).max())

    def iterations(self, kept: Array) -> tuple[int | None, int]:
        """How many cooler takes to meet ERROR, if it does, and how many with its defaults."""
        weights, mean = kept.astype(float), math.inf
        to_error, by_default = None, None
        for done in range(MOST_ITERATIONS):
            sums = self.row_sums(weights)
            live = sums > 0
            if not np.isfinite(sums).all():
                break
            # cooler rescales by the mean of the sums before its last step.
            if to_error is None and abs(sums[live] / mean - 1).max() <= ERROR:
                to_error = done
            if by_default is None and (sums[live].var() < 1e-5 or done + 1 == 200):
                by_default = done + 1
            if to_error and by_default:
                break
            mean = sums[live].mean()
            weights[live] *= mean / sums[live]
        return to_error, by_default or 200


@dataclass
class Timing:
    seconds: float
    each_pass: float
    weights: Array


def run_cooler(path: str, setting: str, **keywords: Any) -> Timing:
    start, passes = time.perf_counter(), []
    with ExitStack() as stack:
        mapper: Any = map
        clr = cooler.Cooler(path)
        if setting == "2 processes":
            mapper = stack.enter_context(multiprocessing.get_context("fork").Pool(2)).imap_unordered
            keywords["chunksize"] = clr.info["nnz"] // 2 + 1
        elif setting == "cached file":
            # While a column is open, HDF5 keeps its chunks decompressed.
            file = stack.enter_context(h5py.File(path, rdcc_nbytes=2**31, rdcc_nslots=100_003))
            stack.callback(list(file["pixels"].values()).clear)
            clr, keywords["chunksize"] = cooler.Cooler(file), 1_000_000

        def timed_map(function: Any, spans: Any) -> Any:
            passes.append(time.perf_counter())
            return mapper(function, spans)

        weights, _ = cooler.balance_cooler(clr, map=timed_map, **keywords)
        end = time.perf_counter()
    # The first pass fills the caches.
    return Timing(end - start, float(np.diff([*passes[2:], end]).min()), weights)


def run_cbalance(path: str, **keywords: Any) -> tuple[float, Array]:
    """The best of three runs."""
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        weights = cbalance.hic.balance(cooler.Cooler(path), **keywords)
        seconds.append(time.perf_counter() - start)
    return min(seconds), weights


def resident_bytes(field: str) -> int:
    return 1024 * int(Path("/proc/self/status").read_text().split(field)[1].split()[0])


def added_memory(path: str) -> int:
    """The peak of resident memory during a fresh interpreter's first call, less that before it."""
    warnings.simplefilter("ignore")
    clr = cooler.Cooler(path)
    Path("/proc/self/clear_refs").write_text("5")
    before = resident_bytes("VmRSS:")
    cbalance.hic.balance(clr)
    return resident_bytes("VmHWM:") - before


@dataclass
class Race:
    ours: float
    theirs: float
    setting: str
    iterations: int
    their_error: float | None  # None if the time is an estimate

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours

    def cells(self) -> list[str]:
        mark = "~" if self.their_error is None else ""
        error = "" if self.their_error is None else f"{self.their_error:.0e}"
        times = [f"{self.ours:.3g}", f"{mark}{self.theirs:.3g}", f"{mark}{self.ratio:.1f}"]
        return [*times, str(self.iterations), error, self.setting]


def races(path: str, judge: Judge) -> tuple[Race | None, Race]:
    """At equal error, if cooler reaches it; and with the defaults of both."""
    probes = {setting: run_cooler(path, setting, max_iters=2, tol=0) for setting in SETTINGS}
    kept = np.isfinite(probes["defaults"].weights)

    def race(settings: tuple[str, ...], iterations: int, tol: float) -> Race:
        ours, weights = run_cbalance(path, tol=tol)
        if (np.isfinite(weights) != kept).any() or (to_error and judge.error(weights) > tol):
            raise SystemExit(f"{path}: cbalance drops other bins than cooler, or misses {tol}")
        theirs, setting = min(
            (probes[s].seconds + (iterations - 2) * probes[s].each_pass, s) for s in settings
        )
        if theirs > LONG_SECONDS:
            return Race(ours, theirs, setting, iterations, None)
        run = run_cooler(path, setting, max_iters=iterations, tol=0)
        return Race(ours, run.seconds, setting, iterations, judge.error(run.weights))

    to_error, by_default = judge.iterations(kept)
    equal = race(SETTINGS, to_error, ERROR) if to_error else None
    return equal, race(SETTINGS[:1], by_default, 1e-8)


def table(title: str, headings: list[str], rows: list[list[str]]) -> None:
    print(f"{title}\n\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    print("".join(f"| {' | '.join(row)} |\n" for row in rows))


def report(title: str, results: Mapping[tuple[str, str], Race | None]) -> None:
    headings = ["Map", "cbalance, s", "cooler, s", "Times faster"]
    headings += ["cooler's iterations", "cooler's error", "cooler's setting"]
    unfinished = ["", "", "", f"over {MOST_ITERATIONS}", "", ""]
    rows = [[name, *(race.cells() if race else unfinished)] for (_, name), race in results.items()]
    for family in ("real", "synthetic"):
        if ratios := [race.ratio for (kind, _), race in results.items() if kind == family and race]:
            mean = f"{statistics.geometric_mean(ratios):.1f} ({min(ratios):.1f})"
            rows.append([f"{len(ratios)} {family}: mean (worst)", "", "", mean, "", "", ""])
    table(title, headings, rows)


def main() -> None:
    warnings.simplefilter("ignore")
    wanted = [word for word in sys.argv[1:] if word != "--full"] or [""]
    equal, defaults, memory = {}, {}, []
    for family, name, make in maps():
        if not any(word in name for word in wanted):
            continue
        print(name, file=sys.stderr)
        upper, sizes = make()
        with tempfile.TemporaryDirectory() as folder:
            path = f"{folder}/{name}.cool"
            write(path, upper, sizes)
            equal[family, name], defaults[family, name] = races(path, Judge(upper))
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                added = pool.apply(added_memory, (path,))
        counts = [f"{sum(sizes):,}", f"{upper.nnz:,}"]
        memory.append([name, *counts, f"{added / 1e6:.1f}", f"{added / upper.nnz:.1f}"])
    report(f"Hi-C against cooler {cooler.__version__} at its best, both to {ERROR:.0e}:", equal)
    report("Hi-C with the defaults of both; cbalance's error is at most 1e-8:", defaults)
    headings = ["Map", "Bins", "Pixels", "MB", "Bytes a pixel"]
    table("Hi-C, peak resident memory above the interpreter's:", headings, memory)


if __name__ == "__main__":
    main()
