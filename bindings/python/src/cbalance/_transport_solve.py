"""From a transport problem to its plan, its costs and POT's ``log``."""

import math
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from ._errors import ConvergenceWarning, warn
from ._fits import Scaling
from ._handle import INFEASIBLE, NOT_CONVERGED
from ._labels import frame, series
from ._transport_kernel import Kernel
from ._transport_problem import SINGLE, Doubles, Problem, read_start, rounding_of
from ._types import Labels, Options, Progress

_EPSILON = float(np.finfo(float).eps)
# An error that rounding alone explains needs no warning, up to this size.
_QUIET_ERROR = 1e-5
# Penalties above this cost the factors more digits than tol has to spare.
_STIFF = 1e4


@dataclass(slots=True)
class Settings:
    options: Options  # the library's
    threshold: float  # on each margin's relative error, and on the 2-norm of the absolute errors
    progress: Progress
    warn: bool
    warmstart: Any
    unit: float  # warmstart holds the log factors times this
    given: tuple[object, object]  # a and b, as the caller has them


def solve_each(problem: Problem, settings: Settings) -> tuple[Doubles, list[Scaling]]:
    """The cost and the factors for each column of b."""
    kernel, costs, fits = Kernel(problem), [], []
    for k in range(problem.b.shape[1]):
        plan, fit = solve(problem, settings, kernel, k)
        costs.append(linear_cost(problem, plan))
        fits.append(fit)
    return np.array(costs), fits


def solve(
    problem: Problem, settings: Settings, kernel: Kernel, k: int | None = None
) -> tuple[NDArray[Any], Scaling]:
    """The plan and its factors, for column k of b; or for b itself, which uses the kernel up."""
    a, b = problem.a, problem.b if k is None else problem.b[:, k]
    tol, offset, start = settings.threshold, 0.0, None
    if problem.penalties is None:
        total, other = _total(a), _total(b)
        if not abs(total - other) <= 4 * _EPSILON * total < math.inf:
            b = _with_total(problem, b, total, other, rounding_of(*settings.given))
        if total > 1.001:
            tol /= max(1, min(total, math.sqrt(max(a @ a, b @ b))))
    elif 0 in problem.penalties:
        # A free margin has no targets, so a weight of 0 does not empty its line.
        problem.check_values()
        a = a if problem.penalties[0] else np.ones_like(a)
        b = b if problem.penalties[1] else np.ones_like(b)
    elif min(problem.penalties) > _STIFF:
        a, b, offset = _meet_halfway(a, b, problem.penalties)
    if settings.warmstart is not None:
        logx, logy = read_start(settings.warmstart, problem, k, settings.unit)
        start = logx - offset, logy + offset
    least = 1e-8 if problem.dtype is SINGLE else 1e-14
    options = {"tol": max(tol, least), **settings.options}
    try:
        fit = kernel.scale(a, b, start, options, settings.progress)
    except ValueError as error:
        _raise_cause(problem, error)
    if not fit.converged:
        _report_failure(fit, settings)
    plan = kernel.plan(fit._logx, fit._logy, last=k is None)
    if offset:
        fit._logx += offset
        fit._logy -= offset
    return plan, fit


def _meet_halfway(
    a: Doubles, b: Doubles, penalties: tuple[float, float]
) -> tuple[Doubles, Doubles, float]:
    """Soft targets with equal totals and the same plan, and the offset of their log factors.

    Row i sums to a_i exp(-logx_i / penalty). So totals that differ put about the penalty into every
    logx, and its negative into every logy, where it would drown their digits.
    """
    rows, cols = 1 / penalties[0], 1 / penalties[1]
    offset = float(np.log(a.sum()) - np.log(b.sum())) / (rows + cols)
    if not abs(offset) * max(rows, cols) < 50:
        return a, b, 0
    return a * math.exp(-offset * rows), b * math.exp(offset * cols), offset


def _raise_cause(problem: Problem, refusal: ValueError) -> NoReturn:
    try:
        problem.check_values()
    except ValueError as cause:
        raise cause from None
    raise refusal


def _total(weights: Doubles) -> float:
    """A call to NumPy takes as long as Python does to add 40 numbers."""
    return float(sum(weights.tolist()) if len(weights) < 40 else np.add.reduce(weights))


def _with_total(problem: Problem, b: Doubles, total: float, own: float, slack: float) -> Doubles:
    if abs(total - own) <= slack * total < math.inf:
        return b * (total / own)
    problem.check_values()
    if max(total, own) == math.inf:
        raise ValueError("the total of the weights overflows")
    raise ValueError(
        f"a totals {total:.9g} but b totals {own:.9g}: normalise them, or give a finite reg_m for "
        "unbalanced transport"
    )


def _report_failure(fit: Scaling, settings: Settings) -> None:
    status = fit._report.status
    if status == INFEASIBLE:
        fit._checked()
    if status == NOT_CONVERGED and "tol" not in settings.options:
        size = sum(np.abs(logs[np.isfinite(logs)]).max(initial=1) for logs in fit._log_factors())
        if fit.statistics["residual"] <= min(64 * _EPSILON * size, _QUIET_ERROR):
            return
    if settings.warn:
        warn(ConvergenceWarning(fit.message, fit))


def _dot(weights: NDArray[Any], values: NDArray[Any]) -> float:
    """The sum of the products, in double precision. A weight of 0 cancels an infinite value."""
    weights, values = weights.ravel("K"), values.ravel("K")
    if weights.dtype == values.dtype == np.float64:
        total = float(weights @ values)
    else:
        total = float(np.einsum("i,i->", weights, values, dtype=np.float64))
    if math.isnan(total) and not weights.all():
        return _dot(weights[weights != 0], values[weights != 0])
    return total


def linear_cost(problem: Problem, plan: NDArray[Any]) -> float:
    """The plan is laid out as M is."""
    return _dot(plan, problem.M)


def total_cost(problem: Problem, plan: NDArray[Any], fit: Scaling) -> float:
    """The objective. Since log(P / c) = logx + logy - M / reg, it needs only the margins."""
    margins = plan.sum(axis=1, dtype=float), plan.sum(axis=0, dtype=float)
    mass = margins[0].sum()
    if problem.reference is not None:
        reference = problem.reference.sum(dtype=float)
    else:
        reference = problem.a.sum() * problem.b.sum() if problem.by_weights else plan.size
    total = sum(map(_dot, margins, fit._log_factors())) - mass + reference
    penalties = problem.penalties or (math.inf, math.inf)
    for penalty, sums, targets in zip(penalties, margins, (problem.a, problem.b), strict=True):
        if 0 < penalty < math.inf:
            total += penalty * _divergence(sums, targets)
    return float(problem.reg * total)


def _divergence(sums: Doubles, targets: Doubles) -> float:
    """KL(sums | targets). Near a hard margin its terms cancel to second order, hence expm1."""
    logs = np.log(sums) - np.log(targets)
    near = targets * (logs + (logs - 1) * np.expm1(logs))
    terms = np.where(np.abs(logs) < 1, near, sums * (logs - 1) + targets)
    return float(np.where(sums > 0, terms, targets).sum())


def make_log(problem: Problem, fits: list[Scaling], unit: float) -> dict[str, Any]:
    """The factors under each name that one of POT's methods has for them."""
    several = problem.b.ndim == 2

    def labelled(values: Doubles, labels: Labels) -> Any:
        if several:
            return frame(values, labels, problem.histograms)
        return series(values[:, 0], labels)

    log: dict[str, Any] = {}
    start = []
    sides = ("u", "alpha", problem.numbering.rows), ("v", "beta", problem.numbering.cols)
    for side, (factor, potential, labels) in enumerate(sides):
        logs = np.stack([fit._log_factors()[side] for fit in fits], axis=1)
        log[factor] = labelled(np.exp(logs), labels)
        log[f"log{factor}"] = log[f"log_{factor}"] = labelled(logs, labels)
        log[potential] = labelled(problem.reg * logs, labels)
        start.append(labelled(unit * logs, labels))
    log["warmstart"] = tuple(start)
    statistics = [fit.statistics for fit in fits]
    log["err"] = [max(each["residual"] for each in statistics)]
    steps = max(each["sweeps"] + each["newton_steps"] for each in statistics)
    log["niter"] = log["n_iter"] = int(steps)
    log["fit"] = fits if several else fits[0]
    return log
