"""cbalance, the baselines and the published peers, each with its input ready in memory."""

import math
import runpy
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution
from types import SimpleNamespace
from typing import Any
from unittest import mock

import numpy as np
import scipy.sparse

import native
from problem import Array, Problem
from results import CHOLMOD, DENSE, KNIGHT_RUIZ, NUMPY, OURS, SWEEPS

# Of an unsymmetric problem for the published Knight-Ruiz. The compiled one is several times faster.
MOST_PYTHON_ENTRIES = 50_000


@dataclass
class Answer:
    seconds: float
    error: Callable[[], float]  # the check, which is not timed
    status: int = 0


@dataclass
class Contestant:
    """solve(tol, iterations) runs it once.

    One that is counted has a stopping rule other than ours. It is given a threshold that implies
    ours, and is timed with the fewest iterations that meet tol.
    """

    name: str
    solve: Callable[[float, int], Answer]
    counted: bool = False
    patience: float = 0  # seconds that it gets while no other peer has finished


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def library_options(problem: Problem, tol: float) -> dict[str, object]:
    options: dict[str, object] = {"tol": tol, "threads": 1}
    if problem.targets:
        return options | {"log_input": 1}
    if problem.task == "balance":
        return options
    return options | {"abs": 1, "skip_empty": 1, "symmetric": int(problem.task == "symmetric")}


def answer(problem: Problem, seconds: float, status: int, logx: Array, logy: Array) -> Answer:
    """In transport the peers go from the cost to the plan, so cbalance pays for both ends too."""
    if problem.reg is None:
        return Answer(seconds, lambda: problem.error(logx, logy), status)
    cost, reg = problem.cost, problem.reg

    def make_plan() -> Array:
        logs = cost * (-1 / reg)
        logs += logx[:, None]
        logs += logy
        return np.exp(logs, out=logs)

    extra, plan = timed(make_plan)
    return Answer(seconds + extra, lambda: problem.error_of_plan(plan), status)


def library(problem: Problem, name: str = OURS, **options: object) -> Contestant:
    def solve(tol: float, _: int) -> Answer:
        outcome, logx, logy = native.solve(problem, library_options(problem, tol) | options)
        return answer(problem, outcome.seconds, outcome.status, logx, logy)

    return Contestant(name, solve)


def dense_library(problem: Problem) -> Contestant:
    assert problem.targets
    logs, (r, c) = np.asfortranarray(problem.dense), problem.targets

    def solve(tol: float, _: int) -> Answer:
        seconds, result = timed(lambda: native.solve_dense(logs, r, c, tol))
        return answer(problem, seconds, *result)

    return Contestant(DENSE, solve)


def baseline(problem: Problem, name: str, routine: str) -> Contestant:
    magnitudes = Problem(problem.task, abs(problem.compact.a))

    def solve(tol: float, _: int) -> Answer:
        seconds, logx, logy = native.baseline(routine, magnitudes, tol)
        return answer(magnitudes, seconds, 0, logx, logy)

    return Contestant(name, solve)


@cache
def load_kr_balance() -> Any:
    """The file alone: its package imports much else. It uses a name that NumPy 2 dropped."""
    vars(np).setdefault("float_", np.float64)
    path = distribution("hic3defdr").locate_file("hic3defdr/util/balancing.py")
    return runpy.run_path(str(path))["kr_balance"]


def published_knight_ruiz(problem: Problem) -> Contestant:
    """It takes symmetric matrices. Other square ones go as [0 A; A^T 0], as in the paper."""
    compact = problem.compact
    a, n = abs(compact.a), compact.a.shape[0]
    if problem.task == "scale" and (a != a.T).nnz > 0:
        a = scipy.sparse.block_array([[None, a], [a.T, None]])
    upper = scipy.sparse.csr_matrix(scipy.sparse.triu(a))

    def error(balanced: Array, bias: Array) -> float:
        # It returns divisors, for sums that keep the matrix's mean.
        mean = (2 * balanced.sum() - balanced.diagonal().sum()) / len(bias)
        logs = -np.log(bias) - np.log(mean) / 2
        return compact.error(logs[:n], logs[-n:])

    def solve(tol: float, iterations: int) -> Answer:
        kr_balance = load_kr_balance()
        seconds, (balanced, bias, _) = timed(
            lambda: kr_balance(upper, tol=tol, fl=0, max_iter=iterations - 1))
        return Answer(seconds, lambda: error(balanced, bias))

    return Contestant("hic3defdr Knight-Ruiz", solve, counted=True)


def sparse_peers(problem: Problem) -> list[Contestant]:
    peers = [baseline(problem, SWEEPS, "sweeps"),
             library(problem, CHOLMOD, method="newton", solver="cholmod")]
    if problem.task != "balance":
        peers.append(baseline(problem, KNIGHT_RUIZ, "knight_ruiz"))
        rows, cols = problem.compact.a.shape
        if rows == cols and (problem.task == "symmetric" or problem.a.nnz <= MOST_PYTHON_ENTRIES):
            peers.append(published_knight_ruiz(problem))
    return peers


def cooler_weights(upper: Array, **settings: object) -> tuple[float, Array]:
    """Times balance_cooler on one chromosome, with arrays in the place of its file reader."""
    import cooler
    import cooler.parallel

    n, coo = upper.shape[0], upper.tocoo()
    chunk = {"bins": {"chrom": np.zeros(n, int)},
             "pixels": {"bin1_id": coo.row.astype(np.int64), "bin2_id": coo.col.astype(np.int64),
                        "count": coo.data}}
    contacts = SimpleNamespace(info={"nnz": upper.nnz, "nbins": n}, _load_dset=lambda _: [0, n])
    with mock.patch.object(cooler.parallel, "chunkgetter", lambda *_, **__: lambda _: chunk):
        return timed(lambda: cooler.balance_cooler(contacts, chunksize=None, **settings)[0])


def cooler_peer(problem: Problem) -> Contestant:
    """The map comes filtered, as it does for everyone."""
    compact = problem.compact

    def solve(_: float, iterations: int) -> Answer:
        seconds, weights = cooler_weights(compact.a, ignore_diags=False, mad_max=0, min_nnz=0,
                                          tol=0, max_iters=iterations)
        return Answer(seconds, lambda: compact.error(np.log(weights), np.log(weights)))

    return Contestant("cooler", solve, counted=True)


def numpy_sinkhorn(problem: Problem) -> Contestant:
    """Two products of BLAS an iteration, which also give the error."""
    assert problem.targets
    logs, (r, c) = problem.dense, problem.targets

    def iterate(tol: float) -> tuple[Array, Array]:
        kernel = np.exp(logs)
        row_sums = kernel @ np.ones(len(c))
        while True:
            x = r / row_sums
            y = c / (x @ kernel)
            row_sums = kernel @ y
            if not tol < np.abs(x * row_sums / r - 1).max() < math.inf:
                return np.log(x), np.log(y)

    def solve(tol: float, _: int) -> Answer:
        seconds, factors = timed(lambda: iterate(tol))
        return answer(problem, seconds, 0, *factors)

    return Contestant(NUMPY, solve)


def transport_peers(problem: Problem) -> list[Contestant]:
    """Their thresholds are on the 2-norm of the margins' absolute errors."""
    import ot
    import regot

    assert problem.targets
    (r, c), cost, reg = problem.targets, problem.cost, problem.reg
    by_columns, least, largest_cost = np.asfortranarray(cost), min(r.min(), c.min()), cost.max()

    def peer(name: str, plan_of: Callable[[float, int], Array], patience: float = 0) -> Contestant:
        def solve(tol: float, iterations: int) -> Answer:
            seconds, plan = timed(lambda: plan_of(tol * least, iterations))
            return Answer(seconds, lambda: problem.error_of_plan(plan))

        return Contestant(name, solve, counted=True, patience=patience)

    def pot(name: str, method: str, patience: float = 0) -> Contestant:
        return peer(name, lambda stop, iterations: ot.sinkhorn(
            r, c, cost, reg, method=method, stopThr=stop, numItermax=iterations), patience)

    # Its threshold does not bound the errors of the plan that it returns.
    def regot_peer(name: str, routine: Any, patience: float = 0) -> Contestant:
        return peer(name, lambda stop, iterations: routine(
            by_columns, r, c, reg, tol=1e-3 * stop, max_iter=iterations).plan, patience)

    # It has at least 35 stages. The iterations are those of a stage.
    def epsilon_scaling(stop: float, iterations: int) -> Array:
        return ot.bregman.sinkhorn_epsilon_scaling(
            r, c, cost, reg, epsilon0=largest_cost, numItermax=35, numInnerItermax=iterations,
            stopThr=stop)

    # Those that can be the best at a small reg get more time.
    return [pot("POT plain", "sinkhorn", patience=2),
            regot_peer("RegOT SSNS", regot.sinkhorn_ssns, patience=2),
            peer("POT epsilon-scaling", epsilon_scaling, patience=5),
            regot_peer("RegOT SPLR", regot.sinkhorn_splr), pot("POT log", "sinkhorn_log")]
