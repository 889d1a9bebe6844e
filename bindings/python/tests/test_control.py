"""Handles, threads, processes, signals and progress."""

import importlib.metadata
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import weakref
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
import scipy.sparse as sp
from numpy.testing import assert_array_equal
from test_scaling import random

import cbalance

# Sweeps would need far longer than any test runs. max_seconds ends a test that is failing.
ENDLESS = {"method": "sweeps", "max_steps": 2**50, "tol": 1e-13, "max_seconds": 60}


def chain(n=20000):
    return sp.diags([np.full(n - 1, 3.0), np.ones(n - 1)], [1, -1], format="csr")


def test_version_is_the_librarys():
    try:
        assert importlib.metadata.version("cbalance") == cbalance.__version__
    except importlib.metadata.PackageNotFoundError:
        pytest.skip("the package is not installed")


def test_import_leaves_optional_packages_alone():
    code = "import sys, cbalance; print(*{'pandas', 'cooler', 'h5py'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "\n"


def test_keywords_override_a_handle_for_one_call():
    handle, A = cbalance.Handle(tol=1e-13), random(6, 6)
    expected = cbalance.balance(A, tol=1e-13).logd
    assert cbalance.balance(sp.csc_array(A), handle=handle, tol=0.1).statistics["residual"] > 1e-9
    cbalance.balance(A, handle=handle, norm=3, start=np.arange(6))
    with pytest.raises(ValueError):
        cbalance.balance(A, handle=handle, norm=2, tol=-1)
    assert_array_equal(cbalance.balance(A, handle=handle).logd, expected)
    assert pickle.loads(pickle.dumps(handle)).options == {"tol": 1e-13}


def test_threads_share_a_handle():
    handle = cbalance.Handle(method="newton")
    matrices = [np.triu(random(n, n) + 1, -1) for n in range(20, 60)]
    with ThreadPoolExecutor(4) as pool:
        fits = list(pool.map(lambda A: cbalance.balance(A, handle=handle), matrices))
    for A, fit in zip(matrices, fits, strict=True):
        assert_array_equal(fit.logd, cbalance.balance(A, method="newton").logd)


def test_a_callback_cannot_use_its_own_handle():
    handle, A = cbalance.Handle(), random(5, 5)
    with pytest.raises(RuntimeError, match="in use"):
        cbalance.scale(A, handle=handle, progress=lambda *_: cbalance.scale(A, handle=handle))
    assert cbalance.scale(A, handle=handle).converged


def test_another_thread_runs_during_a_call_and_ctrl_c_cancels_it(monkeypatch):
    handle, A, entering = cbalance.Handle(), chain(), threading.Event()
    call, interval = cbalance._core.call, sys.getswitchinterval()

    def announce(*arguments):
        entering.set()
        return call(*arguments)

    def interrupt():
        entering.wait()
        os.kill(os.getpid(), signal.SIGINT)

    monkeypatch.setattr(cbalance._core, "call", announce)
    thread = threading.Thread(target=interrupt)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    # The other thread now gets the GIL only if the extension gives it up.
    sys.setswitchinterval(1000)
    try:
        thread.start()
        with pytest.raises(KeyboardInterrupt):
            cbalance.balance(A, handle=handle, **ENDLESS)
    finally:
        sys.setswitchinterval(interval)
        signal.signal(signal.SIGINT, previous)
        thread.join()
    # The library was entered, and did not run to its limit.
    statistics = cbalance._handle._unpacked(cbalance._core.packed_statistics(handle._native))
    assert 0 < statistics["seconds"] < ENDLESS["max_seconds"]
    assert cbalance.balance(random(5, 5), handle=handle).converged


def test_a_callback_sees_the_steps_and_can_stop_them():
    seen = []

    def watch(phase, step, residual):
        seen.append((phase, step))
        return step == 5

    with pytest.warns(cbalance.ConvergenceWarning, match="cancelled"):
        fit = cbalance.balance(chain(), progress=watch, **ENDLESS)
    assert seen[-1] == ("sweeps", 5) and fit.status == "cancelled"
    assert np.isfinite(fit.logd).all()


def test_bar(capsys):
    cbalance.scale(random(5, 5))
    assert capsys.readouterr() == ("", "")
    cbalance.scale(random(5, 5), progress=True)
    out, err = capsys.readouterr()
    assert out == "" and err.endswith("\n") and "####] 100% done" in err.split("\r")[-1]
    with pytest.warns(cbalance.ConvergenceWarning):
        cbalance.balance(chain(), progress=True, method="sweeps", max_steps=3)
    assert "stopped" in capsys.readouterr().err


def test_a_result_does_not_hold_the_matrix():
    A = random(5, 5)
    reference, fit = weakref.ref(A), cbalance.scale(A)
    del A
    assert reference() is None and fit.converged


def test_results_and_warnings_pickle():
    A = random(4, 4)
    for fit in cbalance.match(A), cbalance.balance(A), cbalance.flow(A, [1, -1, 0, 0]):
        warning = pickle.loads(pickle.dumps(cbalance.ConvergenceWarning("limit", fit)))
        assert str(warning) == "limit"
        assert_array_equal(warning.fit.apply(A), fit.apply(A))
    for fit in cbalance.gebal(A), cbalance.csrbal(A), cbalance.ggbal(A, A.T):
        copy = pickle.loads(pickle.dumps(fit))
        assert_array_equal(copy.back_transform(A), fit.back_transform(A))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes(method):
    # Large enough that the parent has started OpenMP's and OpenBLAS's threads.
    A, B = random(700, 700), random(150, 150)
    expected, values = cbalance.scale(A, threads=2), cbalance.eigvals(B)
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as pool:
        fit = pool.submit(cbalance.scale, A, handle=cbalance.Handle(threads=2)).result(120)
        again = pool.submit(cbalance.eigvals, B).result(120)
        error = pool.submit(cbalance.scale, [[1, 0], [1, 1]], [3, 1], [2, 2]).exception(120)
    assert_array_equal(fit.logx, expected.logx)
    assert abs(again).max() == pytest.approx(abs(values).max())
    assert isinstance(error, cbalance.InfeasibleError) and error.deficit == 1
    assert error.rows.tolist() == error.cols.tolist() == [0]
