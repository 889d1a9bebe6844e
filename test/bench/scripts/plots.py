"""The two plots of the report."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from runs import TOLERANCE, Heat

NAMES = {"auto": "cbalance", "sweeps": "Sweeps", "knight_ruiz": "Knight-Ruiz",
         "cholmod": "Newton, CHOLMOD"}
FAMILIES = {"grid2d": ("balance", "2-D grid"), "transport": ("scale", "Transport kernel"),
            "powerlaw": ("balance", "Power-law graph")}


def styles() -> Iterable[tuple[str, dict[str, str]]]:
    for place, (contestant, label) in enumerate(NAMES.items()):
        yield contestant, {"label": label, "color": f"C{place}"}


def save(figure: Any, path: Path) -> None:
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "cbalance"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def error_against_time(heat: Heat, path: Path) -> None:
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.subplots()
    for contestant, style in styles():
        if trace := [run for run in heat.trace if run.contestant == contestant]:
            axes.loglog([run.seconds for run in trace], [run.error for run in trace], **style)
    axes.axhline(TOLERANCE, color="grey", linestyle=":")
    axes.set(xlabel="Seconds", ylabel="Worst error, self-reported",
             title=f"{heat.name}, {heat.ours.entries:,} entries")
    axes.set_ylim(bottom=TOLERANCE / 100)
    axes.minorticks_off()
    axes.legend()
    save(figure, path)


def draw_sizes(axes: Any, heats: list[Heat]) -> None:
    for contestant, style in styles():
        runs = [run for heat in heats if (run := heat.best((contestant,)))]
        if runs:
            axes.loglog([run.entries for run in runs], [run.seconds for run in runs], **style)
        for run in runs:
            axes.plot(run.entries, run.seconds, "^" if run.capped else ".", color=style["color"])
    axes.minorticks_off()


def time_against_size(heats: dict[str, Heat], path: Path) -> None:
    """Writes nothing unless a family has two sizes."""
    panels = {}
    for family, (goal, title) in FAMILIES.items():
        members = [heat for heat in heats.values()
                   if heat.name.startswith(f"{family}_1e") and heat.ours.goal == goal]
        if len(members) > 1:
            panels[f"{title}, {goal}"] = members
    if not panels:
        return
    figure = Figure(figsize=(1 + 2.7 * len(panels), 3.2), layout="constrained")
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (title, members) in zip(row, panels.items(), strict=True):
        draw_sizes(axes, members)
        axes.set(xlabel="Entries", title=title)
    row[0].set_ylabel("Seconds (▲ stopped at the cap)")
    lines = {line.get_label(): line for axes in row for line in axes.get_legend_handles_labels()[0]}
    row[-1].legend(lines.values(), lines.keys(), fontsize="small")
    save(figure, path)
