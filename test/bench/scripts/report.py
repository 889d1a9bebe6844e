"""Turns FOLDER/runs.tsv and FOLDER/kernels.md into a report on the standard output, and two plots.

Usage: report.py FOLDER
"""

import argparse
import os
import platform
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from plots import error_against_time, time_against_size
from runs import HARD_PASSES, PEERS, POT, Heat, Run, read_heats
from targets import MOST_SLOWDOWN, Heats, figure, judge, slowdown, verdict

LEGEND = f"""Median milliseconds to a worst-row error of 1e-8, set-up included. \
`>` marks a lower bound, from a run that was stopped at its cap. \
An input is hard if sweeps need more than {HARD_PASSES:,} passes; \
`~` marks passes that are extrapolated from the rate. \
Of a real matrix, everyone gets the largest irreducible block; of a symmetric one, a triangle."""


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    if lines := ["| " + " | ".join(row) + " |" for row in rows]:
        print(f"\n## {title}\n\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
        print(*lines, sep="\n")


def milliseconds(run: Run | None) -> str:
    if run is None:
        return ""
    if run.outcome == "crashed":
        return run.outcome
    time = figure(1e3 * run.seconds)
    return time if run.ok else f"> {time}" if run.capped else f"{time}, error {run.error:.1g}"


def passes(sweeps: Run) -> str:
    if sweeps.ok:
        return figure(sweeps.passes)
    if sweeps.capped and sweeps.projected_passes > sweeps.passes:
        return f"~{sweeps.projected_passes:.1e} ({figure(sweeps.passes)} done)"
    return f"> {figure(sweeps.passes)}"


def print_races(heats: Heats) -> None:
    contestants = ("auto", "sweeps", "knight_ruiz", "cholmod", "dgebal")
    headings = ("Input", "Entries", "Passes", "cbalance", "Sweeps", "Knight-Ruiz", "CHOLMOD",
                "dgebal", "cbalance / best peer")
    for title, hard in ("Hard inputs", True), ("Easy inputs", False):
        print_table(title, headings, (
            (heat.name, f"{heat.ours.entries:,}", passes(heat.runs["sweeps"]),
             *(milliseconds(heat.runs.get(name)) for name in contestants),
             finding.text if (finding := slowdown(heat)) else "")
            for heat in heats.values() if "sweeps" in heat.runs and heat.hard == hard))


def print_others(title: str, heats: Heats, contestants: Sequence[str]) -> None:
    print_table(title, ("Input", "cbalance", "Contestant", "Its time"), (
        (heat.name, milliseconds(heat.ours), name, milliseconds(heat.runs[name]))
        for name in contestants for heat in heats.values() if name in heat.runs))


def loss(heat: Heat) -> Sequence[str]:
    finding, peer = slowdown(heat), heat.best(PEERS)
    if finding is None or finding.met:
        return ()
    return (heat.name, milliseconds(heat.ours), peer.contestant if peer else "",
            milliseconds(peer), finding.text)


def print_targets(heats: Heats, kernels: str) -> None:
    print_table(f"Where cbalance takes more than {MOST_SLOWDOWN} times the best peer's time",
                ("Input", "cbalance", "Best peer", "Its time", "Ratio"),
                filter(None, map(loss, heats.values())))
    lines = [(work, target, list(findings)) for work, target, findings in judge(heats, kernels)]
    print_table("Targets", ("Work", "Target", "Measured", "Verdict"), (
        (work, target, "; ".join(finding.text for finding in findings), verdict(findings))
        for work, target, findings in lines))


def text_if_any(path: Path) -> str:
    return path.read_text() if path.exists() else ""


def hardware() -> str:
    model = re.search(r"model name\s*: (.*)", text_if_any(Path("/proc/cpuinfo")))
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} processors"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    heats, kernels = read_heats(folder / "runs.tsv"), text_if_any(folder / "kernels.md")
    print(f"# Benchmark\n\n{hardware()}; one thread unless stated.\n\n{LEGEND}")
    print_races(heats)
    print_others("POT, cooler and loglin", heats, (*POT, "cooler", "loglin"))
    print_others("Other calls of cbalance", heats, ("two_threads", "second_call", "no_handle"))
    if kernels:
        print(f"\n## Kernels\n\n{kernels.strip()}")
    print_targets(heats, kernels)
    for heat in heats.values():
        if heat.trace:
            error_against_time(heat, folder / "error_against_time.svg")
    time_against_size(heats, folder / "time_against_size.svg")


if __name__ == "__main__":
    main()
