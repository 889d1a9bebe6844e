"""The two plots of the report."""

import math
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from figures import in_section
from results import LEAST_LIMIT_RATIO, OURS, TOLERANCES, Heat

PANELS = {"Sparse matrices and Hi-C maps": ("shared", "hic", "generated"),
          "Transport": ("transport",)}


def save(figure: Any, path: Path) -> None:
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "cbalance"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def style(contestant: str) -> dict[str, object]:
    return {"color": "black", "linewidth": 2} if contestant == OURS else {"linewidth": 1.2}


def ratios_to_best(heats: list[Heat]) -> dict[str, list[float]]:
    """For each contestant, over the races that it entered. Infinite where it did not finish."""
    ratios: dict[str, list[float]] = {}
    for heat in heats:
        for tol in TOLERANCES:
            if peers := heat.peers(tol):
                times = {OURS: heat.ours(tol).seconds} | {r.contestant: r.seconds for r in peers}
                best = min(times.values())
                for name, seconds in times.items():
                    ratios.setdefault(name, []).append(seconds / best if best < math.inf else best)
    return ratios


def performance_profile(heats: list[Heat], path: Path) -> None:
    """Dolan and Moré's, as far as no time limit can affect it."""
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    ticks = range(1, LEAST_LIMIT_RATIO + 1)
    factors = [LEAST_LIMIT_RATIO ** (step / 60) for step in range(61)]
    for axes, (title, sections) in zip(figure.subplots(1, 2), PANELS.items(), strict=True):
        ratios = ratios_to_best(in_section(heats, *sections))
        for name, own in ratios.items():
            shares = [sum(ratio <= factor for ratio in own) / len(own) for factor in factors]
            axes.semilogx(factors, shares, label=f"{name} ({len(own)})", **style(name))
        axes.set(title=title, xlabel="Time over the best time", xlim=(1, LEAST_LIMIT_RATIO),
                 ylabel="Share of the races entered", ylim=(-0.02, 1.02))
        axes.set_xticks(ticks, [str(tick) for tick in ticks])
        axes.minorticks_off()
        if ratios:
            axes.legend(fontsize="small", ncols=2, frameon=False, loc="upper center",
                        bbox_to_anchor=(0.5, -0.18))
    save(figure, path)


def error_against_time(heat: Heat, path: Path) -> None:
    """Each point is a whole run to one tolerance, with its checked error."""
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.subplots()
    for name in dict.fromkeys(run.contestant for run in heat.runs):
        own = [run for run in heat.runs if run.contestant == name]
        runs = [run for run in own if run.ok]
        axes.loglog([run.seconds for run in runs], [run.error for run in runs], marker=".",
                    label=name if runs == own else f"{name} (unfinished)", **style(name))
    axes.set(xlabel="Seconds", ylabel="Worst relative error",
             title=f"{heat.name}, {heat.entries:,} entries")
    axes.minorticks_off()
    axes.legend(fontsize="small", frameon=False)
    save(figure, path)
