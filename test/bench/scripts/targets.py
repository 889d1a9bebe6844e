"""The speed and memory targets, judged on the results."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from figures import RACES, Duel, Sample, costs, duels, figure, gains, in_section, solvable
from results import DENSE, KNIGHT_RUIZ, OURS, TOLERANCES, TWO_THREADS, Heat

MOST_SLOWDOWN = 1.25
NEWTON_SOLVES = [line for line in Path(__file__).with_name("newton_solves.txt").read_text()
                 .splitlines() if not line.startswith("#")]


@dataclass
class Line:
    """A line without a target only adds to the one before."""

    work: str
    target: str
    measured: str
    met: bool | None = None  # None if nothing was measured

    @property
    def verdict(self) -> str:
        if not self.target:
            return ""
        return "not run" if self.met is None else "met" if self.met else "missed"


def listed(sample: Sample) -> str:
    return "; ".join(f"{name} {figure(value)}" for name, value in sample.values.items())


def shared_costs(heats: list[Heat]) -> Iterator[Line]:
    square = [heat for heat in in_section(heats, "shared")
              if heat.rows == heat.cols and heat.entries >= 10_000]
    hard = costs(heat for heat in square if heat.name in NEWTON_SOLVES)
    yield Line(f"Shared square matrices of 10,000 entries or more: the {len(NEWTON_SOLVES)} solves "
               "that reach Newton's method in release 1", "450 products; worst 2,000", str(hard),
               hard.mean <= 450 and hard.worst <= 2000 if hard else None)
    rest = [heat for heat in square if heat.name not in NEWTON_SOLVES]
    easy = costs(solvable(rest))
    yield Line("The other solves of those matrices, with a solution", "60 products", str(easy),
               easy.mean <= 60 if easy else None)
    yield Line("… the infeasible ones", "",
               str(costs(heat for heat in rest if heat.ours().outcome == "infeasible")))
    yield Line("… both together", "", str(costs(rest)))


def against_knight_ruiz(heats: list[Heat]) -> Iterator[Line]:
    hard = [heat for heat in in_section(heats, *RACES) if heat.hard and heat.entries >= 10_000]
    sample, text = gains(duels(hard, TOLERANCES[-1:], KNIGHT_RUIZ))
    yield Line("Hard scalings of 10,000 entries or more, against Knight-Ruiz", "6 times faster",
               text, sample.mean >= 6 if sample else None)
    newton = [heat for heat in hard if heat.name in NEWTON_SOLVES]
    yield Line("… those that reach Newton's method in release 1", "",
               gains(duels(newton, TOLERANCES[-1:], KNIGHT_RUIZ))[1])


def dense_kernels(heats: list[Heat]) -> Iterator[Line]:
    for call, routine, target in (OURS, "dscale", 1.5), (DENSE, "dgescale", 2):
        sample, text = gains(duels(in_section(heats, "dense"), call=call))
        yield Line(f"Easy dense kernels through `{routine}`, against Sinkhorn on BLAS, every `tol`",
                   f"{target} times faster", text, sample.mean >= target if sample else None)


def transport(heats: list[Heat]) -> Iterator[Line]:
    sample, text = gains(duels(in_section(heats, "transport")))
    yield Line("Transport through `dgescale`, against the best of POT and RegOT, every `tol`",
               "never slower; 10 times faster", text,
               sample.worst >= 1 and sample.mean >= 10 if sample else None)
    yield Line("… through `dscale`", "", gains(duels(in_section(heats, "transport"), call=OURS))[1])


def losses(heats: list[Heat]) -> list[Duel]:
    lost = (duel for duel in duels(in_section(heats, *RACES)) if duel.gain * MOST_SLOWDOWN < 1)
    return sorted(lost, key=lambda duel: duel.gain)


def any_input(heats: list[Heat]) -> Iterator[Line]:
    def count(chosen: list[Heat]) -> tuple[int, str]:
        total, lost = len(list(duels(in_section(chosen, *RACES)))), losses(chosen)
        tightest = sum(duel.ours.tol == TOLERANCES[-1] for duel in lost)
        text = f"{len(lost)} of {total} lose, {tightest} of them at 1e-8"
        if lost:
            ratio = f"{figure(1 / lost[0].gain)} times" if lost[0].gain else "a failure"
            text += f"; worst {ratio} ({lost[0].name})"
        return total, text

    total, text = count(heats)
    yield Line("Any input and `tol`, against the best peer",
               f"at most {MOST_SLOWDOWN} times its time", text,
               not losses(heats) if total else None)
    yield Line("… of 10,000 entries or more", "",
               count([heat for heat in heats if heat.entries >= 10_000])[1])


def large_inputs(heats: list[Heat]) -> Iterator[Line]:
    large = {heat.name: heat for heat in in_section(heats, "large")}
    growth, speedup = Sample({}), Sample({}, larger_is_better=True)
    for name, heat in large.items():
        family, one = name.split("_")[0], heat.ours()
        if "_1e7/" in name and (small := large.get(name.replace("_1e7/", "_1e6/"))):
            before = small.ours()
            growth.values[family] = heat.cost(one) / small.cost(before) if before.ok else (
                before.seconds)
        if two := heat.run(TWO_THREADS):
            speedup.values[family] = one.seconds / two.seconds if one.ok else 0
    yield Line("From 1e6 to 1e7 entries, cost in products", "grows at most 1.3 times",
               listed(growth), growth.worst <= 1.3 if growth else None)
    memory = Sample({heat.name: heat.peak_bytes / heat.entries
                     for heat in in_section(heats, "memory") if heat.chain_builds > 0})
    yield Line("Peak memory of a scaling with the chain", "140 bytes an entry", listed(memory),
               memory.worst <= 140 if memory else None)
    yield Line("Two threads against one, at 1e7 entries", "1.7 times faster on every family",
               listed(speedup), speedup.worst >= 1.7 if speedup else None)


def judge(heats: list[Heat]) -> Iterator[Line]:
    for lines in (shared_costs, against_knight_ruiz, dense_kernels, transport, any_input,
                  large_inputs):
        yield from lines(heats)
