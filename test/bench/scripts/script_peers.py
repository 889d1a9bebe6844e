"""Times POT, cooler and R's loglin on the arrays that bench_peers exported.

Usage: script_peers.py [--quick] TABLE FOLDER
Each is timed inside its own process, with its input in memory. The runs are added to TABLE.
"""

import argparse
import math
import signal
import statistics
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse

from runs import POT_METHODS, TOLERANCE, Run, append_run, read_heats

REGULARIZATION = 1e-3
UNLIMITED = 10**7

# From a peer's own stopping threshold and a cap, to its seconds and the matrix that it scaled.
Peer = Callable[[float, float], tuple[float, Any]]


def read_arrays(path: Path) -> Any:
    with path.open("rb") as file:
        rows, cols = np.fromfile(file, np.int32, 2)
        rowptr = np.fromfile(file, np.int32, rows + 1)
        colind = np.fromfile(file, np.int32, rowptr[-1])
        return scipy.sparse.csr_matrix((np.fromfile(file), colind, rowptr), (rows, cols))


def worst_error(scaled: Any) -> float:
    sums = np.concatenate([np.ravel(scaled.sum(axis=axis)) for axis in (0, 1)])
    return float(np.nan_to_num(np.abs(sums - 1), nan=math.inf, posinf=math.inf).max())


def timed(work: Callable[[], Any], cap: float) -> tuple[float, Any]:
    """Raises TimeoutError at the cap."""

    def expire(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, expire)
    signal.setitimer(signal.ITIMER_REAL, cap)
    try:
        began = time.perf_counter()
        result = work()
        return time.perf_counter() - began, result
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def pot_peers(kernel: Any, _: Path) -> Iterator[tuple[str, Peer]]:
    import ot

    # Entries that underflowed get a finite cost, which underflows again.
    cost = REGULARIZATION * np.minimum(-np.log(kernel.toarray()), 1000)
    ones = np.ones(len(cost))
    for method in POT_METHODS:

        def peer(threshold: float, cap: float, method: str = method) -> tuple[float, Any]:
            # The threshold of epsilon scaling is on the square of the error.
            stop = threshold**2 if method == "sinkhorn_epsilon_scaling" else threshold
            return timed(lambda: ot.sinkhorn(ones, ones, cost, REGULARIZATION, method=method,
                                             numItermax=UNLIMITED, stopThr=stop), cap)

        yield f"pot_{method}", peer


def cooler_peers(upper: Any, path: Path) -> Iterator[tuple[str, Peer]]:
    import cooler
    import h5py
    import pandas

    starts, triples, store = np.arange(upper.shape[0]), upper.tocoo(), f"{path}.h5"
    bins = pandas.DataFrame({"chrom": "all", "start": starts, "end": starts + 1})
    pixels = pandas.DataFrame(
        {"bin1_id": triples.row, "bin2_id": triples.col, "count": triples.data.astype(np.int32)})
    cooler.create_cooler(store, bins, pixels, h5opts={"compression": None, "shuffle": False})
    contacts = cooler.Cooler(h5py.File(store, "r", driver="core"))
    full = upper + upper.T
    mean_sum = full.sum() / full.shape[0]

    # The map comes filtered. cooler's tolerance is on the variance of sums that keep their scale.
    def peer(threshold: float, cap: float) -> tuple[float, Any]:
        seconds, (weights, _) = timed(lambda: cooler.balance_cooler(
            contacts, ignore_diags=False, mad_max=0, min_nnz=0, chunksize=None,
            tol=(threshold * mean_sum) ** 2, max_iters=UNLIMITED), cap)
        return seconds, scipy.sparse.diags(weights) @ full @ scipy.sparse.diags(weights)

    yield "cooler", peer


def loglin_peers(table: Any, path: Path) -> Iterator[tuple[str, Peer]]:
    start, fit = f"{path}.start", f"{path}.fit"
    table.toarray().tofile(start)

    def peer(threshold: float, _: float) -> tuple[float, Any]:
        script = Path(__file__).with_name("loglin.R")
        seconds = subprocess.check_output(
            ["Rscript", str(script), start, fit, str(table.shape[0]), str(threshold)])
        return float(seconds), np.fromfile(fit).reshape(table.shape)

    yield "loglin", peer


def measure(name: str, peer: Peer, ours: Run, cap: float) -> Run:
    """Tightens the peer's own threshold no further than the checked error requires."""
    threshold, error, times = 1e-5, math.inf, [cap]
    try:
        for _ in range(8):
            seconds, scaled = peer(threshold, cap)
            error, times = worst_error(scaled), [seconds]
            if not TOLERANCE < error < math.inf:
                break
            threshold *= 0.8 * TOLERANCE / error
        outcome = "ok" if error <= TOLERANCE else "inexact"
        while outcome == "ok" and len(times) < 3 and times[0] < 0.3:
            times.append(peer(threshold, 10 * cap)[0])
    except TimeoutError:
        outcome, times = "capped", [cap]
    return Run(ours.input, ours.goal, ours.rows, ours.entries, name, outcome,
               statistics.median(times), error, runs=len(times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("table", type=Path)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    heats = read_heats(arguments.table)
    for suffix, peers in ("pot", pot_peers), ("cooler", cooler_peers), ("loglin", loglin_peers):
        for path in sorted(arguments.folder.glob(f"*.{suffix}")):
            ours = heats[f"{path.stem}/scale"].ours
            cap = min(2.0, 10 * ours.seconds) if arguments.quick else 8.0
            for name, peer in peers(read_arrays(path), path):
                run = measure(name, peer, ours, cap)
                append_run(arguments.table, run)
                print(f"{run.input:30}  {name} {1e3 * run.seconds:.4g} ms ({run.outcome})",
                      file=sys.stderr)
                if run.ok:  # A later variant matters only if it is faster.
                    cap = run.seconds


if __name__ == "__main__":
    main()
