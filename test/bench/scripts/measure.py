"""Runs one section of the benchmark, and adds each input's results to a file.

Usage: measure.py FILE SECTION[/PART_OF_A_NAME]
  shared     the matrices of CBALANCE_MATRICES, whole, balanced if square and scaled
  hic        its contact maps, filtered by cooler's defaults, as one triangle
  generated  each family at 1e4 and 1e5 entries
  dense      easy kernels from logarithms, against Sinkhorn's iteration on BLAS
  transport  from the cost to the plan, against POT and RegOT
  trace      one hard input at six tolerances
  memory     the peak of scalings that use the chain
  large      cbalance alone at 1e6 and 1e7 entries, and there on two threads too
"""

import ctypes
import re
import sys
import time
import traceback
import warnings
from collections.abc import Callable
from pathlib import Path

import contestants
import inputs
import native
from contestants import dense_library, library, sparse_peers
from problem import Problem
from race import Race, in_child
from results import HARD_PASSES, TOLERANCES, TWO_THREADS, Heat, append_heat

TRANSPORT_PATIENCE, TRACE_PATIENCE = 1.0, 2.0


def race_sparse(problem: Problem, heat: Heat) -> None:
    Race([library(problem)], sparse_peers(problem), TOLERANCES).hold(problem, heat)
    if problem.task != "balance" and heat.ours().outcome != "infeasible":
        magnitudes, tol = Problem(problem.task, abs(problem.compact.a)), TOLERANCES[-1]
        _, logx, logy = native.baseline("sweeps", magnitudes, tol, HARD_PASSES)
        heat.hard = magnitudes.error(logx, logy) > tol


def race_map(problem: Problem, heat: Heat) -> None:
    # The slow ones go first, since a peer that has finished shortens the limits of the others.
    peers = [contestants.cooler_peer(problem), *reversed(sparse_peers(problem))]
    Race([library(problem)], peers, TOLERANCES, patience=2, slack=10).hold(problem, heat)


def race_dense(problem: Problem, heat: Heat) -> None:
    ours, peers = [library(problem), dense_library(problem)], [contestants.numpy_sinkhorn(problem)]
    Race(ours, peers, TOLERANCES, patience=3).hold(problem, heat)


def race_transport(problem: Problem, heat: Heat) -> None:
    ours, peers = [library(problem), dense_library(problem)], contestants.transport_peers(problem)
    Race(ours, peers, TOLERANCES, TRANSPORT_PATIENCE).hold(problem, heat)


def trace(problem: Problem, heat: Heat) -> None:
    tolerances = (1e-1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-8)
    Race([library(problem)], sparse_peers(problem), tolerances, TRACE_PATIENCE).hold(problem, heat)


def time_large(problem: Problem, heat: Heat) -> None:
    ours = [library(problem)]
    if "_1e7/" in heat.name:
        ours.append(library(problem, TWO_THREADS, threads=2))
    Race(ours, [], TOLERANCES[-1:], long_run=6).hold(problem, heat)


def high_water_mark() -> int:
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def weigh(problem: Problem, heat: Heat) -> None:
    """The rise of the resident high-water mark in one call. It needs Linux and glibc."""

    def work() -> tuple[float, float]:
        ctypes.CDLL(None).malloc_trim(0)  # Free memory that stayed resident would not show.
        Path("/proc/self/clear_refs").write_text("5")
        before = high_water_mark()
        outcome, *factors = native.solve(
            problem, contestants.library_options(problem, TOLERANCES[-1]))
        peak = high_water_mark() - before
        if problem.error(*factors) > TOLERANCES[-1]:
            raise ArithmeticError("the factors miss the tolerance")
        return peak, outcome.chain_builds

    if isinstance(result := in_child(work), str):
        raise RuntimeError("the memory was not measured")
    heat.peak_bytes, heat.chain_builds = result


SECTIONS: dict[str, tuple[Callable[[], inputs.Inputs], Callable[[Problem, Heat], None]]] = {
    "shared": (inputs.shared, race_sparse),
    "hic": (inputs.contact_maps, race_map),
    "generated": (lambda: inputs.generated((4, 5)), race_sparse),
    "dense": (inputs.easy_kernels, race_dense),
    "transport": (inputs.transport, race_transport),
    "trace": (lambda: iter([inputs.member("grid2d", 5, "scale")]), trace),
    "memory": (lambda: (inputs.member(grid, 6, "scale") for grid in ("grid2d", "grid3d")), weigh),
    "large": (lambda: inputs.generated((6, 7), tasks_each=1), time_large),
}


def progress(heat: Heat) -> str:
    return "; ".join(
        f"{run.contestant} " + (f"{heat.cost(run):.0f}" if run.ok else run.outcome)
        for run in heat.runs if run.tol == TOLERANCES[-1])


def main(path: Path, choice: str) -> int:
    warnings.simplefilter("ignore")
    section, _, part = choice.partition("/")
    list_inputs, measure = SECTIONS[section]
    chosen = [(name, make) for name, make in list_inputs() if part in name]
    if part and not chosen:
        sys.exit(f"No input of {section} has '{part}' in its name.")
    status = 0
    for name, make in chosen:
        began = time.perf_counter()
        try:
            problem = make()
            if problem.a.nnz == 0:
                print(f"{name}: no entry is left", file=sys.stderr)
                continue
            rows, cols = map(int, problem.a.shape)
            heat = Heat(section, name, rows, cols, int(problem.a.nnz))
            measure(problem, heat)
        except Exception:
            traceback.print_exc()
            status = 1
            continue
        append_heat(path, heat)
        print(f"{name:30} {time.perf_counter() - began:5.1f} s  {progress(heat)}", file=sys.stderr)
    return status


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]), sys.argv[2]))
