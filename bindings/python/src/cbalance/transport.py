"""Entropic optimal transport, with the arguments and conventions of POT."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._labels import frame, series
from ._transport_problem import (
    Penalties,
    Problem,
    read_number,
    read_problem,
    read_reference,
)
from ._transport_solve import Settings, linear_cost, make_log, solve, solve_each, total_cost
from ._types import Options, VectorLike

__all__ = ["sinkhorn", "sinkhorn2", "sinkhorn_unbalanced", "sinkhorn_unbalanced2"]

_THRESHOLD, _ITERATIONS = 1e-9, 1000
# When balanced, these two start from the potentials, and POT's others from the log factors.
_BY_POTENTIALS = {"sinkhorn_stabilized", "sinkhorn_epsilon_scaling"}
_POT_METHODS = _BY_POTENTIALS | {
    "sinkhorn",
    "sinkhorn_log",
    "greenkhorn",
    "sinkhorn_translation_invariant",
    "sinkhorn_reg_scaling",
}
_OWN_METHODS = {"auto", "newton", "sweeps", "oracle"}
_METHODS = _POT_METHODS | _OWN_METHODS
_REG_TYPES = {"kl", "entropy"}
# These tune POT's iterations, and do not change the solution.
_POT_TUNING = {"tau", "print_period", "epsilon0", "numInnerItermax"}
# The library's other options would change the problem.
_OPTIONS = {"tol", "max_steps", "max_seconds", "threads", "seed", "solver", "samples"}


def sinkhorn(
    a: VectorLike,
    b: VectorLike,
    M: ArrayLike,
    reg: float,
    reg_m: Penalties | str | None = None,
    numItermax: int = _ITERATIONS,
    stopThr: float = _THRESHOLD,
    verbose: bool = False,
    log: bool = False,
    warn: bool = True,
    warmstart: Any = None,
    **keywords: Any,
) -> Any:
    """The plan of entropic optimal transport, as from POT's ``ot.sinkhorn``.

    The plan P >= 0 minimises ``<P, M> + reg KL(P | c)``, and has the row sums `a` and the column
    sums `b`. With `reg_m` the sums are free, and ``reg_m[0] KL(P 1 | a) + reg_m[1] KL(P' 1 | b)``
    is added. Here ``KL(p | q) = sum(p log(p / q) - p + q)``. A small `reg` causes no underflow.

    Parameters
    ----------
    a, b : array_like, Series or dict
        The weights of the m sources and the n sinks, which may be 0. ``[]`` stands for equal ones
        that total 1. Without `reg_m` the totals must agree, up to the rounding of float32; `b` then
        gives way. An n by k array `b` is k problems.
    M : array_like or DataFrame
        The m by n costs, of any sign. An infinite or masked cost forbids its route. The labels of
        a DataFrame are matched with those of the weights, and kept.
    reg : float
        The weight of the entropy, in the units of M.
    reg_m : float or pair of floats, optional
        The price of missing the margins: inf is a hard margin, and 0 a free one. A string in this
        place is `method`, as in POT.
    numItermax : int, optional
        A value above 1000 raises the library's limit on steps to it. A lower one has no effect,
        since a step is not one of POT's; ``max_steps`` and ``max_seconds`` do cut the work short.
    stopThr : float, optional
        Bounds each margin's relative error and, when balanced, the 2-norm of the absolute errors,
        as far as rounding allows. A value above 1e-9 has no effect; ``tol`` can be looser.
    verbose : bool, optional
        Show a progress bar, as ``progress=True`` does.
    log : bool, optional
        Return a dictionary too.
    warn : bool, optional
        Whether to warn if a limit is reached.
    warmstart : pair of array_like, optional
        ``log["warmstart"]`` of a similar problem: ``(logu, logv)``, but ``(alpha, beta)`` for a
        balanced one with the method "sinkhorn_stabilized" or "sinkhorn_epsilon_scaling".
    method : str, optional
        All of POT's names select the same solver. The library's, such as "sweeps", are passed on.
    reg_type : {"kl", "entropy"}, optional
        With `reg_m`, whether `c` defaults to ``outer(a, b)`` or to ones. As in POT, it is ones
        without `reg_m`, and for several histograms.
    c : array_like or DataFrame, optional
        The m by n reference plan.
    **keywords
        ``progress``, as for `scale`, and the options ``tol``, ``max_steps``, ``max_seconds``,
        ``threads``, ``seed``, ``solver`` and ``samples``.

    Returns
    -------
    plan : ndarray or DataFrame
        In float32 if M and the weights are. For k problems, their k costs instead.
    log : dict
        If asked for. The plan is ``c * exp(logu[:, None] + logv - M / reg)``. On a soft side, a
        line whose routes are all closed has the log factor 0.

        ==========================================  ===============================================
        ``logu``, ``logv`` or ``log_u``, ``log_v``  The log factors; -inf for a weight of 0
        ``u``, ``v``                                Their exponentials, which may overflow
        ``alpha``, ``beta``                         The potentials: `reg` times the log factors
        ``cost``, ``total_cost``                    ``<P, M>``; for one histogram, the objective
        ``err``                                     A list of one: the largest relative error
        ``niter`` or ``n_iter``                     Sweeps and Newton steps
        ``warmstart``                               See above
        ``fit``                                     The `Scaling`, with its status and statistics
        ==========================================  ===============================================

    Raises
    ------
    InfeasibleError
        If the routes of finite cost cannot carry the hard margins.

    Warns
    -----
    ConvergenceWarning
        If a limit is reached; the best iterate is returned. Rounding allows an error of about
        2e-16 times the log factors. Up to 1e-5, that is reported only if ``tol`` is given.

    Examples
    --------
    >>> a, b, M = [0.5, 0.5], [0.25, 0.75], [[0, 1], [1, 0]]
    >>> cbalance.sinkhorn(a, b, M, 0.5).round(4)
    array([[0.2416, 0.2584],
           [0.0084, 0.4916]])
    >>> plan, log = cbalance.sinkhorn(a, b, M, 1e-4, log=True)
    >>> print(round(log["cost"], 6))
    0.25
    """
    if isinstance(reg_m, str):
        if "method" in keywords:
            raise TypeError("method is given twice: by name, and as the fifth argument")
        keywords["method"], reg_m = reg_m, None
    return _transport(
        "plan", a, b, M, reg, reg_m, numItermax, stopThr, verbose, log, warn, warmstart, **keywords
    )


def sinkhorn2(
    a: VectorLike,
    b: VectorLike,
    M: ArrayLike,
    reg: float,
    method: str = "sinkhorn",
    numItermax: int = _ITERATIONS,
    stopThr: float = _THRESHOLD,
    verbose: bool = False,
    log: bool = False,
    warn: bool = True,
    warmstart: Any = None,
    **keywords: Any,
) -> Any:
    """The cost ``<P, M>`` of the plan of `sinkhorn`, as from POT's ``ot.sinkhorn2``.

    Examples
    --------
    >>> print(cbalance.sinkhorn2([], [], [[0, 2], [2, 0]], 1).round(6))
    0.238406
    """
    keywords["method"], reg_m = method, keywords.pop("reg_m", None)
    limits = numItermax, stopThr
    return _transport(
        "linear", a, b, M, reg, reg_m, *limits, verbose, log, warn, warmstart, **keywords
    )


def sinkhorn_unbalanced(
    a: VectorLike,
    b: VectorLike,
    M: ArrayLike,
    reg: float,
    reg_m: Penalties,
    method: str = "sinkhorn",
    reg_type: str = "kl",
    c: ArrayLike | None = None,
    warmstart: Any = None,
    numItermax: int = _ITERATIONS,
    stopThr: float = _THRESHOLD,
    verbose: bool = False,
    log: bool = False,
    **keywords: Any,
) -> Any:
    """`sinkhorn` with `reg_m`, in the order of POT's ``ot.sinkhorn_unbalanced``.

    Examples
    --------
    >>> plan = cbalance.sinkhorn_unbalanced([1, 1], [1, 3], [[0, 1], [1, 0]], 0.1, (np.inf, 1))
    >>> plan.sum(axis=1).round(4), plan.sum(axis=0).round(4)
    (array([1., 1.]), array([0.8214, 1.1786]))
    """
    keywords.update(method=method, reg_type=reg_type, c=c, warmstart=warmstart)
    return _transport("plan", a, b, M, reg, reg_m, numItermax, stopThr, verbose, log, **keywords)


def sinkhorn_unbalanced2(
    a: VectorLike,
    b: VectorLike,
    M: ArrayLike,
    reg: float,
    reg_m: Penalties,
    method: str = "sinkhorn",
    reg_type: str = "kl",
    c: ArrayLike | None = None,
    warmstart: Any = None,
    returnCost: Literal["linear", "total"] = "linear",
    numItermax: int = _ITERATIONS,
    stopThr: float = _THRESHOLD,
    verbose: bool = False,
    log: bool = False,
    **keywords: Any,
) -> Any:
    """The cost of the plan of `sinkhorn_unbalanced`, as from POT's ``ot.sinkhorn_unbalanced2``.

    ``returnCost="linear"`` gives ``<P, M>``, and ``"total"`` the whole objective. POT 0.9.7 leaves
    the terms ``q - p`` out of each KL in its total, which is therefore 0 at a solution with two
    soft margins. Here they count.

    Examples
    --------
    >>> problem = [1, 1], [1, 3], [[0, 1], [1, 0]], 0.1, 1
    >>> print(cbalance.sinkhorn_unbalanced2(*problem, returnCost="total").round(4))
    0.964
    """
    if returnCost not in ("linear", "total"):
        raise ValueError(f"returnCost must be 'linear' or 'total', not {returnCost!r}")
    keywords.update(method=method, reg_type=reg_type, c=c, warmstart=warmstart)
    return _transport(
        returnCost, a, b, M, reg, reg_m, numItermax, stopThr, verbose, log, **keywords
    )


def _transport(
    wanted: str,
    a: VectorLike,
    b: VectorLike,
    M: ArrayLike,
    reg: float,
    reg_m: Penalties | None,
    numItermax: int,
    stopThr: float,
    verbose: bool,
    log: bool,
    /,
    warn: bool = True,
    warmstart: Any = None,
    *,
    method: str = "sinkhorn",
    reg_type: str = "kl",
    c: ArrayLike | None = None,
    progress: Any = False,
    **keywords: Any,
) -> Any:
    problem = read_problem(a, b, M, reg)
    kind = _choice(reg_type, "reg_type", _REG_TYPES)
    if c is not None:
        if kind == "entropy":
            raise ValueError("reg_type='entropy' means that c is all ones, so c cannot be given")
        problem.reference = read_reference(c, problem)
    if reg_m is not None:
        problem.soften(reg_m)
        problem.by_weights = kind == "kl" and problem.b.ndim == 1
    method = _choice(method, "method", _METHODS)
    threshold = read_number(stopThr, "stopThr")
    if not threshold >= 0:
        raise ValueError(f"stopThr must be 0 or positive, not {threshold}")
    options = _read_options(keywords, method, numItermax)
    unit = problem.reg if reg_m is None and method in _BY_POTENTIALS else 1.0
    threshold = min(threshold, _THRESHOLD)
    settings = Settings(
        options, threshold, progress or bool(verbose), warn, warmstart, unit, (a, b)
    )
    # Logarithms of 0 and exponentials that underflow are meant.
    with np.errstate(all="ignore"):
        answer = _one_histogram if problem.b.ndim == 1 else _several_histograms
        return answer(problem, settings, wanted, log)


def _choice(value: object, name: str, choices: set[str]) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {type(value).__name__}")
    if (word := value.lower()) not in choices:
        raise ValueError(f"{name} must be one of {', '.join(sorted(choices))}, not {value!r}")
    return word


def _read_options(keywords: dict[str, Any], method: str, numItermax: int) -> Options:
    options: Options = {}
    for name, value in keywords.items():
        if name in _OPTIONS:
            options[name] = value
        elif name not in _POT_TUNING:
            raise TypeError(
                f"{name!r} is no keyword of this function; "
                f"the library's options here are {', '.join(sorted(_OPTIONS))}"
            )
    if method in _OWN_METHODS:
        options["method"] = method
    if numItermax is not _ITERATIONS:
        if not (steps := read_number(numItermax, "numItermax")) >= 0:
            raise ValueError(f"numItermax must be 0 or positive, not {numItermax}")
        if steps > _ITERATIONS and method not in ("sweeps", "oracle"):
            options.setdefault("max_steps", int(min(steps, 1e9)))
    return options


def _one_histogram(problem: Problem, settings: Settings, wanted: str, log: bool) -> Any:
    plan, fit = solve(problem, settings)
    number = problem.dtype.type
    if wanted == "plan":
        labels = problem.numbering
        result = frame(plan.astype(problem.dtype, copy=False), labels.rows, labels.cols)
    elif wanted == "linear":
        result = number(linear_cost(problem, plan))
    else:
        result = number(total_cost(problem, plan, fit))
    if not log:
        return result
    costs = {"cost": linear_cost(problem, plan), "total_cost": total_cost(problem, plan, fit)}
    return result, make_log(problem, [fit], settings.unit) | costs


def _several_histograms(problem: Problem, settings: Settings, wanted: str, log: bool) -> Any:
    if wanted == "total":
        raise ValueError("returnCost='total' cannot be given with several histograms in b")
    costs, fits = solve_each(problem, settings)
    result = series(costs.astype(problem.dtype), problem.histograms)
    return (result, make_log(problem, fits, settings.unit) | {"cost": result}) if log else result
