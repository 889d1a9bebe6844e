"""cbalance.sinkhorn and its relatives, checked against the equations that define the plan."""

import json
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import kl_div

import cbalance
from cbalance import sinkhorn, sinkhorn2, sinkhorn_unbalanced, sinkhorn_unbalanced2

pytestmark = pytest.mark.filterwarnings("error")

CASES = Path(__file__).parents[3] / "test" / "cases" / "uses"
INF = np.inf
# A small kernel stays in logarithms, and a large one becomes plain numbers if its range allows.
SHAPES = [(7, 5), (200, 160)]
each_shape = pytest.mark.parametrize("shape", SHAPES, ids=["small", "large"])


def random_problem(shape=SHAPES[0], seed=0):
    rng = np.random.default_rng(seed)
    a, b = (rng.dirichlet(np.full(size, 4)) for size in shape)
    return a, b, rng.random(shape)


def gaussians(points, width):
    x = np.linspace(0, 1, points)
    a, b = (np.exp(-(((x - mean) / width) ** 2) / 2) for mean in (0.2, 0.7))
    return a / a.sum(), b / b.sum(), np.subtract.outer(x, x) ** 2


def read_case(name):
    matrix, rows, cols = (
        np.asarray(scipy.io.mmread(CASES / f"{name}{part}.mtx")) for part in ("", "_rows", "_cols")
    )
    expected = json.loads((CASES / "expected.json").read_text())
    return rows.ravel(), cols.ravel(), matrix, expected[name]


def check_solution(a, b, M, reg, reg_m=None, rtol=2e-9, **keywords):
    """The plan must be a scaling of the kernel, whose margins meet their equations."""
    plan, log = sinkhorn(a, b, M, reg, reg_m, log=True, **keywords)
    logs = log["logu"][:, None] + log["logv"] - np.asarray(M, float) / reg
    with np.errstate(divide="ignore"):
        if "c" in keywords:
            logs += np.log(keywords["c"])
        elif reg_m is not None and keywords.get("reg_type") != "entropy":
            logs += np.log(a)[:, None] + np.log(b)
    assert_allclose(plan, np.exp(logs), rtol=rtol, atol=1e-310)
    penalties = np.broadcast_to(INF if reg_m is None else reg_m, 2) / reg
    sides = zip((1, 0), (a, b), (log["logu"], log["logv"]), penalties, strict=True)
    for axis, weights, factors, penalty in sides:
        if penalty == 0:
            assert_allclose(factors, 0, atol=1e-12)
            continue
        wanted = weights * np.exp(-np.where(weights > 0, factors, 0) / penalty)
        assert_allclose(plan.sum(axis, float), wanted, rtol=rtol, atol=1e-310)
    return plan, log


@each_shape
@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("reg", [10, 0.05, 1e-3])
@pytest.mark.parametrize("reg_m", [None, 1.0, (0.1, 5), (INF, 1), (2, 0), INF, 0])
def test_plan_meets_its_equations(shape, order, reg, reg_m):
    a, b, M = random_problem(shape)
    mass = 1 if reg_m in (None, INF) else 3
    check_solution(a, mass * b, np.asarray(M, order=order), reg, reg_m)


@each_shape
@pytest.mark.parametrize("reg_m", [None, 1, (0, 1)])
@pytest.mark.parametrize("reg_type", ["kl", "entropy"])
def test_zero_weights(shape, reg_m, reg_type):
    a, b, M = random_problem(shape)
    a[1] = b[[0, 3]] = 0
    plan, _ = check_solution(a / a.sum(), b / b.sum(), M, 0.1, reg_m, reg_type=reg_type)
    assert not plan[:, [0, 3]].any()
    assert plan[1].any() == (reg_m == (0, 1) and reg_type == "entropy")


@each_shape
@pytest.mark.parametrize("reg_m", [None, 1, 1e9])
def test_no_mass_at_all(shape, reg_m):
    a, b, M = random_problem(shape)
    assert_array_equal(sinkhorn(0 * a, 0 * b, M, 0.1, reg_m), np.zeros(shape))


@each_shape
@pytest.mark.parametrize("reg_m", [None, 1])
def test_forbidden_routes(shape, reg_m):
    a, b, M = random_problem(shape)
    forbidden = M > 0.8
    plan, log = check_solution(a, b, np.where(forbidden, INF, M), 0.1, reg_m)
    assert_array_equal(plan == 0, forbidden)
    assert log["cost"] == pytest.approx((plan * M).sum(), rel=1e-12)
    assert np.isfinite(log["total_cost"])
    for costs in np.ma.array(M, mask=forbidden), *(np.where(forbidden, x, M) for x in (1e9, 1e308)):
        assert_allclose(sinkhorn(a, b, costs, 0.1, reg_m), plan, rtol=1e-7)


@pytest.mark.parametrize("order", "CF")
def test_infeasible_routes_have_a_witness_and_soft_margins_a_plan(order):
    a, b, M = np.array([3.0, 1]), np.array([2.0, 1, 1]), np.array([[0, INF, INF], [1, 1, 1]])
    with pytest.raises(cbalance.InfeasibleError) as caught:
        sinkhorn(a, b, np.asarray(M, order=order), 1)
    witness = caught.value.rows.tolist(), caught.value.cols.tolist(), caught.value.deficit
    assert witness == ([0], [0], 1)
    check_solution(a, b, M, 1, 1)


@each_shape
@pytest.mark.parametrize("shift", [-1000, -3, 1000])
def test_a_constant_cost_changes_nothing(shape, shift):
    a, b, M = random_problem(shape)
    assert_allclose(sinkhorn(a, b, M + shift, 0.1), sinkhorn(a, b, M, 0.1), rtol=1e-8)


@pytest.mark.parametrize("points", [60, 180])
@pytest.mark.parametrize("reg", [1, 0.02, 1e-3])
@pytest.mark.parametrize("reg_m", [None, 1, (INF, 0.5), 1e5])
@pytest.mark.parametrize("reg_type", ["kl", "entropy"])
def test_weights_over_300_decades(points, reg, reg_m, reg_type):
    a, b, M = gaussians(points, 0.017)
    assert a.min() == 0 and a[a > 0].min() < 1e-300
    b *= 2 if reg_m else 1
    rtol = 1e-7 if reg_m == 1e5 else 2e-9  # the log factors that are returned reach 3e7
    _, log = check_solution(a, b, M, reg, reg_m, rtol, reg_type=reg_type)
    if points == 60:
        check_solution(a, b, M, reg, reg_m, rtol, reg_type=reg_type, warmstart=log["warmstart"])


@each_shape
@pytest.mark.parametrize("mass", [1e-250, 1e4, 1e250])
def test_any_total(shape, mass):
    a, b, M = random_problem(shape)
    plan, _ = check_solution(mass * a, mass * b, M, 0.1)
    if mass == 1e4:
        assert np.linalg.norm(plan.sum(0) - mass * b) < 1e-9


@pytest.mark.parametrize("reg_m", [1e3, (1e4, 1e9), (INF, 1e12)])
def test_stiff_margins_with_unequal_totals(reg_m):
    a, b, M = random_problem((30, 20))
    plan, log = sinkhorn(a, 2 * b, M, 1e-3, reg_m, log=True, tol=1e-9)
    rows, cols = np.broadcast_to(reg_m, 2) / 1e-3
    assert_allclose(plan.sum(1), a * np.exp(-log["logu"] / rows), rtol=2e-9)
    assert_allclose(plan.sum(0), 2 * b * np.exp(-log["logv"] / cols), rtol=2e-9)
    again = sinkhorn(a, 2 * b, M, 1e-3, reg_m, warmstart=log["warmstart"])
    assert_allclose(again, plan, atol=1e-8)
    assert_allclose(plan / plan.sum(), sinkhorn(a, b, M, 1e-3), atol=1e-3)


def test_case_raw_cost():
    a, b, M, case = read_case("raw_cost")
    plan, log = check_solution(a, b, M, case["reg"], rtol=case["tol"])
    assert log["cost"] == pytest.approx(case["transport_cost"], rel=1e-6)
    for i, j, value in case["plan_entries"]:
        assert plan[i - 1, j - 1] == pytest.approx(value, abs=1e-3 * b.max())
    with pytest.warns(cbalance.ConvergenceWarning, match="rounding"):
        sinkhorn(a, b, M, case["reg"], tol=1e-12)
    with pytest.warns(cbalance.ConvergenceWarning):
        sinkhorn(a, b, M, 1e-7)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_case_float32_margins(dtype):
    a, b, kernel, case = read_case("float32_margins")
    plan = sinkhorn(a.astype(dtype), b.astype(dtype), -np.log(kernel), 1)
    assert_allclose(plan, case["plan"], rtol=1e-6)
    assert_allclose(plan.sum(1), a, rtol=2e-9)


@pytest.mark.parametrize("reg_type", ["kl", "entropy"])
def test_case_unbalanced(reg_type):
    a, b, M, case = read_case("unbalanced")
    plan = sinkhorn(a, b, M, case["reg"], case["reg_m"], reg_type=reg_type)
    assert_allclose(plan, case[reg_type]["plan"], rtol=1e-8)


@each_shape
@pytest.mark.parametrize(("reg", "reg_m"), [(0.1, None), (1e-3, None), (0.1, 1)])
def test_single_precision(shape, reg, reg_m):
    a, b, M = (array.astype(np.float32) for array in random_problem(shape))
    plan = sinkhorn(a, b, M, reg, reg_m)
    exact = sinkhorn(a, b, M.astype(float), reg, reg_m)
    assert (plan.dtype, exact.dtype) == (np.float32, np.float64)
    assert_allclose(plan, exact, rtol=1e-5, atol=1e-12)
    assert sinkhorn2(a, b, M, reg).dtype == sinkhorn([], [], M, reg).dtype == np.float32
    assert sinkhorn(a.astype(float), b, M, reg).dtype == np.float64


def test_lists_integers_views_and_uniform_weights():
    M = np.array([[0, 3, 1], [2, 0, 5]])
    plan = sinkhorn(np.full(2, 3.0), np.full(3, 2.0), M.astype(float), 1.0)
    assert_array_equal(sinkhorn([3, 3], (2, 2, 2), M.tolist(), 1), plan)
    assert_array_equal(sinkhorn(np.full(4, 3.0)[::2], [2] * 3, np.repeat(M, 2, 1)[:, ::2], 1), plan)
    for empty in [], np.array([]), None:
        assert_allclose(sinkhorn(empty, empty, M, np.float32(1)), plan / 6, rtol=1e-8)
    assert_allclose(sinkhorn([2], [1, 1], [[5, 7]], 0.1), [[1, 1]])


@each_shape
@pytest.mark.parametrize("reg_m", [None, 0.5, (INF, 2), (0, 2)])
@pytest.mark.parametrize("reference", ["kl", "entropy", "given"])
def test_costs(shape, reg_m, reference):
    a, b, M = random_problem(shape)
    c = np.outer(a, b) if reference == "kl" and reg_m else np.ones(shape)
    keywords = {"reg_type": reference}
    if reference == "given":
        c = np.asfortranarray(random_problem(shape, 1)[2])
        c[0, 1] = 0
        keywords = {"c": c}
    plan, log = check_solution(a, b, M, 0.2, reg_m, **keywords)
    total = (plan * M).sum() + 0.2 * kl_div(plan, c).sum()
    for axis, weights, price in zip((1, 0), (a, b), np.broadcast_to(reg_m or 0, 2), strict=True):
        total += price * kl_div(plan.sum(axis), weights).sum() if price < INF else 0
    assert log["total_cost"] == pytest.approx(total, rel=1e-11)
    assert log["cost"] == pytest.approx((plan * M).sum(), rel=1e-12)
    assert_array_equal(log["alpha"], 0.2 * log["logu"])
    assert_array_equal(log["v"], np.exp(log["log_v"]))
    assert 0 <= log["err"][-1] <= 1e-9 and log["fit"].converged
    if reg_m is None:
        assert sinkhorn2(a, b, M, 0.2, **keywords) == log["cost"]
    else:
        problem = a, b, M, 0.2, reg_m
        assert_array_equal(sinkhorn_unbalanced(*problem, **keywords), plan)
        assert sinkhorn_unbalanced2(*problem, **keywords) == log["cost"]
        assert sinkhorn_unbalanced2(*problem, returnCost="total", **keywords) == log["total_cost"]


@each_shape
@pytest.mark.parametrize("reg_m", [None, 1])
def test_several_histograms(shape, reg_m):
    a, _, M = random_problem(shape)
    B = np.stack([random_problem(shape, seed)[1] for seed in range(3)], axis=1)
    costs, log = sinkhorn(a, B, M, 0.1, reg_m, log=True)
    for k in range(3):
        plan, own = sinkhorn(a, B[:, k], M, 0.1, reg_m, reg_type="entropy", log=True)
        assert costs[k] == pytest.approx((plan * M).sum(), rel=1e-12)
        assert_allclose(log["logv"][:, k], own["logv"])
    again, warm = sinkhorn(a, B.tolist(), M, 0.1, reg_m, log=True, warmstart=log["warmstart"])
    assert_allclose(again, costs, rtol=1e-8)
    assert warm["niter"] <= 2 < log["niter"]


@pytest.mark.parametrize("method", ["sinkhorn", "sinkhorn_stabilized"])
def test_warm_start(method):
    a, b, M = random_problem((30, 20))
    a[0], a[1] = 0, a[0] + a[1]
    plan, log = sinkhorn(a, b, M, 0.02, method, log=True)
    start = (log["logu"], log["logv"]) if method == "sinkhorn" else (log["alpha"], log["beta"])
    again, warm = sinkhorn(a, b, M, 0.02, method, log=True, warmstart=start)
    assert_allclose(again, plan, rtol=1e-7)
    assert warm["niter"] <= 2 < log["niter"]
    check_solution(a[::-1], b, M, 0.02, method=method, warmstart=log["warmstart"])


def test_limits_of_pot_only_tighten():
    a, b, M = random_problem((30, 20))
    check_solution(a, b, M, 1e-3, numItermax=1, stopThr=0.1, tau=1e3)
    check_solution(a, b, M, 0.1, rtol=1e-13, numItermax=10**12, stopThr=0)
    assert sinkhorn(a, b, M, 0.1, log=True, tol=1e-2)[1]["err"][-1] > 1e-9


def test_a_limit_warns_and_returns_the_best_plan():
    a, b, M = random_problem((30, 20))
    with pytest.warns(cbalance.ConvergenceWarning) as caught:
        plan = sinkhorn(a, b, M, 0.01, method="sweeps", max_steps=2)
    assert caught[0].filename == __file__ and np.isfinite(plan).all()
    assert_array_equal(sinkhorn(a, b, M, 0.01, "sweeps", max_steps=2, warn=False), plan)


def test_progress(capsys):
    a, b, M = random_problem()
    phases = []
    sinkhorn(a, b, M, 0.1, progress=lambda phase, step, residual: phases.append(phase))
    assert "sweeps" in phases and capsys.readouterr().err == ""
    sinkhorn(a, b, M, 0.1, verbose=True)
    assert capsys.readouterr().err


@each_shape
@pytest.mark.parametrize("reg_m", [None, 1, 1e9])
def test_inputs_are_never_written(shape, reg_m):
    a, b, M = random_problem(shape)
    arrays = [a, b * (1 + 1e-7), M, M + 1, np.zeros(len(a)), np.zeros(len(b))]
    copies = [array.copy() for array in arrays]
    with np.errstate(all="raise"):
        sinkhorn(*arrays[:3], 0.01, reg_m, c=arrays[3], warmstart=arrays[4:], log=True)
    for array, copy in zip(arrays, copies, strict=True):
        assert_array_equal(array, copy)


def test_numbered_labels_are_positions_in_a_plain_matrix():
    pd = pytest.importorskip("pandas")
    a, b, M = [0.3, 0.7], pd.Series([0.9, 0.1], [1, 0]), [[0, 1], [3, 0]]
    expected = sinkhorn2(a, [0.1, 0.9], M, 0.1)
    assert sinkhorn2(a, b, M, 0.1) == pytest.approx(expected)
    assert sinkhorn2(a, b.to_frame(), M, 0.1).tolist() == pytest.approx([expected])
    c = np.array([[1.0, 2], [3, 9]])
    turned = pd.DataFrame(c).iloc[::-1, ::-1]
    assert_allclose(sinkhorn(a, a, M, 1, 1, c=turned), sinkhorn(a, a, M, 1, 1, c=c))


def test_a_closed_row_is_named_without_advice_that_does_not_apply():
    with pytest.raises(cbalance.InfeasibleError, match="row 0 .*above 0$"):
        sinkhorn([], [], [[INF, INF], [1, 1]], 1)


def test_labels():
    pd = pytest.importorskip("pandas")
    a, b, M = random_problem((3, 4))
    rows, cols = pd.Index(list("xyz"), name="from"), pd.Index(list("pqrs"), name="to")
    table, sources, sinks = pd.DataFrame(M, rows, cols), pd.Series(a, rows), pd.Series(b, cols)
    plan, log = sinkhorn(sources[::-1], sinks[::-1].to_dict(), table, 0.1, log=True)
    pd.testing.assert_frame_equal(plan, pd.DataFrame(sinkhorn(a, b, M, 0.1), rows, cols))
    assert log["alpha"].index.equals(rows) and log["v"].index.equals(cols)
    start = [side[::-1] for side in log["warmstart"]]
    assert sinkhorn(sources, sinks, table, 0.1, warmstart=start, log=True)[1]["niter"] <= 2
    turned = sinkhorn(sources, sinks, table, 0.1, c=table.iloc[::-1, ::-1])
    assert_allclose(turned, sinkhorn(a, b, M, 0.1, c=M), rtol=1e-7)
    costs = sinkhorn(sources, pd.DataFrame({"own": sinks, "even": 0.25})[::-1], table, 0.1)
    assert costs.to_dict() == pytest.approx({"own": log["cost"], "even": sinkhorn2(a, [], M, 0.1)})
    with pytest.raises(ValueError, match="missing 'x'"):
        sinkhorn(sources.rename({"x": "w"}), sinks, table, 0.1)
    with pytest.raises(ValueError, match=r"M\['y', 'r'\] is nan"):
        sinkhorn(sources, sinks, table.mask(table == M[1, 2]), 0.1)


@each_shape
@pytest.mark.parametrize("reg_m", [None, 1, 0, 1e9])
@pytest.mark.parametrize("reg_type", ["kl", "entropy"])
def test_bad_values_are_named(shape, reg_m, reg_type):
    faults = [(side, value) for side in "ab" for value in (np.nan, INF, -1e-9, -5.0)]
    for name, value in [*faults, ("M", np.nan), ("M", -INF)]:
        arguments = dict(zip("abM", random_problem(shape), strict=True))
        arguments[name].flat[2] = value
        with pytest.raises(ValueError, match=rf"^{name}\[(0, )?2\] is {value}"):
            sinkhorn(**arguments, reg=0.1, reg_m=reg_m, reg_type=reg_type)


@pytest.mark.parametrize(
    ("change", "error", "cause"),
    [
        ({"b": [0.5, 0.5001]}, ValueError, "a totals 1 but b totals 1.0001.*reg_m"),
        ({"b": [1, 1], "reg_m": INF}, ValueError, "finite reg_m"),
        ({"a": [0, 0]}, ValueError, "a totals 0"),
        ({"a": [1e308] * 2, "b": [1e308] * 2}, ValueError, "overflows"),
        ({"a": [1]}, ValueError, "a must have 2 values"),
        ({"b": np.ones((3, 2))}, ValueError, "b must have 2 values"),
        ({"a": ["x", "y"]}, TypeError, "a must hold numbers"),
        ({"a": [1j, 1]}, TypeError, "a must be real"),
        ({"M": [0, 1]}, ValueError, "two dimensions"),
        ({"M": np.ones((0, 2))}, ValueError, "rows and columns"),
        ({"M": 1j * np.eye(2)}, TypeError, "M must be real"),
        ({"M": scipy.sparse.eye(2)}, TypeError, "M must be dense"),
        ({"M": -1e308 * np.eye(2)}, ValueError, "M / reg overflows"),
        *(({"reg": x}, ValueError, "reg must be positive") for x in (0, -1, INF, np.nan)),
        ({"reg": "1"}, TypeError, "reg must hold numbers"),
        ({"reg": [1, 2]}, TypeError, "reg must be one number"),
        *(({"reg_m": x}, ValueError, "reg_m must be") for x in (-1, (1, np.nan), (1, 2, 3), [])),
        ({"reg_m": "sinkhorn", "method": "sinkhorn"}, TypeError, "twice"),
        ({"method": "simplex"}, ValueError, "method must be one of"),
        ({"method": 1}, TypeError, "method must be a string"),
        ({"reg_type": "l2"}, ValueError, "reg_type must be one of"),
        ({"reg_type": "entropy", "c": np.eye(2)}, ValueError, "c cannot be given"),
        ({"b": np.eye(2), "c": np.eye(2)}, ValueError, "several histograms"),
        ({"c": np.eye(3)}, ValueError, "c must have the shape"),
        ({"c": -np.eye(2)}, ValueError, r"c\[0, 0\] is -1"),
        ({"warmstart": 1}, TypeError, "warmstart must be a pair"),
        ({"warmstart": ([0, 0], [0])}, ValueError, r"warmstart\[1\] must have 2"),
        ({"warmstart": ([0, np.nan], [0, 0])}, ValueError, r"warmstart\[0\]\[1\] is nan"),
        ({"stopThr": -1}, ValueError, "stopThr"),
        ({"numItermax": -1}, ValueError, "numItermax"),
        ({"tol": -1}, ValueError, "tol"),
        ({"norm": 2}, TypeError, "'norm' is no keyword"),
    ],
)
def test_bad_arguments(change, error, cause):
    arguments = {"a": [0.5, 0.5], "b": [0.5, 0.5], "M": 1 - np.eye(2), "reg": 0.1}
    with pytest.raises(error, match=cause):
        sinkhorn(**arguments | change)


def test_costs_that_cannot_be_given():
    with pytest.raises(ValueError, match="returnCost must be"):
        sinkhorn_unbalanced2([], [], np.eye(2), 1, 1, returnCost="dual")
    with pytest.raises(ValueError, match="several histograms"):
        sinkhorn_unbalanced2([], np.eye(2), np.eye(2), 1, 1, returnCost="total")
