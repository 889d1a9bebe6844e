"""Geometric means with their worst cases, and how figures are written."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from statistics import geometric_mean

from results import TOLERANCES, Heat, Run

RACES = ("shared", "hic", "generated", "dense", "transport")


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.5 else f"{value:.2f}" if value < 9.995 else f"{value:.0f}"


def power(tol: float) -> str:
    return f"1e{math.log10(tol):.0f}"


@dataclass
class Sample:
    """Values by input. An input on which cbalance failed has the worst value there is."""

    values: dict[str, float]
    larger_is_better: bool = False

    @property
    def worst(self) -> float:
        return (min if self.larger_is_better else max)(self.values.values())

    @property
    def mean(self) -> float:
        return geometric_mean(self.values.values()) if 0 < self.worst < math.inf else self.worst

    def __bool__(self) -> bool:
        return bool(self.values)

    def __str__(self) -> str:
        if not self:
            return "none"
        name = next(name for name, value in self.values.items() if value == self.worst)
        return f"{figure(self.mean)} over {len(self.values)}; worst {figure(self.worst)} ({name})"


def costs(heats: Iterable[Heat], tol: float = TOLERANCES[-1]) -> Sample:
    return Sample({heat.name: heat.cost(heat.ours(tol)) for heat in heats})


@dataclass
class Duel:
    """cbalance and a peer, on one input at one tolerance."""

    heat: Heat
    ours: Run
    peer: Run

    @property
    def name(self) -> str:
        return f"{self.heat.name} at {power(self.ours.tol)}"

    @property
    def gain(self) -> float:
        return self.peer.seconds / self.ours.seconds if self.ours.ok else 0


def duels(heats: Iterable[Heat], tolerances: Iterable[float] = TOLERANCES, peer: str | None = None,
          call: str | None = None) -> Iterator[Duel]:
    """Against the named peer, or else the best; through the named call, or else the usual one."""
    for heat in heats:
        for tol in tolerances:
            ours = heat.run(call, tol) if call else heat.ours(tol)
            peers = [run for run in heat.peers(tol) if peer in (None, run.contestant)]
            if ours and peers:
                yield Duel(heat, ours, min(peers, key=lambda run: run.seconds))


def gains(pairs: Iterable[Duel]) -> tuple[Sample, str]:
    """The peer's time over ours where the peer finished, and that in words, with the rest."""
    every = list(pairs)
    sample = Sample({d.name: d.gain for d in every if d.gain < math.inf}, larger_is_better=True)
    left = len(every) - len(sample.values)
    return sample, f"{sample}; {left} more that only cbalance finished" if left else str(sample)


def in_section(heats: Iterable[Heat], *sections: str) -> list[Heat]:
    return [heat for heat in heats if heat.section in sections]


def solvable(heats: Iterable[Heat]) -> list[Heat]:
    return [heat for heat in heats if heat.ours().outcome != "infeasible"]
