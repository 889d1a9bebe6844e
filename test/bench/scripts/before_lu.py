"""Measures equilibrate and match on the real matrices: their cost, and what they do for LU.

Usage: before_lu.py [speed] [lu]. Each part prints a table in Markdown.
"""

import ctypes
import math
import signal
import sys
import time
import warnings
from collections.abc import Callable
from ctypes import byref, c_double, c_int64, c_size_t, c_void_p
from functools import partial

import numpy as np
import scipy.linalg
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

import inputs
from native import library, pointer, product_seconds, solve
from problem import Array, Problem
from race import in_child

LEAST_ENTRIES, LARGEST_ORDER, PEER_SECONDS = 10_000, 2_000, 5

libc = ctypes.CDLL(None)
libc.malloc.restype, libc.malloc.argtypes, libc.free.argtypes = c_void_p, [c_size_t], [c_void_p]


class Call:
    """cbalance_dequilibrate or cbalance_dmatch, with its results and its peak memory."""

    def __init__(self, routine: str, a: Array, *, weigh: bool = False, **options: float) -> None:
        m, n = a.shape
        self.logx, self.logy, self.match = np.empty(m), np.empty(n), np.empty(m, np.int32)
        self.held: dict[int, int] = {}
        self.peak = 0
        allocate = ctypes.CFUNCTYPE(c_void_p, c_void_p, c_size_t)(self.allocate)
        release = ctypes.CFUNCTYPE(None, c_void_p, c_void_p)(self.release)
        handle, value = c_void_p(), c_double()
        if weigh:
            library.cbalance_create_with_allocator(byref(handle), allocate, release, None)
        else:
            library.cbalance_create(byref(handle))
        for name, number in ({"threads": 1.0} | options).items():
            library.cbalance_set(handle, name.encode(), c_double(number))
        arrays = [a.indptr, a.indices, a.data, *([self.match] if routine == "match" else [])]
        arguments = [pointer(array) for array in (*arrays, self.logx, self.logy)]
        function = getattr(library, f"cbalance_d{routine}")
        start = time.perf_counter()
        status = function(handle, m, n, *arguments, None, c_int64(0))
        self.seconds = time.perf_counter() - start
        library.cbalance_get(handle, b"sweeps", byref(value))
        self.sweeps = value.value
        library.cbalance_destroy(handle)
        if status not in ((0, 1) if "max_steps" in options else (0,)):
            raise RuntimeError(f"{routine} gave the status {status}")

    def allocate(self, _: int, size: int) -> int:
        address: int = libc.malloc(size)
        self.held[address] = size
        self.peak = max(self.peak, sum(self.held.values()))
        return address

    def release(self, _: int, address: int) -> None:
        del self.held[address]
        libc.free(address)


def fastest(call: Callable[[], Call]) -> Call:
    return min((call() for _ in range(5)), key=lambda done: done.seconds)


def scipy_seconds(a: Array, match: Array) -> float:
    """Its costs are made beforehand. It must find the same product."""
    signal.alarm(PEER_SECONDS)
    costs = a.copy()
    costs.data = np.log(abs(a.data).max()) - np.log(abs(a.data)) + 1
    best, spent = math.inf, 0.0
    for _ in range(5):
        start = time.perf_counter()
        rows, cols = min_weight_full_bipartite_matching(costs)
        seconds = time.perf_counter() - start
        best, spent = min(best, seconds), spent + seconds
        if spent > 0.5:
            break
    matched = np.flatnonzero(match >= 0)
    own = costs[matched, match[matched]].sum()
    return best if math.isclose(costs[rows, cols].sum(), own, rel_tol=1e-10) else math.nan


def mean(values: list[float]) -> float:
    return math.exp(np.mean(np.log(values)))


def print_figures(title: str, figures: dict[str, float], worst: Callable[..., str] = max) -> None:
    values, name = list(figures.values()), worst(figures, key=figures.get)
    print(f"| {title} | {len(values)} | {mean(values):.3g} | {np.median(values):.3g} "
          f"| {figures[name]:.3g}, {name} |")


def speed() -> None:
    passes, matchings, gains = {}, {}, {}
    memory: dict[str, dict[str, float]] = {"equilibrate": {}, "match": {}}
    unfinished = []
    for name in (entry["name"] for entry in inputs.index()):
        if (a := inputs.read_matrix(name)).nnz < LEAST_ENTRIES:
            continue
        product = product_seconds(a)
        one = fastest(partial(Call, "equilibrate", a, max_steps=1))
        many = fastest(partial(Call, "equilibrate", a))
        if many.sweeps > 10:
            passes[name] = (many.seconds - one.seconds) / (many.sweeps - 1) / product
        own = fastest(partial(Call, "match", a))
        matchings[name] = own.seconds / product
        for routine, shares in memory.items():
            shares[name] = Call(routine, a, weigh=True).peak / (16 * a.nnz + 100 * max(a.shape))
        if (own.match >= 0).sum() == min(a.shape):
            peer = in_child(partial(scipy_seconds, a, own.match))
            if isinstance(peer, str):
                unfinished.append(name)
            else:
                gains[name] = peer / own.seconds
    print("| Figure | Matrices | Geometric mean | Median | Worst |\n|---|---|---|---|---|")
    print_figures("A pass of `equilibrate`, in products", passes)
    print_figures("`match`, in products", matchings)
    print_figures("`match`, times faster than SciPy", gains, min)
    for routine, shares in memory.items():
        print_figures(f"Memory of `{routine}`, over 16 bytes an entry and 100 a row", shares)
    print(f"\nSciPy did not finish in {PEER_SECONDS} s: {', '.join(unfinished) or 'none'}.\n")


def factor_in_place(a: Array) -> None:
    """LU without pivoting, by halves."""
    if (half := len(a) // 2) == 0:
        return
    first, solve_with = a[:half, :half], partial(scipy.linalg.solve_triangular, check_finite=False)
    factor_in_place(first)
    a[:half, half:] = solve_with(first, a[:half, half:], lower=True, unit_diagonal=True)
    a[half:, :half] = solve_with(first, a[half:, :half].T, trans="T").T
    a[half:, half:] -= a[half:, :half] @ a[:half, half:]
    factor_in_place(a[half:, half:])


def judge(b: Array, x: Array) -> tuple[float, float, float, float]:
    """The condition estimate, the growth, and the backward errors without and with pivoting."""
    right = b @ x

    def error(factors: Array, pivots: Array) -> float:
        y = scipy.linalg.lu_solve((factors, pivots), right, check_finite=False)
        worst = np.max(abs(right - b @ y) / (abs(b) @ abs(y) + abs(right)))
        return float(max(worst, 1e-16)) if np.isfinite(worst) else 1.0

    pivoted = scipy.linalg.lu_factor(b)
    inverse = scipy.linalg.lapack.dgecon(pivoted[0], abs(b).sum(axis=0).max())[0]
    plain = b.copy()
    try:
        factor_in_place(plain)
    except scipy.linalg.LinAlgError:
        plain[:] = math.inf
    growth = np.nan_to_num(abs(np.triu(plain)).max() / abs(b).max(), nan=math.inf, posinf=math.inf)
    return 1 / max(inverse, 1e-300), growth, error(plain, np.arange(len(b))), error(*pivoted)


def scalings(a: Array) -> dict[str, tuple[Array, Array, Array]]:
    """The logarithms of the factors, and the order of the columns."""
    same, zeros = np.arange(a.shape[0]), np.zeros(a.shape[0])
    r, c = scipy.linalg.lapack.dgeequ(a.toarray())[:2]
    ruiz, matched = Call("equilibrate", a), Call("match", a)
    _, logx, logy = solve(Problem("scale", a), {"abs": 1, "tol": 1e-2})
    return {"None": (zeros, zeros, same), "xGEEQU": (np.log(r), np.log(c), same),
            "`equilibrate`": (ruiz.logx, ruiz.logy, same),
            "`scale`, `abs=1`, `tol=1e-2`": (logx, logy, same),
            "`match`": (matched.logx, matched.logy, matched.match)}


def lu() -> None:
    results: dict[str, list[tuple[float, float, float, float]]] = {}
    for entry in inputs.index():
        if entry["rows"] != entry["cols"] or int(entry["rows"]) > LARGEST_ORDER:
            continue
        a = inputs.read_matrix(entry["name"])
        if Call("match", a).match.min() < 0:
            continue
        x, stored = np.random.default_rng(1).uniform(1, 2, a.shape[0]), a.tocoo()
        for method, (logx, logy, order) in scalings(a).items():
            b = np.zeros(a.shape)
            b[stored.row, stored.col] = stored.data * np.exp(logx[stored.row] + logy[stored.col])
            results.setdefault(method, []).append(judge(b[:, order], x))
    print("| Scaling | Condition | Over 10 times worse | No pivoting: breaks down | Growth | Error "
          "| Error under 1e-10 | Error with pivoting |\n" + "|---" * 8 + "|")
    plain = np.array(results["None"])
    for method, rows in results.items():
        condition, growth, error, pivoted = np.array(rows).T
        print(f"| {method} | {np.median(condition):.1e} | {(condition > 10 * plain[:, 0]).sum()} "
              f"| {np.isinf(growth).sum()} | {np.median(growth):.2g} | {np.median(error):.0e} "
              f"| {(error < 1e-10).sum()} | {np.median(pivoted):.0e} ({pivoted.max():.0e}) |")
    print(f"\nMedians over {len(plain)} matrices, with the worst case in brackets.")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for part in sys.argv[1:] or ["speed", "lu"]:
        {"speed": speed, "lu": lu}[part]()
