"""Times contestants on one problem.

A peer first qualifies in child processes, which are stopped at its time limit and may crash. Those
that met the tolerance are then timed in turns with cbalance and the product, since a machine's
speed drifts, and each keeps its least time.
"""

import math
import os
import pickle
import signal
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import native
from contestants import Contestant
from problem import Problem
from results import KNIGHT_RUIZ, LEAST_LIMIT_RATIO, Heat, Run

T = TypeVar("T")
Entry = tuple[Contestant, Run]

LEAST_LIMIT = 0.05
# Knight-Ruiz is the measure of a target, so it has the time to finish nearly always.
KNIGHT_RUIZ_RATIO, KNIGHT_RUIZ_LIMIT = 100, 8.0
MOST_ROUNDS, BUDGET = 7, 0.04  # Repeats beyond the least number stop at these seconds in all.


def in_child(work: Callable[[], T]) -> T | str:
    """The result; "unfinished" if an alarm ended the child, "failed" if anything else did."""
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        try:
            os.write(writer, pickle.dumps(work()))
        except Exception as error:
            print(f"  ({type(error).__name__}: {error})", file=sys.stderr)
        finally:
            os._exit(0)
    os.close(writer)
    with os.fdopen(reader, "rb") as pipe:
        data = pipe.read()
    if os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGALRM:
        return "unfinished"
    result: T | str = pickle.loads(data) if data else "failed"
    return result


def attempt(contestant: Contestant, tol: float, iterations: int, limit: float) -> Run:
    def work() -> tuple[float, float]:
        signal.setitimer(signal.ITIMER_REAL, limit)
        answer = contestant.solve(tol, iterations)
        signal.setitimer(signal.ITIMER_REAL, 0)
        return answer.seconds, answer.error()

    if isinstance(result := in_child(work), str):
        return Run(contestant.name, tol, result, iterations=iterations, limit=limit)
    seconds, error = result
    return Run(contestant.name, tol, "ok" if error <= tol else "failed", seconds, error, 1,
               iterations, limit)


def crossing(first: Run, second: Run) -> float:
    """The iterations at which the error reaches tol, if it falls geometrically through both."""
    if not 0 < second.error < first.error < math.inf:
        return math.inf
    rate = math.log(first.error / second.error) / (second.iterations - first.iterations)
    return first.iterations + math.log(first.error / first.tol) / rate


def narrow(contestant: Contestant, short: Run, enough: Run) -> Run:
    """Closes in on the fewest iterations that meet tol, to a tenth of their number or time."""
    for step in range(6):
        low, high = short.iterations, enough.iterations
        if high - low <= max(1, high // 10) or short.seconds > 0.9 * enough.seconds > 0.2:
            break
        guess = crossing(short, enough) if step % 3 < 2 else math.inf
        margin = max(1, (high - low) // 10, high // 12)
        count = (low + high) // 2 if guess == math.inf else math.ceil(guess)
        run = attempt(contestant, short.tol, min(max(count, low + margin), high - margin),
                      short.limit)
        if run.ok:
            enough = run
        elif run.repeats:
            short = run
        else:
            break
    return enough


def next_count(short: Run | None, run: Run) -> int:
    """The iterations to try after two runs that fell short; 0 if the time limit allows no more."""
    if run.seconds > 0.7 * run.limit:
        return 0
    count = 8.0 * run.iterations
    if short:
        count = min(count, max(1.2 * crossing(short, run) + 1, 2 * run.iterations))
        if run.seconds > 1.3 * short.seconds:
            each = (run.seconds - short.seconds) / (run.iterations - short.iterations)
            count = min(count, run.iterations + 0.9 * (run.limit - run.seconds) / each)
    return math.ceil(count)


def fewest_iterations(contestant: Contestant, tol: float, start: int, limit: float) -> Run:
    """Raises the iterations from start until they meet tol, or fill the time limit."""
    short, run = None, attempt(contestant, tol, start, limit)
    while not run.ok and run.error < math.inf:
        if short and run.error == short.error and run.iterations > 1000:
            return run  # It stops by itself.
        if (count := next_count(short, run)) == 0:
            return Run(contestant.name, tol, "unfinished", limit=limit)
        short, run = run, attempt(contestant, tol, count, limit)
    if short and not run.ok and short.seconds < limit / 3:
        # The last step may have gone far beyond tol, into the limit or a breakdown.
        middle = attempt(contestant, tol, math.isqrt(short.iterations * run.iterations), limit)
        run = middle if middle.ok else run
    return narrow(contestant, short, run) if short and run.ok else run


def qualify(contestant: Contestant, tolerances: Sequence[float], limit: float) -> list[Run]:
    """A peer that misses one tolerance is not tried on the tighter ones."""
    runs: list[Run] = []
    for tol in tolerances:
        if runs and not runs[-1].ok:
            run = Run(contestant.name, tol, runs[-1].outcome, limit=limit)
        elif contestant.counted:
            run = fewest_iterations(contestant, tol, runs[-1].iterations if runs else 1, limit)
        else:
            run = attempt(contestant, tol, 0, limit)
        if not run.ok:
            run.seconds = math.inf
        runs.append(run)
    return runs


def first_run(contestant: Contestant, tol: float) -> Run:
    """Of cbalance, which must also report success."""
    answer = contestant.solve(tol, 0)
    if answer.status == native.INFEASIBLE:
        return Run(contestant.name, tol, "infeasible", answer.seconds, repeats=1)
    error = answer.error()
    if answer.status != 0 or error > tol:
        return Run(contestant.name, tol, "failed", error=error)
    return Run(contestant.name, tol, "ok", answer.seconds, error, 1)


@dataclass
class Race:
    ours: list[Contestant]
    peers: list[Contestant]
    tolerances: Sequence[float]
    patience: float = 0  # seconds that a peer gets while no other has finished
    long_run: float = 1  # seconds from which a run is not repeated
    slack: float = 1.5  # once one has finished, patience ends at this many times its time

    def limit(self, peer: Contestant, heat: Heat) -> float:
        times = [heat.ours(tol).seconds for tol in self.tolerances]
        ours = max(times) if max(times) < math.inf else self.long_run
        best = min((run.seconds for run in heat.peers(self.tolerances[-1])), default=math.inf)
        patience = min(max(self.patience, peer.patience), self.slack * best)
        limit = max(LEAST_LIMIT, LEAST_LIMIT_RATIO * ours, patience)
        if peer.name == KNIGHT_RUIZ:
            return max(limit, min(KNIGHT_RUIZ_RATIO * ours, KNIGHT_RUIZ_LIMIT))
        return limit

    def least_repeats(self, run: Run, heat: Heat) -> int:
        """Most for the runs that decide a result: cbalance's, and those of the best peers."""
        best = min((peer.seconds for peer in heat.peers(run.tol)), default=math.inf)
        if run.seconds > self.long_run or (run.limit < math.inf and run.seconds > 1.5 * best):
            return 1
        return 2 if run.seconds > 0.3 else 3 if run.seconds > 0.05 else 5

    def take_turns(self, entries: list[Entry], problem: Problem, heat: Heat) -> None:
        for _ in range(MOST_ROUNDS - 1):
            due = [(contestant, run) for contestant, run in entries
                   if run.repeats < self.least_repeats(run, heat)
                   or run.repeats * run.seconds < BUDGET]
            for contestant, run in due:
                # A short run would otherwise be timed on the cache that another left.
                for _ in range(3 if run.seconds < 1e-3 else 2 if run.seconds < 0.02 else 1):
                    seconds = contestant.solve(run.tol, run.iterations).seconds
                    run.seconds, run.repeats = min(run.seconds, seconds), run.repeats + 1
            if due:
                heat.product = min(heat.product, native.product_seconds(problem.a))

    def hold(self, problem: Problem, heat: Heat) -> None:
        heat.product = native.product_seconds(problem.a)
        entries = [(one, first_run(one, tol)) for one in self.ours for tol in self.tolerances]
        heat.runs = [run for _, run in entries]
        solvable = [tol for tol in self.tolerances if heat.ours(tol).outcome != "infeasible"]
        for peer in self.peers:
            runs = qualify(peer, solvable, self.limit(peer, heat))
            heat.runs += runs
            entries += [(peer, run) for run in runs]
        self.take_turns([entry for entry in entries if entry[1].seconds < math.inf], problem, heat)
