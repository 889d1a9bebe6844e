"""The same calls to POT and to cbalance, on the problems of POT's documentation and gallery."""

import inspect

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cbalance

ot = pytest.importorskip("ot", reason="POT is missing")
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:ot")

SWAP = [[0.0, 1.0], [1.0, 0.0]]
CONVERGED = {"numItermax": 100_000, "stopThr": 1e-13}


def histograms(mass=1.0):
    x = np.arange(100.0)[:, None]
    a, b = ot.datasets.make_1D_gauss(100, 20, 5), ot.datasets.make_1D_gauss(100, 60, 10)
    return a, mass * b, ot.dist(x, x) / 99**2


def clouds():
    rng = np.random.default_rng(0)
    sources = rng.normal(size=(50, 2))
    sinks = rng.multivariate_normal([4, 4], [[1, -0.8], [-0.8, 1]], 40)
    M = ot.dist(sources, sinks)
    return ot.unif(50), ot.unif(40), M / M.max()


def both(name, *arguments, **keywords):
    return (getattr(package, name)(*arguments, **keywords) for package in (cbalance, ot))


@pytest.mark.parametrize(
    "name", ["sinkhorn", "sinkhorn2", "sinkhorn_unbalanced", "sinkhorn_unbalanced2"]
)
def test_order_of_arguments(name):
    ours, theirs = (list(inspect.signature(getattr(p, name)).parameters) for p in (cbalance, ot))
    if name == "sinkhorn":
        ours[ours.index("reg_m")] = "method"
    assert ours[:-1] == theirs[:-1]


@pytest.mark.parametrize(
    ("name", "arguments", "rtol"),
    [
        ("sinkhorn", ([0.5, 0.5], [0.5, 0.5], SWAP, 1), 1e-9),
        ("sinkhorn", ([], [], SWAP, 1, "sinkhorn_log", 500, 1e-10), 1e-9),
        ("sinkhorn2", ([0.5, 0.5], [0.5, 0.5], SWAP, 1), 1e-9),
        ("sinkhorn_unbalanced", ([0.5, 0.5], [0.5, 0.5], SWAP, 1, 1), 1e-6),
        ("sinkhorn_unbalanced2", ([0.5, 0.1], [0.5, 0.5], SWAP, 1.0, 1.0), 1e-6),
    ],
)
def test_examples_of_the_reference(name, arguments, rtol):
    ours, theirs = both(name, *arguments)
    assert type(ours) is type(theirs)
    assert_allclose(ours, theirs, rtol=rtol)


@pytest.mark.parametrize(
    ("problem", "reg"), [(histograms, 1e-3), (histograms, 0.1), (clouds, 1e-2)]
)
@pytest.mark.parametrize("method", ["sinkhorn", "sinkhorn_log", "sinkhorn_stabilized"])
def test_balanced(problem, reg, method):
    a, b, M = problem()
    (plan, log), (theirs, their_log) = both("sinkhorn", a, b, M, reg, method, log=True)
    assert_allclose(plan, theirs, atol=1e-8)
    assert np.linalg.norm(plan.sum(0) - b) < 1e-9 and np.linalg.norm(plan.sum(1) - a) < 1e-9
    assert log.keys() >= their_log.keys()
    # Each continues from the other's result.
    start = their_log.get("warmstart") or (np.log(their_log["u"]), np.log(their_log["v"]))
    assert_allclose(cbalance.sinkhorn(a, b, M, reg, method, warmstart=start), plan, atol=1e-9)
    step = ot.sinkhorn(a, b, M, reg, method, numItermax=1, warmstart=log["warmstart"])
    assert_allclose(step, plan, atol=1e-9)


@pytest.mark.parametrize("reg_m", [1.0, (0.1, 10.0), (np.inf, 1.0), (1.0, 0.0), [2.0]])
@pytest.mark.parametrize("keywords", [{}, {"reg_type": "entropy"}, {"c": np.tri(100) + 0.5}])
def test_unbalanced(reg_m, keywords):
    problem = *histograms(5), 0.1, reg_m
    (plan, log), (theirs, their_log) = both(
        "sinkhorn_unbalanced", *problem, log=True, **CONVERGED, **keywords
    )
    assert_allclose(plan, theirs, rtol=1e-9)
    assert log.keys() >= their_log.keys()
    for key in "logu", "logv", "cost":
        assert_allclose(log[key], their_log[key], atol=1e-9)


@pytest.mark.parametrize("name", ["sinkhorn", "sinkhorn2", "sinkhorn_unbalanced2"])
@pytest.mark.parametrize("count", [1, 3])
def test_several_histograms(name, count):
    a, _, M = histograms()
    B = np.stack([ot.datasets.make_1D_gauss(100, 30 + 20 * k, 10) for k in range(count)], axis=1)
    reg_m = [1.0] if "unbalanced" in name else []
    ours, theirs = both(name, a, B, M, 0.05, *reg_m, **CONVERGED)
    assert ours.shape == theirs.shape
    assert_allclose(ours, theirs, rtol=1e-9)


def test_single_precision():
    ours, theirs = both("sinkhorn", *(x.astype(np.float32) for x in clouds()), 0.1, stopThr=1e-7)
    assert ours.dtype == theirs.dtype
    assert_allclose(ours, theirs, rtol=1e-5)
