"""The speed and memory targets, judged on a table of runs."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import geometric_mean

from runs import PEERS, POT, Heat, Run

MOST_SLOWDOWN = 1.25

Heats = dict[str, Heat]


@dataclass(frozen=True)
class Finding:
    """met is None where a lower bound falls short of the target."""

    text: str
    met: bool | None


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def failure(*runs: Run) -> Finding | None:
    for run in runs:
        if not run.ok:
            return Finding(f"{run.input}: {run.contestant} {run.outcome}", False)
    return None


def slowdown(heat: Heat) -> Finding | None:
    """How auto stands to the best peer, if it had one."""
    peer = heat.best(PEERS)
    if peer is None or not heat.ours.ok:
        return failure(heat.ours)
    ratio = heat.ours.seconds / peer.seconds
    if peer.ok:
        return Finding(figure(ratio), ratio <= MOST_SLOWDOWN)
    return Finding(f"< {figure(ratio)}", True if ratio <= MOST_SLOWDOWN else None)


def mean_gain(heats: Heats, peer: str, target: float) -> Iterator[Finding]:
    hard = [heat for heat in heats.values() if heat.hard and peer in heat.runs]
    yield from filter(None, (failure(heat.ours) for heat in hard))
    pairs = [(run, heat.ours) for heat in hard if (run := heat.best((peer,))) and heat.ours.ok]
    if not pairs:
        return
    gain = geometric_mean(theirs.seconds / ours.seconds for theirs, ours in pairs)
    capped = sum(theirs.capped for theirs, _ in pairs)
    text = f"{'> ' if capped else ''}{figure(gain)} on {len(pairs)} inputs"
    if capped:
        text += f", {capped} of them capped"
    if capped and peer == "sweeps":
        estimate = geometric_mean(run.projected_seconds / ours.seconds for run, ours in pairs)
        text += f"; {figure(estimate)} if those are extrapolated"
    if len(pairs) < len(hard):
        text += f"; {len(hard) - len(pairs)} left out, where a contestant broke down"
    yield Finding(text, None if capped and gain < target else gain >= target)


def never_slower(heats: Heats) -> Iterator[Finding]:
    results = [finding.met for heat in heats.values() if (finding := slowdown(heat))]
    if results:
        yield Finding(f"holds on {results.count(True)} of {len(results)} inputs",
                      False not in results)
    if None in results:
        yield Finding(f"on {results.count(None)}, every peer was stopped too soon to tell", None)


def gains(heats: list[Heat], peers: tuple[str, ...], target: float) -> Iterator[Finding]:
    for heat in heats:
        if peer := heat.best(peers):
            gain = peer.seconds / heat.ours.seconds
            yield failure(heat.ours) or Finding(
                f"{heat.ours.input}: {'> ' if peer.capped else ''}{figure(gain)}",
                None if peer.capped and gain < target else gain >= target)


def own_gains(heats: Heats, variant: str, target: float) -> Iterator[Finding]:
    for heat in heats.values():
        if run := heat.runs.get(variant):
            gain = heat.ours.seconds / run.seconds
            yield failure(heat.ours, run) or Finding(f"{run.input}: {figure(gain)}", gain >= target)


def growth(heats: Heats) -> Iterator[Finding]:
    for name, heat in heats.items():
        if "_1e7/" in name and (smaller := heats.get(name.replace("_1e7/", "_1e6/"))):
            small, large = smaller.ours, heat.ours
            tenfold = 10 * small.entries / large.entries
            time = tenfold * large.seconds / small.seconds
            memory = tenfold * large.peak_bytes / small.peak_bytes if small.peak_bytes else math.nan
            yield failure(small, large) or Finding(
                f"{name.split('_')[0]}: {figure(time)} and {figure(memory)}",
                time <= 13 and memory <= 10.5)


def peak_memory(heats: Heats, family: str, per_entry: int, per_row: int) -> Iterator[Finding]:
    for name, heat in heats.items():
        if re.match(f"{family}_1e[678]/", name):
            run = heat.ours
            limit = per_entry * run.entries + per_row * run.rows
            yield failure(run) or Finding(
                f"{name}: {figure(run.peak_bytes / run.entries)} an entry, or "
                f"{figure(run.peak_bytes / run.rows)} a row ({run.peak_bytes / limit:.0%} of the "
                "limit)", run.peak_bytes <= limit)


def bandwidth(kernels: str) -> Iterator[Finding]:
    for name, share in re.findall(r"^\W*(.+?): ([\d.]+)% of the memory bandwidth", kernels, re.M):
        yield Finding(f"{name}: {share}%", float(share) >= 70)


def tiny_calls(heats: Heats) -> Iterator[Finding]:
    for heat in heats.values():
        if run := heat.runs.get("no_handle"):
            yield failure(run) or Finding(f"{run.goal}: {figure(1e6 * run.seconds)} µs",
                                          run.seconds < 1e-4)


def judge(heats: Heats, kernels: str) -> Iterator[tuple[str, str, Iterator[Finding]]]:
    """The work, the target and the findings of each line."""
    every = list(heats.values())
    cubes = [heat for heat in every if "grid3d" in heat.name and heat.ours.entries >= 1e6]
    yield "Hard inputs, geometric mean", "100 times faster than sweeps", mean_gain(
        heats, "sweeps", 100)
    yield "Hard scalings, geometric mean", "5 times faster than Knight-Ruiz", mean_gain(
        heats, "knight_ruiz", 5)
    yield "Any input", f"at most {MOST_SLOWDOWN} times the best peer's time", never_slower(heats)
    yield "Transport, 1,000 points a side", "5 times faster than POT", gains(every, POT, 5)
    yield "Hi-C maps", "5 times faster than cooler", gains(every, ("cooler",), 5)
    yield "3-D grid, 1e6 entries", "5 times faster than Newton with CHOLMOD", gains(
        cubes, ("cholmod",), 5)
    yield "From 1e6 to 1e7 entries", "at most 13 times the time and 10.5 the memory", growth(heats)
    yield "Peak memory, with the chain", "100 bytes an entry plus 200 a row", peak_memory(
        heats, "grid2d", 100, 200)
    yield "Peak memory, where sweeps suffice", "24 bytes an entry", peak_memory(
        heats, "(powerlaw|band|uniform)", 24, 0)
    yield "Two threads, 1e7 entries", "1.6 times faster than one", own_gains(
        heats, "two_threads", 1.6)
    yield "Second call, values changed by 1%", "3 times faster than the first", own_gains(
        heats, "second_call", 3)
    yield "Sweep and Laplacian kernels", "70% of the memory bandwidth", bandwidth(kernels)
    yield "A 10×10 matrix", "microseconds: under 100", tiny_calls(heats)


def verdict(findings: list[Finding]) -> str:
    results = [finding.met for finding in findings]
    if not results:
        return "not run"
    return "missed" if False in results else "not shown" if None in results else "met"
