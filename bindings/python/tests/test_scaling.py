"""Scaling, balancing, flows, equilibration and matching, with residuals recomputed by NumPy."""

import itertools

import numpy as np
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose, assert_array_equal

import cbalance

DTYPES = [np.float32, np.float64, np.complex64, np.complex128]


def wide(form):
    def make(values):
        matrix = form(values)
        matrix.indptr = matrix.indptr.astype(np.int64)
        matrix.indices = matrix.indices.astype(np.int64)
        return matrix

    return make


FORMS = {
    "C": np.ascontiguousarray,
    "F": np.asfortranarray,
    "csr": sp.csr_array,
    "csc": sp.csc_matrix,
    "csr64": wide(sp.csr_matrix),
    "csc64": wide(sp.csc_array),
}
every_form = pytest.mark.parametrize("form", FORMS.values(), ids=FORMS.keys())
every_dtype = pytest.mark.parametrize("dtype", DTYPES)


def random(m, n, dtype=np.float64):
    rng = np.random.default_rng(m * n)
    values = np.exp(rng.normal(size=(m, n))) * (rng.random((m, n)) < 0.85)
    if np.dtype(dtype).kind == "c":
        values = values * np.exp(1j * rng.normal(size=(m, n)))
    return values.astype(dtype)


def dense(matrix):
    return matrix.toarray() if sp.issparse(matrix) else matrix


def scaled(values, logx, logy):
    return values * np.exp(np.add.outer(logx, logy))


def margins(m, n):
    rows, cols = np.arange(1.0, m + 1), np.arange(2.0, n + 2)
    return rows, cols * rows.sum() / cols.sum()


def assert_sums(values, rows, cols):
    assert_allclose(values.sum(axis=1), rows, rtol=2e-8)
    assert_allclose(values.sum(axis=0), cols, rtol=2e-8)


@every_form
@every_dtype
@pytest.mark.parametrize("routine", [cbalance.scale, cbalance.ipm_scale])
def test_scale(routine, dtype, form):
    values, (rows, cols) = random(7, 9, dtype), margins(7, 9)
    A = form(values)
    fit = routine(A, rows, cols)
    expected = scaled(values, fit.logx, fit.logy)
    assert fit.converged and fit.status == "ok" and fit.statistics["residual"] <= 1e-8
    assert (fit.statistics["ipm_steps"] > 0) == (routine is cbalance.ipm_scale)
    assert_sums(abs(expected), rows, cols)
    B = fit.apply(A)
    assert type(B) is type(A) and B.dtype == dtype
    assert_allclose(dense(B), expected, rtol=20 * np.finfo(dtype).eps)


@every_form
@every_dtype
@pytest.mark.parametrize("routine", [cbalance.balance, cbalance.ipm_balance])
def test_balance(routine, dtype, form):
    values = random(8, 8, dtype)
    fit = routine(form(values), norm=2)
    expected = scaled(values, -fit.logd, fit.logd)
    assert_allclose(np.linalg.norm(expected, axis=0), np.linalg.norm(expected, axis=1), rtol=2e-8)
    assert_allclose(dense(fit.apply(form(values))), expected, rtol=20 * np.finfo(dtype).eps)


@every_form
@pytest.mark.parametrize("dtype", DTYPES[:2])
def test_flow(dtype, form):
    values, demand = random(7, 7, dtype), np.arange(-3.0, 4)
    fit = cbalance.flow(form(values), demand, tol=1e-11)
    flows = scaled(values, fit.potential, -fit.potential)
    assert_allclose(flows.sum(axis=1) - flows.sum(axis=0), demand, atol=1e-8)
    assert_allclose(dense(fit.apply(form(values))), flows, rtol=20 * np.finfo(dtype).eps)


@every_form
@every_dtype
def test_equilibrate(dtype, form):
    values = random(5, 8, dtype)
    fit = cbalance.equilibrate(form(values))
    for axis in 0, 1:
        assert_allclose(abs(scaled(values, fit.logx, fit.logy)).max(axis=axis), 1, rtol=2e-8)


@every_form
@every_dtype
def test_match(dtype, form):
    values = random(4, 6, dtype)
    fit = cbalance.match(form(values))
    best = max(itertools.permutations(range(6), 4), key=lambda p: abs(values[range(4), p]).prod())
    assert fit.match.tolist() == list(best) and fit.rank == 4
    sizes = abs(scaled(values, fit.logx, fit.logy))
    assert_allclose(sizes[range(4), best], 1)
    assert sizes.max() <= 1 + 1e-8


def test_singular_matching():
    fit = cbalance.match([[1, 0], [2, 0]])
    assert fit.match.tolist() == [-1, 0] and fit.rank == 1


def test_equilibrate_for_a_few_steps_is_silent():
    fit = cbalance.equilibrate(random(6, 6) ** 9, max_steps=1)
    assert not fit.converged and fit.statistics["sweeps"] == 1


def test_powers_of_two_are_applied_exactly():
    A = random(5, 5) - 1
    B = cbalance.equilibrate(A, powers_of_two=True, signed=True).apply(A)
    assert_array_equal(np.frexp(B)[0], np.frexp(A)[0])
    assert 0.5 <= abs(B).max() <= 2


@every_form
def test_options_that_tell_rows_from_columns(form):
    values, (rows, cols) = random(4, 6), margins(4, 6)
    assert_sums(cbalance.scale(form(values)).apply(values), 1, 4 / 6)
    fit = cbalance.scale(form(values), rows, 3 * cols, rescale_cols=True)
    assert_sums(fit.apply(values), rows, cols)
    values[1] = 0
    fit = cbalance.scale(form(values), skip_empty=True)
    assert_sums(fit.apply(values), [1, 0, 1, 1], 3 / 6)


@every_form
def test_symmetric(form):
    values = random(6, 6) + random(6, 6).T
    rows = np.arange(4.0, 10)
    fit = cbalance.scale(form(np.triu(values)), rows, symmetric=True)
    assert_array_equal(fit.logx, fit.logy)
    assert_sums(fit.apply(values), rows, rows)


@every_form
def test_signed(form):
    values = np.array([[7.0, 3.0, 1.0], [-2.0, 1.0, -1.0]])
    B = dense(cbalance.scale(form(values), [12, -2], [5, 5, 0], signed=True).apply(form(values)))
    assert_allclose([*B.sum(axis=1), *B.sum(axis=0)], [12, -2, 5, 5, 0], atol=1e-6)
    assert_array_equal(np.sign(B), np.sign(values))


@every_form
def test_logarithms(form):
    logs = -1000 * (1 + np.random.default_rng(1).random((4, 5)))
    fit = cbalance.scale(form(logs), log_input=True)
    assert_sums(np.exp(logs + np.add.outer(fit.logx, fit.logy)), 1, 0.8)
    assert_sums(dense(fit.apply(form(logs))), 1, 0.8)


@every_form
def test_witness(form):
    values = np.array([[1.0, 0, 0], [1, 1, 1], [1, 1, 1], [0, 1, 1]])
    rows, cols = np.array([5.0, 1, 1, 1]), np.array([2.0, 3, 3])
    with pytest.raises(cbalance.InfeasibleError) as raised:
        cbalance.scale(form(values), rows, cols)
    error = raised.value
    assert (error.rows.tolist(), error.cols.tolist(), error.deficit) == ([0], [0], 3)
    assert "row 0 must sum to 5" in str(error)
    assert error.fit.lists["unsolved_rows"].tolist() == [0, 1, 2, 3]
    assert error.fit.lists["unsolved_cols"].tolist() == [0, 1, 2]


@every_form
def test_an_empty_row_is_named(form):
    with pytest.raises(cbalance.InfeasibleError, match="row 1 must .*skip_empty"):
        cbalance.scale(form(np.array([[1.0, 2], [0, 0], [3, 4]])))


def test_witness_of_a_flow():
    with pytest.raises(cbalance.InfeasibleError) as raised:
        cbalance.flow([[0, 1], [0, 0]], [-1, 1])
    assert (raised.value.rows.tolist(), raised.value.deficit) in [([0], -1), ([1], 1)]


@every_form
def test_lists(form):
    values = np.array([[1.0, 1, 1], [0, 0, 1]])
    fit = cbalance.scale(form(values), [2, 1], [1, 1, 1])
    assert fit.lists["vanishing_rows"].tolist() == [0]
    assert fit.lists["vanishing_cols"].tolist() == [2]
    first, second = fit.lists["row_blocks"]
    assert {first, second} == {0, 1}
    assert fit.lists["col_blocks"].tolist() == [first, first, second]
    assert "1 entry vanishes" in repr(fit)


@every_form
def test_messages_name_the_callers_places(form):
    values, (rows, cols) = random(3, 5) + 1, margins(3, 5)
    with pytest.raises(ValueError, match=r"^cols\[4\] = -1 is negative"):
        cbalance.scale(form(values), rows, [1, 1, 1, 1, -1])
    with pytest.raises(ValueError, match=r"^rows\[0\] is NaN"):
        cbalance.scale(form(values), [np.nan, 1, 1], cols)
    with pytest.raises(cbalance.InfeasibleError, match="row targets total 12"):
        cbalance.scale(form(values), 2 * rows, cols)
    for value, fault in (np.nan, "is NaN"), (np.inf, "is infinite"), (-1, "is negative"):
        values[1, 4] = value
        with pytest.raises(ValueError, match=rf"^entry \(1, 4\) {fault}"):
            cbalance.scale(form(values), rows, cols)


@every_form
def test_a_limit_warns_and_gives_the_best_iterate(form):
    values = random(8, 6) ** 4
    with pytest.warns(cbalance.ConvergenceWarning, match="max_steps") as caught:
        fit = cbalance.scale(form(values), method="sweeps", max_steps=2)
    assert caught[0].filename == __file__ and caught[0].message.fit is fit
    B = fit.apply(values)
    errors = {"row": abs(B.sum(axis=1) - 1), "column": abs(B.sum(axis=0) * 6 / 8 - 1)}
    side = max(errors, key=lambda side: errors[side].max())
    assert not fit.converged
    assert fit.statistics["residual"] == pytest.approx(errors[side].max())
    assert f"at {side} {errors[side].argmax()}," in fit.message


@every_form
def test_warm_start(form):
    A, (rows, cols) = form(random(7, 9) ** 3), margins(7, 9)
    first = cbalance.scale(A, rows, cols, tol=1e-12)
    logx = first.logx.copy()
    for start in first, (first.logx, first.logy):
        second = cbalance.scale(A, rows, cols, start=start)
        assert second.statistics["sweeps"] <= 1 < first.statistics["sweeps"]
        assert not np.shares_memory(second.logx, first.logx)
    assert_array_equal(first.logx, logx)
    A = form(random(7, 7) ** 3)
    first = cbalance.balance(A, tol=1e-12)
    assert cbalance.balance(A, start=first).statistics["sweeps"] <= 1 < first.statistics["sweeps"]


@every_form
def test_soft_margins(form):
    values, rows, cols = random(4, 6), np.arange(1.0, 5), np.arange(1.0, 7)
    fit = cbalance.scale(form(values), rows, cols, row_penalty=0.5, col_penalty=3)
    assert_sums(fit.apply(values), rows * np.exp(-fit.logx / 0.5), cols * np.exp(-fit.logy / 3))
    fit = cbalance.scale(form(values), rows, col_penalty=0)
    assert_allclose(fit.apply(values), values * (rows / values.sum(axis=1))[:, None], rtol=2e-8)
    with pytest.raises(ValueError, match="row_penalty"):
        cbalance.scale(form(values), row_penalty=-1)
