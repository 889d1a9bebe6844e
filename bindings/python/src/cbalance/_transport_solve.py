"""From a transport problem to its plan, its costs and POT's ``log``."""

import math
from dataclasses import dataclass, replace
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from ._errors import ConvergenceWarning, InfeasibleError, warn
from ._fits import Scaling
from ._handle import INFEASIBLE, NOT_CONVERGED
from ._labels import frame, series
from ._transport_kernel import Kernel
from ._transport_problem import SINGLE, Doubles, Problem, read_start, rounding_of
from ._transport_targets import lift, soft_targets, total_of, with_total
from ._types import Labels, Options, Progress

_EPSILON = float(np.finfo(float).eps)
# An error that rounding alone explains needs no warning, up to this size.
_QUIET_ERROR = 1e-5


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
    problem: Problem, settings: Settings, shared: Kernel | None = None, k: int | None = None
) -> tuple[NDArray[Any], Scaling]:
    """The plan and its factors. Several histograms share a kernel, and k chooses one."""
    a, b = problem.a, problem.b if k is None else problem.b[:, k]
    tol = settings.threshold
    if problem.penalties is None:
        total, other = total_of(a), total_of(b)
        if not abs(total - other) <= 4 * _EPSILON * total < math.inf:
            b = with_total(problem, b, total, other, rounding_of(*settings.given))
        if total > 1.001:
            tol /= max(1, min(total, math.sqrt(max(a @ a, b @ b))))
    # The caller's log factors exceed those that the library finds by these.
    shift_x: Doubles | float = 0.0
    shift_y: Doubles | float = 0.0
    if lifted := lift(problem, a, b):
        a, b = lifted[0].weights, lifted[1].weights
        if not problem.by_weights:
            shift_x, shift_y = lifted[0].shrink, lifted[1].shrink
    kernel = shared or Kernel(replace(problem, a=a, b=b) if lifted else problem)
    offset = 0.0
    if problem.penalties is not None:
        a, b, offset = soft_targets(problem, a, b, problem.penalties)
        shift_x, shift_y = shift_x + offset, shift_y - offset
    start = None
    if settings.warmstart is not None:
        logx, logy = read_start(settings.warmstart, problem, k, settings.unit)
        start = logx - shift_x, logy - shift_y
    least = 1e-8 if problem.dtype is SINGLE else 1e-14
    options = {"tol": max(tol, least), **settings.options}
    try:
        fit = kernel.scale(a, b, start, options, settings.progress)
    except ValueError as error:
        _raise_cause(problem, error)
    if not fit.converged:
        _report_failure(fit, settings)
    logx, logy = fit._log_factors()
    if lifted:
        logx, logy = logx + lifted[0].shrink, logy + lifted[1].shrink
    plan = kernel.plan(logx, logy, last=shared is None)
    if lifted or offset:
        fit._logx += shift_x
        fit._logy += shift_y
    return plan, fit


def _raise_cause(problem: Problem, refusal: ValueError) -> NoReturn:
    try:
        problem.check_values()
    except ValueError as cause:
        raise cause from None
    raise refusal


def _report_failure(fit: Scaling, settings: Settings) -> None:
    status = fit._report.status
    if status == INFEASIBLE:
        # The library's advice is about an option that transport does not take.
        message = fit.message.partition(" (skip_empty")[0]
        raise InfeasibleError(message, fit)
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
