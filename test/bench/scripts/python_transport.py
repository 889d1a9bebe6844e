"""Times the Python package from end to end: tiny calls, and sinkhorn against POT.

Usage: python_transport.py [tiny] [balanced] [unbalanced] [rows]. Each of the first three prints a
table in Markdown; "rows" adds a line for each race.

Both sides go from the cost matrix to the plan, whose error is then recomputed here: the largest
relative miss of the equations that the margins must meet, or with soft margins the largest mean of
a row's and a column's. Each of POT's methods gets the fewest iterations that bring this error to
the tolerance, and the fastest method counts.
"""

import math
import signal
import statistics
import sys
import time
import timeit
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import cbalance
import numpy as np
import ot
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

Array = NDArray[Any]

# A method of POT's has this many times cbalance's time to finish, and at least LEAST_SECONDS.
PATIENCE = {"balanced": 10, "unbalanced": 15}
LEAST_SECONDS = 0.02
TOLERANCES = 1e-3, 1e-8
FAMILIES = "plane", "mixture", "gaussians"


@dataclass
class Problem:
    name: str
    a: Array
    b: Array
    cost: Array
    reg: float
    reg_m: float | None = None

    def error(self, plan: Array) -> float:
        rows, cols = plan.sum(axis=1) / self.a, plan.sum(axis=0) / self.b
        if self.reg_m is None:
            error = max(np.abs(rows - 1).max(), np.abs(cols - 1).max())
        else:
            # The margins imply log factors, and logs_ij is the sum of the plan's own. The
            # difference, over the penalty, is the relative miss of row i plus that of column j.
            penalty = self.reg_m / self.reg
            x, y = -penalty * np.log(rows), -penalty * np.log(cols)
            logs = np.log(plan) - np.log(self.a)[:, None] - np.log(self.b) + self.cost / self.reg
            miss = (logs - x[:, None] - y)[plan > 1e-290]
            error = np.abs(miss).max(initial=0) / penalty / 2
            error = error if np.isfinite(x).all() and np.isfinite(y).all() else math.inf
        return float(error) if np.isfinite(error) else math.inf


def bell(x: Array, mean: float, width: float) -> Array:
    return np.asarray(np.exp(-(((x - mean) / width) ** 2) / 2))


def make(family: str, points: int, reg: float, reg_m: float | None = None) -> Problem:
    """Squared distances: on a line, or between random points of the unit square."""
    x = np.linspace(0, 1, points)
    cost = np.subtract.outer(x, x) ** 2
    if family == "plane":
        sources, sinks = np.random.default_rng(1).random((2, points, 2))
        a, b, cost = np.ones(points), np.ones(points), cdist(sources, sinks, "sqeuclidean")
    elif family == "gaussians":  # with tails down to 1e-56
        a, b = bell(x, 0.2, 0.05), bell(x, 0.6, 0.1)
    else:
        a, b = np.exp(-5 * x), bell(x, 0.2, 0.04) + 1.6 * bell(x, 0.6, 0.1)
    name = f"{family}, {points} points, reg {reg:g}" + (f", reg_m {reg_m:g}" if reg_m else "")
    return Problem(name, a / a.sum(), b / b.sum() * (1.5 if reg_m else 1), cost, reg, reg_m)


Method = Callable[[int], Array]  # from a number of iterations to a plan


def methods_of_pot(p: Problem) -> dict[str, Method]:
    def run(solver: Callable[..., Array], iterations: int) -> Array:
        return solver(numItermax=iterations, stopThr=0)

    if p.reg_m is None:
        sinkhorn = partial(ot.sinkhorn, p.a, p.b, p.cost, p.reg)
        names = ["sinkhorn", "sinkhorn_stabilized", "sinkhorn_log", "sinkhorn_epsilon_scaling"]
        solvers = {name: partial(sinkhorn, method=name) for name in names}
    else:
        sinkhorn = partial(ot.sinkhorn_unbalanced, p.a, p.b, p.cost, p.reg, p.reg_m)
        names = ["sinkhorn", "sinkhorn_stabilized", "sinkhorn_translation_invariant"]
        solvers = {name: partial(sinkhorn, method=name) for name in names}
        for solver in ot.unbalanced.mm_unbalanced, ot.unbalanced.lbfgsb_unbalanced:
            solvers[solver.__name__] = partial(solver, p.a, p.b, p.cost, reg=p.reg, reg_m=p.reg_m)
    return {name: partial(run, solver) for name, solver in solvers.items()}


def timed(call: Callable[[], Array], limit: float = 60) -> tuple[float, Array]:
    """The time of a call, and its result. Raises TimeoutError at the limit, in CPU seconds."""
    signal.setitimer(signal.ITIMER_PROF, limit)
    try:
        start = time.perf_counter()
        result = call()
        return time.perf_counter() - start, result
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def best_time(call: Callable[[], Array]) -> float:
    times = [timed(call)[0], timed(call)[0]]
    while sum(times) < 0.03 and len(times) < 30:
        times.append(timed(call)[0])
    return min(times)


def time_to_reach(p: Problem, method: Method, tol: float, limit: float) -> float:
    """The time of the fewest iterations that reach tol, within a tenth; inf beyond the limit."""
    low, high, last_error = 0, 1, math.nan
    try:
        while (error := p.error(timed(partial(method, high), limit)[1])) > tol:
            if error == last_error and high > 1000:  # it has broken down, or stalled
                return math.inf
            low, high, last_error = high, 2 * high, error
    except TimeoutError:
        return math.inf
    while high - low > max(1, high // 10):
        middle = (low + high) // 2
        low, high = (low, middle) if p.error(method(middle)) <= tol else (middle, high)
    return best_time(partial(method, high))


@dataclass
class Race:
    name: str
    ours: float
    theirs: float  # inf if no method finished within the limit
    method: str


def race(p: Problem, tol: float, patience: float) -> Race:
    call = partial(cbalance.sinkhorn, p.a, p.b, p.cost, p.reg, p.reg_m, tol=tol)
    if not (error := p.error(call())) <= tol:
        sys.exit(f"{p.name}: cbalance's error is {error:.2g}, above {tol:g}")
    result = Race(f"{p.name}, tol {tol:g}", best_time(call), math.inf, "none")
    for name, method in methods_of_pot(p).items():
        # The search doubles the iterations, so it may need twice the time that counts.
        allowed = max(min(patience * result.ours, result.theirs), LEAST_SECONDS)
        if (seconds := time_to_reach(p, method, tol, 2 * allowed)) < result.theirs:
            result.theirs, result.method = seconds, name
    return result


def groups(kind: str) -> Iterator[tuple[str, list[Problem]]]:
    def group(
        points: int, regs: list[float], reg_m: float | None = None
    ) -> tuple[str, list[Problem]]:
        title = f"{points} points, reg {' and '.join(f'{reg:g}' for reg in regs)}"
        problems = [make(family, points, reg, reg_m) for family in FAMILIES for reg in regs]
        return title + (f", reg_m {reg_m:g}" if reg_m else ""), problems

    if kind == "balanced":
        for points in 10, 100, 1000:
            yield group(points, [1, 0.1])
        yield group(300, [1e-2, 1e-3])
        yield group(300, [1e-4])
    else:
        for points in 10, 100, 1000:
            yield group(points, [0.1], 1)
        yield group(200, [1e-2], 1)
        yield group(200, [1e-3], 1)
        yield group(200, [1e-4], 1)


def against_pot(kind: str, *, rows: bool) -> None:
    patience, everything = PATIENCE[kind], []
    print(f"\nPOT {ot.__version__}'s best time over cbalance's, {kind}, at errors of "
          f"{' and '.join(f'{tol:g}' for tol in TOLERANCES)}. A race is unfinished, and in no "
          f"mean, if no method of POT's gets there in {patience} times cbalance's time.\n")
    print("| Problems | Races | Unfinished | Geometric mean | Worst |\n|---|---|---|---|---|")
    for title, problems in groups(kind):
        races = [race(p, tol, patience) for p in problems for tol in TOLERANCES]
        ratios = [r.theirs / r.ours for r in races if r.theirs < math.inf]
        figures = f"{statistics.geometric_mean(ratios):.1f} | {min(ratios):.1f}" if ratios else " |"
        print(f"| {title} | {len(races)} | {len(races) - len(ratios)} | {figures} |", flush=True)
        everything += races
    if rows:
        print("\n| Race | cbalance, ms | POT, ms | Its method | Ratio |\n|---|---|---|---|---|")
        for r in everything:
            print(f"| {r.name} | {1e3 * r.ours:.3g} | {1e3 * r.theirs:.3g} | {r.method} | "
                  f"{r.theirs / r.ours:.1f} |")


def tiny_calls() -> None:
    """Default options, on 20 random inputs: the best of 5 timings of each."""
    calls: dict[str, list[Callable[[], object]]] = {}
    for seed in range(20):
        rng = np.random.default_rng(seed)
        matrix, (a, b) = rng.random((10, 10)), rng.dirichlet(np.full(10, 5), 2)
        for name, call in {
            "`balance(A)`": partial(cbalance.balance, matrix),
            "`scale(A, a, b)`": partial(cbalance.scale, matrix, a, b),
            "`sinkhorn(a, b, M, 0.1)`": partial(cbalance.sinkhorn, a, b, matrix, 0.1),
            "`sinkhorn(a, b, M, 0.1, 1)`": partial(cbalance.sinkhorn, a, b, matrix, 0.1, 1),
            "POT's `sinkhorn(a, b, M, 0.1)`": partial(ot.sinkhorn, a, b, matrix, 0.1),
        }.items():
            calls.setdefault(name, []).append(call)
    print("\n| A 10 × 10 call | Mean, µs | Worst, µs |\n|---|---|---|")
    for name, group in calls.items():
        times = [1e6 * min(timeit.repeat(call, number=20, repeat=5)) / 20 for call in group]
        print(f"| {name} | {statistics.mean(times):.0f} | {max(times):.0f} |")


def time_is_up(*_: object) -> None:
    raise TimeoutError


def main() -> None:
    parts = [part for part in sys.argv[1:] if part != "rows"] or ["tiny", *PATIENCE]
    if not set(parts) <= {"tiny", *PATIENCE}:
        sys.exit(__doc__)
    signal.signal(signal.SIGPROF, time_is_up)
    warnings.simplefilter("ignore")  # POT warns at each limit on its iterations
    for part in parts:
        if part == "tiny":
            tiny_calls()
        else:
            against_pot(part, rows="rows" in sys.argv)


if __name__ == "__main__":
    main()
