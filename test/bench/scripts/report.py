"""Turns FOLDER/runs.jsonl into summary.md, rows.md and two plots there.

Usage: report.py FOLDER
"""

import os
import platform
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from importlib.metadata import version
from pathlib import Path

from figures import RACES, costs, duels, figure, gains, in_section, power, solvable
from plots import error_against_time, performance_profile
from results import HARD_PASSES, LEAST_LIMIT_RATIO, TOLERANCES, Heat, Run, read_heats
from targets import MOST_SLOWDOWN, judge, losses

PACKAGES = ("POT", "RegOT", "cooler", "hic3defdr", "NumPy", "SciPy")
MOST_LOSSES = 20
METHOD = f"""A *product* is the time of one plain scalar product of the same matrix, in compressed \
rows, with a vector. Times are the least of runs that take turns, with set-up and without reading. \
`tol` bounds the worst relative error of a row or column, which is checked apart from the timing; \
it is 1e-8 unless stated. A peer gets at least {LEAST_LIMIT_RATIO} times cbalance's time. \
Means are geometric, and leave out and count the races that a peer did not finish. A scaling is \
*hard* if sweeps need more than {HARD_PASSES:,} passes."""


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |\n" for row in rows]
    head = f"\n## {title}\n\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|\n"
    return head + "".join(lines) if lines else ""


def setting() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    versions = ", ".join(f"{package} {version(package)}" for package in PACKAGES)
    return (f"{model[1] if model else platform.machine()}, {os.cpu_count()} processors; one thread "
            f"unless stated. {versions}.")


def families(heats: list[Heat]) -> Iterator[tuple[str, list[Heat]]]:
    shared = solvable(in_section(heats, "shared"))
    yield "Shared, balanced", [heat for heat in shared if heat.name.endswith("/balance")]
    yield "Shared, scaled", [heat for heat in shared if heat.name.endswith("/scale")]
    for title, section in (("Hi-C, filtered", "hic"), ("Generated", "generated"),
                           ("Easy dense", "dense"), ("Transport", "transport")):
        yield title, solvable(in_section(heats, section))


def family_rows(heats: list[Heat]) -> Iterator[Sequence[str]]:
    for title, members in families(heats):
        for tol in TOLERANCES if members else ():
            yield title, power(tol), str(costs(members, tol)), gains(duels(members, [tol]))[1]


def peer_rows(heats: list[Heat]) -> Iterator[Sequence[str]]:
    for title, members in families(heats):
        names = (run.contestant for heat in members for run in heat.peers(TOLERANCES[0]))
        for peer in dict.fromkeys(names):
            cells = []
            for tol in TOLERANCES:
                pairs = list(duels(members, [tol], peer))
                sample = gains(pairs)[0]
                means = f"{figure(sample.mean)}, worst {figure(sample.worst)} " if sample else ""
                cells.append(f"{means}({len(sample.values)} of {len(pairs)})")
            yield title, peer, *cells


def loss_table(heats: list[Heat], most: int | None = None) -> str:
    lost = losses(heats)
    title = f"Where cbalance takes more than {MOST_SLOWDOWN} times the best peer's time"
    if most and len(lost) > most:
        title += f": the worst {most} of {len(lost)}"
    return table(title, ("Input", "Entries", "Products", "Best peer", "Its products", "Ratio"), (
        (duel.name, f"{duel.heat.entries:,}", cell(duel.heat, duel.ours), duel.peer.contestant,
         cell(duel.heat, duel.peer), figure(1 / duel.gain) if duel.gain else "")
        for duel in lost[:most]))


def cell(heat: Heat, run: Run | None) -> str:
    if run is None:
        return ""
    if run.outcome == "infeasible":
        return f"{figure(heat.cost(run))}, infeasible"
    if run.outcome == "unfinished":
        return f"unfinished in {figure(run.limit / heat.product)}"
    return figure(heat.cost(run)) if run.ok else run.outcome


def summary(heats: list[Heat]) -> str:
    return "".join((
        f"# Benchmark\n\n{setting()}\n\n{METHOD}\n",
        table("Targets", ("Work", "Target", "Measured", "Verdict"),
              ((line.work, line.target, line.measured, line.verdict) for line in judge(heats))),
        table("Families, where a solution exists",
              ("Family", "`tol`", "Products", "Times faster than the best peer"),
              family_rows(heats)),
        table("Times faster than each peer (and how many races it finished)",
              ("Family", "Peer", *map(power, TOLERANCES)), peer_rows(heats)),
        loss_table(heats, MOST_LOSSES)))


def section_table(section: str, heats: list[Heat]) -> str:
    names = list(dict.fromkeys(run.contestant for heat in heats for run in heat.runs))
    return table(section, ("Input", "Entries", "Product, µs", "`tol`", *names), (
        (heat.name + " (hard)" * heat.hard, f"{heat.entries:,}", figure(1e6 * heat.product),
         power(tol), *(cell(heat, heat.run(name, tol)) for name in names))
        for heat in heats for tol in dict.fromkeys(run.tol for run in heat.runs)))


def rows(heats: list[Heat]) -> str:
    return "".join((
        f"# Every run, in products\n\n{setting()}\n\n{METHOD}\n",
        *(section_table(name, in_section(heats, name)) for name in (*RACES, "trace", "large")),
        table("memory", ("Input", "Entries", "Chains built", "Peak, bytes an entry"), (
            (heat.name, f"{heat.entries:,}", f"{heat.chain_builds:.0f}",
             figure(heat.peak_bytes / heat.entries)) for heat in in_section(heats, "memory"))),
        loss_table(heats)))


def main(folder: Path) -> None:
    heats = read_heats(folder / "runs.jsonl")
    (folder / "summary.md").write_text(summary(heats))
    (folder / "rows.md").write_text(rows(heats))
    performance_profile(heats, folder / "performance_profile.svg")
    for heat in in_section(heats, "trace"):
        error_against_time(heat, folder / "error_against_time.svg")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
