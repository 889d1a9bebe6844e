"""The inputs. Each is a name, and a function that makes the problem."""

import csv
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse
from scipy.spatial.distance import cdist

import native
from contestants import cooler_weights
from problem import Array, Problem, canonical

Inputs = Iterator[tuple[str, Callable[[], Problem]]]

# The families of peers/synthetic.hpp, with their tasks. The largest sizes take the first alone.
FAMILIES = {"grid2d": ("balance", "scale"), "grid3d": ("balance", "scale"),
            "powerlaw": ("balance", "scale"), "band": ("symmetric",), "kernel": ("scale",),
            "table": ("scale",), "uniform": ("scale",)}
TRANSPORT_POINTS, DENSE_POINTS = 600, 1500


def index() -> list[dict[str, str]]:
    if not (folder := os.environ.get("CBALANCE_MATRICES")):
        print("CBALANCE_MATRICES is not set: the real matrices are left out.", file=sys.stderr)
        return []
    with Path(folder, "INDEX.tsv").open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@lru_cache(maxsize=1)
def read_matrix(name: str) -> Array:
    """Whole, with its signs. Complex entries become their moduli."""
    a = scipy.io.mmread(Path(os.environ["CBALANCE_MATRICES"], f"{name}.mtx.gz"))
    a = canonical(abs(a) if np.iscomplexobj(a) else a)
    a.eliminate_zeros()
    return a


def shared() -> Inputs:
    def make(name: str, task: str) -> Problem:
        return Problem(task, read_matrix(name))

    for entry in index():
        for task in ("balance", "scale") if entry["rows"] == entry["cols"] else ("scale",):
            yield f"{entry['name']}/{task}", partial(make, entry["name"], task)


def filtered_map(name: str) -> Problem:
    """The upper triangle, without the two diagonals and the bins that cooler's defaults drop."""
    upper = canonical(scipy.sparse.triu(read_matrix(name), 2))
    kept = np.isfinite(cooler_weights(upper, max_iters=1)[1])
    return Problem("symmetric", canonical(upper[kept][:, kept]))


def contact_maps() -> Inputs:
    for entry in index():
        if entry["kind"] == "hic":
            yield f"{entry['name']}/symmetric", partial(filtered_map, entry["name"])


def member(family: str, power: int, task: str) -> tuple[str, Callable[[], Problem]]:
    return f"{family}_1e{power}/{task}", lambda: Problem(task, native.generate(family, 10**power))


def generated(powers: Iterable[int], tasks_each: int = 2) -> Inputs:
    for family, tasks in FAMILIES.items():
        for task in tasks[:tasks_each]:
            for power in powers:
                yield member(family, power, task)


def from_logarithms(logs: Array, r: Array, c: Array, reg: float | None = None) -> Problem:
    """Stores every entry, since a logarithm of 0 is one."""
    a = canonical(np.ones(logs.shape))
    a.data = logs.ravel()
    return Problem("scale", a, (r / r.sum(), c / c.sum()), reg)


def bell(x: Array, mean: float, deviation: float) -> Array:
    return np.exp(-(((x - mean) / deviation) ** 2) / 2)


def masses_and_cost(family: str, points: int) -> tuple[Array, Array, Array]:
    """Squared distances: on a line, or between random points of the unit square."""
    if family == "plane":
        sources, sinks = np.random.default_rng(1).random((2, points, 2))
        return np.ones(points), np.ones(points), cdist(sources, sinks, "sqeuclidean")
    x = np.linspace(0, 1, points)
    cost = np.subtract.outer(x, x) ** 2
    if family == "gaussians":  # with tails down to 1e-56
        return bell(x, 0.2, 0.05), bell(x, 0.6, 0.1), cost
    return np.exp(-5 * x), bell(x, 0.2, 0.04) + 1.6 * bell(x, 0.6, 0.1), cost


def transport() -> Inputs:
    def make(family: str, reg: float) -> Problem:
        r, c, cost = masses_and_cost(family, TRANSPORT_POINTS)
        return from_logarithms(-cost / reg, r, c, reg)

    for family in "plane", "mixture", "gaussians":
        for power in range(1, 6):
            yield f"{family}_reg1e-{power}/scale", partial(make, family, 10.0**-power)


def easy_kernels() -> Inputs:
    def make(family: str, reg: float) -> Problem:
        r, c, cost = masses_and_cost(family, DENSE_POINTS)
        return from_logarithms(-cost / reg, r, c)

    for family, reg in ("plane", 1), ("plane", 0.1), ("mixture", 0.1), ("gaussians", 0.1):
        yield f"{family}_reg{reg}/scale", partial(make, family, reg)
