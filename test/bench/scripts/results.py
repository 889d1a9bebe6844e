"""The file of results: a line of JSON for each input, of which the last counts."""

import json
import math
from dataclasses import asdict, dataclass, field
from pathlib import Path

TOLERANCES = (1e-2, 1e-4, 1e-8)
OURS, DENSE, TWO_THREADS = "cbalance", "cbalance dense", "cbalance 2 threads"
SWEEPS, KNIGHT_RUIZ, CHOLMOD = "Sweeps", "Knight-Ruiz", "Newton CHOLMOD"
NUMPY = "NumPy Sinkhorn"
HARD_PASSES = 1000
LEAST_LIMIT_RATIO = 5  # A peer gets this many times cbalance's time, or more.


@dataclass
class Run:
    """One contestant at one tolerance.

    The outcome is "ok" if the checked error meets tol, "infeasible" if cbalance says so,
    "unfinished" at the time limit, and "failed" on a breakdown or a stop above tol.
    """

    contestant: str
    tol: float
    outcome: str
    seconds: float = math.inf  # the least of the repeats; infinite without an answer
    error: float = math.inf
    repeats: int = 0
    iterations: int = 0  # what a published peer was allowed
    limit: float = math.inf

    @property
    def ok(self) -> bool:
        return self.outcome == "ok"


@dataclass
class Heat:
    """The runs on one input."""

    section: str
    name: str
    rows: int
    cols: int
    entries: int
    product: float = math.inf  # seconds
    hard: bool = False  # a scaling for which sweeps need over HARD_PASSES to reach 1e-8
    chain_builds: float = math.nan
    peak_bytes: float = math.nan
    runs: list[Run] = field(default_factory=list)

    def run(self, contestant: str, tol: float = TOLERANCES[-1]) -> Run | None:
        return next((r for r in self.runs if (r.contestant, r.tol) == (contestant, tol)), None)

    def ours(self, tol: float = TOLERANCES[-1]) -> Run:
        """The call that a user would make: for a dense input, xgescale."""
        return self.run(DENSE, tol) or self.run(OURS, tol) or Run(OURS, tol, "failed")

    def peers(self, tol: float) -> list[Run]:
        return [run for run in self.runs if run.tol == tol and not run.contestant.startswith(OURS)]

    def cost(self, run: Run) -> float:
        return run.seconds / self.product


def append_heat(path: Path, heat: Heat) -> None:
    with path.open("a") as file:
        print(json.dumps(asdict(heat)), file=file)


def read_heats(path: Path) -> list[Heat]:
    heats = {}
    for line in path.read_text().splitlines() if path.exists() else []:
        record = json.loads(line)
        heat = Heat(**record | {"runs": [Run(**run) for run in record["runs"]]})
        heats[heat.section, heat.name] = heat
    return list(heats.values())
