"""The table of runs that bench_peers starts and script_peers.py adds to."""

import csv
import math
from dataclasses import astuple, dataclass, field
from pathlib import Path

TOLERANCE = 1e-8
HARD_PASSES = 1000
POT_METHODS = ("sinkhorn", "sinkhorn_stabilized", "sinkhorn_epsilon_scaling")
POT = tuple(f"pot_{method}" for method in POT_METHODS)
PEERS = ("sweeps", "knight_ruiz", "cholmod", *POT, "cooler", "loglin")


@dataclass(frozen=True)
class Run:
    """A line of the table. peers/measure.hpp explains the outcomes."""

    input: str
    goal: str
    rows: int
    entries: int
    contestant: str
    outcome: str
    seconds: float
    error: float
    passes: float = math.nan
    projected_passes: float = math.nan
    runs: int = 1
    peak_bytes: float = math.nan

    @property
    def ok(self) -> bool:
        return self.outcome == "ok"

    @property
    def capped(self) -> bool:
        return self.outcome == "capped"

    @property
    def projected_seconds(self) -> float:
        if self.capped and self.projected_passes > self.passes > 0:
            return self.seconds * self.projected_passes / self.passes
        return self.seconds


@dataclass
class Heat:
    """The runs on one input, by contestant."""

    name: str
    runs: dict[str, Run] = field(default_factory=dict)
    trace: list[Run] = field(default_factory=list)

    @property
    def ours(self) -> Run:
        return self.runs["auto"]

    @property
    def surely_hard(self) -> bool:
        return "sweeps" in self.runs and self.runs["sweeps"].passes > HARD_PASSES

    @property
    def hard(self) -> bool:
        sweeps = self.runs.get("sweeps")
        projected = sweeps is not None and sweeps.capped and sweeps.projected_passes > HARD_PASSES
        return self.surely_hard or projected

    def best(self, contestants: tuple[str, ...]) -> Run | None:
        """The fastest that finished; failing that, the one whose lower bound is least."""
        runs = [run for name, run in self.runs.items() if name in contestants]
        candidates = [run for run in runs if run.ok] or [run for run in runs if run.capped]
        return min(candidates, key=lambda run: run.seconds) if candidates else None


def read_heats(path: Path) -> dict[str, Heat]:
    heats: dict[str, Heat] = {}
    with path.open(newline="") as file:
        for cells in list(csv.reader(file, delimiter="\t"))[1:]:
            name, goal, rows, entries, contestant, outcome = cells[:6]
            seconds, error, passes, projected, count, peak = map(float, cells[6:])
            run = Run(name, goal, int(rows), int(entries), contestant, outcome,
                      seconds, error, passes, projected, int(count), peak)
            heat = heats.setdefault(f"{name}/{goal}", Heat(f"{name}/{goal}"))
            if outcome == "trace":
                heat.trace.append(run)
            else:
                heat.runs[contestant] = run
    return heats


def append_run(path: Path, run: Run) -> None:
    with path.open("a") as file:
        print(*astuple(run), sep="\t", file=file)
