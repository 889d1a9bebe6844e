"""The calls into peers/exports.cpp, whose library BENCH_PEERS names, and into cbalance."""

import ctypes
import math
import os
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_int, c_int32, c_int64, c_void_p
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from problem import TASKS, Array, Problem, canonical

INFEASIBLE = 2

library = ctypes.CDLL(os.environ["BENCH_PEERS"])
library.bench_product.restype = library.bench_baseline.restype = c_double


class Arrays(ctypes.Structure):
    _fields_ = [("rows", c_int32), ("cols", c_int32), ("rowptr", POINTER(c_int32)),
                ("colind", POINTER(c_int32)), ("values", POINTER(c_double))]


class Outcome(ctypes.Structure):
    _fields_ = [("seconds", c_double), ("chain_builds", c_double), ("status", c_int)]


def pointer(array: Array) -> Any:
    return array.ctypes.data_as(POINTER(np.ctypeslib.as_ctypes_type(array.dtype)))


def arrays(a: Array) -> Any:
    return byref(Arrays(*a.shape, pointer(a.indptr), pointer(a.indices), pointer(a.data)))


def unwritten_factors(problem: Problem) -> tuple[Array, Array]:
    return np.full(problem.a.shape[0], math.nan), np.full(problem.a.shape[1], math.nan)


def product_seconds(a: Array) -> float:
    x, y = np.ones(a.shape[1]), np.ones(a.shape[0])
    count = 1 + 200_000 // (a.nnz + 1)
    return float(min(library.bench_product(arrays(a), pointer(x), pointer(y), count)
                     for _ in range(3)))


def solve(problem: Problem, options: dict[str, object]) -> tuple[Outcome, Array, Array]:
    """cbalance_dbalance or cbalance_dscale."""
    words = [str(word).encode() for option in options.items() for word in option]
    r, c = map(pointer, problem.targets) if problem.targets else (None, None)
    outcome, (logx, logy) = Outcome(), unwritten_factors(problem)
    library.bench_library(
        arrays(problem.a), TASKS.index(problem.task), (c_char_p * (len(words) + 1))(*words), r, c,
        pointer(logx), pointer(logy), byref(outcome))
    return outcome, -logy if problem.task == "balance" else logx, logy


def solve_dense(logs: Array, r: Array, c: Array, tol: float) -> tuple[int, Array, Array]:
    """cbalance_dgescale, for logarithms that are stored by columns."""
    m, n = logs.shape
    handle, logx, logy = c_void_p(), np.empty(m), np.empty(n)
    gescale = library.cbalance_dgescale
    library.cbalance_create(byref(handle))
    for option, value in (b"tol", tol), (b"threads", 1), (b"log_input", 1):
        library.cbalance_set(handle, option, c_double(value))
    status = gescale(handle, m, n, pointer(logs), m, pointer(r), pointer(c), pointer(logx),
                     pointer(logy), None, c_int64(0))
    library.cbalance_destroy(handle)
    return status, logx, logy


def baseline(name: str, problem: Problem, tol: float,
             most_passes: float = math.inf) -> tuple[float, Array, Array]:
    logx, logy = unwritten_factors(problem)
    reducible = problem.task == "balance" and bool(problem.blocks.any())
    seconds = library.bench_baseline(
        name.encode(), arrays(problem.a), TASKS.index(problem.task), c_bool(reducible),
        c_double(tol), c_double(most_passes), pointer(logx), pointer(logy))
    return seconds, logx, logy


def generate(family: str, entries: float) -> Array:
    copies = []

    def receive(lent: Any) -> None:
        a = lent.contents
        rowptr = np.ctypeslib.as_array(a.rowptr, (a.rows + 1,))
        values, colind = (np.ctypeslib.as_array(p, (rowptr[-1],)) for p in (a.values, a.colind))
        copies.append(csr_array((values, colind, rowptr), (a.rows, a.cols), copy=True))

    library.bench_generate(family.encode(), c_double(entries),
                           ctypes.CFUNCTYPE(None, POINTER(Arrays))(receive))
    return canonical(copies[0])
