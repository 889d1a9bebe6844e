"""Options, handles, and the one way into the library."""

import difflib
import math
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count, takewhile
from typing import Any, NamedTuple

from . import _core
from ._numbering import Numbering
from ._progress import Bar
from ._types import Options, Progress

OK, NOT_CONVERGED, INFEASIBLE, CANCELLED, OUT_OF_MEMORY = range(5)

_DEFAULTS = _core.defaults()
_STATISTICS = list(map(str, takewhile(bool, map(_core.statistic_name, count()))))
_RESERVED = {"layout": "the matrix gives its own layout", "warm_start": "give start instead"}
_SETTABLE = frozenset(_DEFAULTS.keys() - _RESERVED.keys())


def default_options() -> dict[str, float | str]:
    """The options that every function takes as keywords, with their defaults.

    Examples
    --------
    >>> cbalance.default_options()["tol"]
    1e-08
    """
    return {name: value for name, value in _DEFAULTS.items() if name in _SETTABLE}


def describe(name: str) -> str:
    """A line on what an option or a statistic means.

    Examples
    --------
    >>> cbalance.describe("norm")
    'the p of the p-norm'
    """
    description = _core.describe(name)
    if description is None:
        raise ValueError(f"{name!r} is neither an option nor a statistic")
    return description


class Handle:
    """Options, and the analysis of the last pattern, for many similar problems.

    Give it to any function as ``handle``. That call's own keywords override the handle's options
    for that call alone. Threads that share a handle take turns. A pickled copy has the options,
    but not the analysis.

    Parameters
    ----------
    **options
        See `default_options`.

    Examples
    --------
    >>> handle = cbalance.Handle(tol=1e-12)
    >>> A = np.triu(np.ones((3, 3)))
    >>> first = cbalance.balance(A, handle=handle)
    >>> cbalance.balance(2 * A, handle=handle).statistics["analysis_reused"]
    1.0
    """

    def __init__(self, **options: float | str) -> None:
        self._options = gather(None, options)
        self._native = _core.create()
        self._lock = threading.Lock()
        self._user: tuple[int, int] | None = None
        _set_options(self._native, self._options, Numbering())

    @property
    def options(self) -> dict[str, float | str]:
        """A copy of the options that it was made with."""
        return dict(self._options)

    def __repr__(self) -> str:
        return f"Handle({', '.join(f'{name}={value!r}' for name, value in self._options.items())})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._options,)

    @contextmanager
    def _turn(self) -> Iterator["_core._Handle"]:
        process, thread = os.getpid(), threading.get_ident()
        # A callback would wait for its own caller, and a forked child for a thread that it lacks.
        user = self._user
        if user is not None and (user[0] != process or user[1] == thread):
            raise RuntimeError("the handle is in use by a call that has not returned")
        with self._lock:
            try:
                self._user = process, thread
                yield self._native
            finally:
                self._user = None


def _restore(options: Options) -> Handle:
    return Handle(**options)


def gather(handle: Handle | None, options: Options) -> Options:
    """The options of a call: the handle's, and over them the keywords."""
    if not _SETTABLE.issuperset(options):
        name = next(name for name in options if name not in _SETTABLE)
        advice = [f"did you mean {near!r}?" for near in difflib.get_close_matches(name, _SETTABLE)]
        advice.append("see cbalance.default_options()")
        raise TypeError(f"{name!r} is not an option: {_RESERVED.get(name, advice[0])}")
    if handle is None:
        return options
    if not isinstance(handle, Handle):
        raise TypeError(f"handle must be a cbalance.Handle, not {type(handle).__name__}")
    return handle._options | options


def _set_options(native: "_core._Handle", options: Options, numbering: Numbering) -> None:
    try:
        _core.set_options(native, options)
    except ValueError as error:
        rule, joint, given = str(error).partition(", not ")
        raise ValueError(numbering.reword(rule) + joint + given) from None


class Report(NamedTuple):
    """What the handle held after a call."""

    status: int
    message: str
    packed_statistics: bytes
    lists: dict[str, bytearray]
    numbering: Numbering

    @property
    def statistics(self) -> dict[str, float]:
        statistics = _unpacked(self.packed_statistics)
        if self.numbering.transposed:
            statistics["deficit"] = 0.0 - statistics["deficit"]
        return statistics


def _unpacked(statistics: bytes) -> dict[str, float]:
    return dict(zip(_STATISTICS, memoryview(statistics).cast("d"), strict=False))


def run(
    routine: str,
    arguments: tuple[object, ...],
    numbering: Numbering,
    options: Options,
    handle: Handle | None = None,
    progress: Progress = False,
) -> Report:
    """Call cbalance_<routine>, and raise if it has no result. The arrays' lengths must be right."""
    if handle is None:
        return _run(_core.create(), routine, arguments, numbering, options, progress)
    with handle._turn() as native:
        return _run(native, routine, arguments, numbering, _DEFAULTS | options, progress)


def _run(
    native: "_core._Handle",
    routine: str,
    arguments: tuple[object, ...],
    numbering: Numbering,
    options: Options,
    progress: Progress,
) -> Report:
    if options:
        _set_options(native, options, numbering)
    if not progress or callable(progress):
        status, message = _core.call(native, routine, arguments, progress or None)
    else:
        bar, status = Bar(float(options.get("tol", _DEFAULTS["tol"]))), CANCELLED
        try:
            status, message = _core.call(native, routine, arguments, bar)
        finally:
            residual = _unpacked(_core.packed_statistics(native))["residual"]
            bar.close(status == OK, residual if status >= OK else math.nan)
    if message:
        message = numbering.reword(message)
    if status < OK:
        raise ValueError(message)
    if status == OUT_OF_MEMORY:
        raise MemoryError(message)
    return Report(status, message, _core.packed_statistics(native), _core.lists(native), numbering)
