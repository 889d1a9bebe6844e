"""Targets that give the same plan as the caller's weights, but are easier on floating point."""

import math
from typing import NamedTuple

import numpy as np

from ._transport_problem import Doubles, Problem

# The library's fastest sweeps slow down at targets under _LIGHT, and give up soon after _LIGHTEST.
_LIGHT, _LIGHTEST = 1e-60, 1e-110
# With fewer entries, any method is as quick as the search for lighter ones.
_LEAST_LIFTED_ENTRIES = 400
# Penalties above this cost the factors more digits than tol has to spare.
_STIFF = 1e4


class Lifted(NamedTuple):
    """Weights that were raised, and the logarithms of the factors that shrink their lines again."""

    weights: Doubles
    shrink: Doubles


def lift(problem: Problem, a: Doubles, b: Doubles) -> tuple[Lifted, Lifted] | None:
    """Raise very light weights to a level where they still do not affect other lines.

    Two entries of a column differ by at most exp(2 spread), times a power of the ratio of their
    rows' weights; spread is the range of M / reg. So below some weight, the rows together carry
    less than 1e-16 of any column, and each is proportional to that power of its weight. The same
    holds for the columns.
    """
    if problem.M.size < _LEAST_LIFTED_ENTRIES or min(a[a.argmin()], b[b.argmin()]) > _LIGHT:
        return None
    penalties = problem.penalties or (math.inf, math.inf)
    if problem.reference is not None or 0 in penalties:
        return None
    spread = (float(problem.M.max()) - float(problem.M.min())) / problem.reg
    share = 1e-16 * np.exp(-2 * spread) / max(problem.M.shape)
    sides = []
    for weights, penalty in zip((a, b), penalties, strict=True):
        power = 1 if problem.by_weights else 1 / (1 + 1 / penalty)
        level = share ** (1 / power)
        if not (level > _LIGHTEST and 0 < weights.max() < math.inf):
            return None
        light = (weights > 0) & (weights < level * weights.max())
        raised = np.where(light, level * weights.max(), weights)
        sides.append(Lifted(raised, np.where(light, power * (np.log(weights) - np.log(raised)), 0)))
    return sides[0], sides[1]


def soft_targets(
    problem: Problem, a: Doubles, b: Doubles, penalties: tuple[float, float]
) -> tuple[Doubles, Doubles, float]:
    """The targets, and an offset that the rows' log factors then lack and the columns' gain.

    Row i sums to a_i exp(-logx_i / penalty). So totals that differ put about the penalty into every
    logx, and its negative into every logy. A stiff one would drown their digits, unless the totals
    are made to meet beforehand.
    """
    if 0 in penalties:
        # A free margin has no targets, so a weight of 0 does not empty its line.
        problem.check_values()
        return a if penalties[0] else np.ones_like(a), b if penalties[1] else np.ones_like(b), 0
    if min(penalties) > _STIFF:
        rows, cols = 1 / penalties[0], 1 / penalties[1]
        offset = float(np.log(a.sum()) - np.log(b.sum())) / (rows + cols)
        if abs(offset) * max(rows, cols) < 50:
            return a * math.exp(-offset * rows), b * math.exp(offset * cols), offset
    return a, b, 0


def total_of(weights: Doubles) -> float:
    """A call to NumPy takes as long as Python does to add 40 numbers."""
    return float(sum(weights.tolist()) if len(weights) < 40 else np.add.reduce(weights))


def with_total(problem: Problem, b: Doubles, total: float, own: float, slack: float) -> Doubles:
    """b, whose total is own, rescaled to the total of a if that is within the slack."""
    if abs(total - own) <= slack * total < math.inf:
        return b * (total / own)
    problem.check_values()
    if max(total, own) == math.inf:
        raise ValueError("the total of the weights overflows")
    raise ValueError(
        f"a totals {total:.9g} but b totals {own:.9g}: normalise them, or give a finite reg_m for "
        "unbalanced transport"
    )
