"""The progress bar."""

import math
import sys
import time


class Bar:
    """Shows on standard error how many of the decades down to tol the residual has fallen."""

    _WIDTH = 24
    _SECONDS_BETWEEN_DRAWS = 0.1

    def __init__(self, tol: float) -> None:
        self._tol = tol
        self._start = time.monotonic()
        self._drawn = -math.inf
        self._first = math.inf
        self._share = 0.0
        self._phase, self._step, self._residual = "", 0, math.inf
        self._length = 0

    def __call__(self, phase: str, step: int, residual: float) -> None:
        self._phase, self._step, self._residual = phase, step, residual
        if self._tol < residual < math.inf:
            if self._first == math.inf:
                self._first = residual
            done, whole = (math.log(self._first) - math.log(end) for end in (residual, self._tol))
            self._share = max(self._share, done / whole if whole > 0 else 0)
        if time.monotonic() - self._drawn >= self._SECONDS_BETWEEN_DRAWS:
            self._draw("")

    def close(self, converged: bool, residual: float) -> None:
        self._share = 1.0 if converged else self._share
        self._phase = "done" if converged else "stopped"
        self._residual = residual
        self._draw("\n")

    def _draw(self, end: str) -> None:
        self._drawn = time.monotonic()
        filled = "#" * int(self._share * self._WIDTH)
        line = f"[{filled:-<{self._WIDTH}}] {self._share:4.0%} {self._phase}, step {self._step}"
        if 0 < self._residual < math.inf:
            line += f", residual {self._residual:.1e}"
        line += f", {self._drawn - self._start:.1f} s"
        if sys.stderr is not None:
            print(f"\r{line:<{self._length}}", end=end, file=sys.stderr, flush=True)
        self._length = len(line)
