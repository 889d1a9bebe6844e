"""pandas' labels are matched by name, and kept."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cbalance

pd = pytest.importorskip("pandas")

TABLE = pd.DataFrame([[1.0, 2, 3], [4, 5, 6]], ["north", "south"], ["tea", "rice", "oil"])
ROWS = pd.Series({"south": 40, "north": 20})
COLS = {"oil": 30, "tea": 10, "rice": 20}
LINKS = pd.DataFrame([[0.0, 9, 1], [2, 0, 300], [5, 7, 0]], list("abc"), list("abc"))


def assert_fitted(table):
    assert table.sum(axis=1).to_dict() == pytest.approx(ROWS.to_dict())
    assert table.sum(axis=0).to_dict() == pytest.approx(COLS)


@pytest.mark.parametrize("dtype", [float, int, "Int64", "Float32", object])
def test_targets_are_matched(dtype):
    table = TABLE.astype(dtype)
    fit = cbalance.scale(table, ROWS.astype(dtype), COLS)
    assert fit.logx.index.equals(TABLE.index) and fit.logy.index.equals(TABLE.columns)
    fitted = fit.apply(table)
    assert fitted.index.equals(TABLE.index) and fitted.columns.equals(TABLE.columns)
    assert_fitted(fitted.astype(float))


def test_apply_and_start_are_matched():
    fit = pickle.loads(pickle.dumps(cbalance.scale(TABLE, ROWS.to_frame(), COLS, tol=1e-12)))
    shuffled = TABLE.iloc[::-1, [2, 0, 1]]
    assert fit.apply(shuffled).columns.equals(shuffled.columns)
    assert_fitted(fit.apply(shuffled))
    assert cbalance.scale(shuffled, ROWS, COLS, start=fit).statistics["sweeps"] <= 1
    with pytest.raises(ValueError, match="missing 'east'; extra 'north'"):
        fit.apply(TABLE.rename(index={"north": "east"}))


@pytest.mark.parametrize(
    "labels, text",
    [
        (["north"], "rows must have the labels of the rows: missing 'south'$"),
        (["north", "south", "east"], "extra 'east'$"),
        (["north", "South"], "missing 'south'; extra 'South'"),
        (["a", "b"], "missing 'north', 'south'; extra 'a', 'b'"),
        (["north", "north"], "repeated in rows: 'north'"),
    ],
)
def test_labels_that_do_not_match(labels, text):
    with pytest.raises(ValueError, match=text):
        cbalance.scale(TABLE, pd.Series(30, labels), COLS)


def test_repeated_labels_matter_only_for_matching():
    table = TABLE.set_axis(["north", "north"])
    assert_allclose(cbalance.scale(table, [20, 40], COLS).apply(table).sum(axis=1), [20, 40])
    with pytest.raises(ValueError, match="repeated in the rows: 'north'"):
        cbalance.scale(table, ROWS, COLS)


def test_sides_without_labels():
    assert_fitted(cbalance.scale(TABLE, pd.Series([20, 40]), [10, 20, 30]).apply(TABLE))
    values = TABLE.to_numpy()
    assert_fitted(cbalance.scale(values, pd.Series([40, 20], [1, 0]), [10, 20, 30]).apply(TABLE))
    with pytest.warns(cbalance.LabelWarning, match="rows is paired by position"):
        fit = cbalance.scale(values, ROWS, [10, 20, 30])
    assert_allclose(fit.apply(values).sum(axis=1), [40, 20])
    with pytest.raises(ValueError, match="missing 0; extra 2"):
        cbalance.scale(values, pd.Series([40, 20], [1, 2]), [10, 20, 30])
    with pytest.raises(ValueError, match="missing 5; extra 1"):
        cbalance.scale(TABLE.set_axis([0, 5]), pd.Series([20, 40]), COLS)


def test_numbers_match_their_text_and_tuples_their_levels():
    rows = pd.MultiIndex.from_tuples([("a", 1), ("a", 2)])
    table = pd.DataFrame([[1.0, 2], [3, 4]], rows, ["2020", "2021"])
    fit = cbalance.scale(table, pd.Series([1, 2], rows[::-1]), {2021: 0.5, 2020: 2.5})
    assert_allclose(fit.apply(table).sum(axis=1), [2, 1])
    assert_allclose(fit.apply(table).sum(axis=0), [2.5, 0.5])


def test_totals():
    assert_fitted(cbalance.scale(TABLE, ROWS, {"All": 60} | COLS).apply(TABLE))
    table = TABLE.assign(Total=TABLE.sum(axis=1))
    with pytest.raises(ValueError, match="column 'Total' is the sum of the others"):
        cbalance.scale(table)
    assert cbalance.scale(TABLE.assign(Total=[1, 1])).converged


def test_columns_follow_rows_where_they_mean_the_same():
    shuffled = LINKS[["c", "a", "b"]]
    fit = cbalance.balance(shuffled)
    assert_allclose(fit.logd, cbalance.balance(LINKS.to_numpy()).logd, atol=1e-7)
    balanced = fit.apply(shuffled)
    assert balanced.sum(axis=0).to_dict() == pytest.approx(balanced.sum(axis=1).to_dict())
    demand = {"b": 1, "c": -3, "a": 2}
    flows = cbalance.flow(shuffled, demand, tol=1e-12).apply(shuffled)
    assert (flows.sum(axis=1) - flows.sum(axis=0)).to_dict() == pytest.approx(demand)
    w, v = cbalance.eig(shuffled)
    assert_allclose(shuffled @ v, v * w, atol=1e-11)
    with pytest.raises(ValueError, match="missing 'c'; extra 'd'"):
        cbalance.balance(LINKS.rename(columns={"c": "d"}))
    with pytest.warns(cbalance.LabelWarning, match="share no label"):
        cbalance.balance(LINKS.rename(columns=str.upper))


def test_labels_follow_permutations():
    A = pd.DataFrame([[1.0, 0, 0], [2, 3, 4e6], [5, 6e-6, 7]], list("abc"), list("abc"))
    fit = cbalance.gebal(A)
    assert fit.matrix.index[-1] == "a" and fit.matrix.loc["b", "b"] == 3
    w, v = np.linalg.eig(fit.matrix)
    v = fit.back_transform(v)
    assert_allclose(A @ v, v * w, atol=1e-8)
    pencil = cbalance.ggbal(A, (2 * A).iloc[::-1, [1, 2, 0]])
    assert_allclose(pencil.b, 2 * pencil.a)


def test_solves_are_matched():
    M = pd.DataFrame([[3.0, -1], [-1, 2]], ["p", "q"], ["p", "q"])
    factor, b = cbalance.sdd_factor(M), pd.Series({"q": 0.0, "p": 5.0})
    assert factor.solve(b).x.to_dict() == pytest.approx({"p": 2, "q": 1})
    assert factor.solve(b.to_frame("load")).x["load"].to_dict() == pytest.approx({"p": 2, "q": 1})


def test_errors_name_labels():
    trade = pd.DataFrame([[1.0, 0], [1, 1]], ["north", "south"], ["tea", "rice"])
    with pytest.raises(cbalance.InfeasibleError) as raised:
        cbalance.scale(trade, [3, 1], [2, 2])
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.rows.tolist(), error.cols.tolist()) == (["north"], ["tea"])
    assert "row 'north'" in str(error) and "column 'tea'" in str(error)
    for dtype in float, "Float64":
        with pytest.raises(ValueError, match=r"entry \('north', 'oil'\) is NaN"):
            cbalance.scale(TABLE.where(TABLE != 3).astype(dtype))
    with pytest.raises(TypeError, match="set_index"):
        cbalance.scale(TABLE.reset_index())


def test_nan_is_a_label():
    table = TABLE.set_axis([2020.0, np.nan])
    fit = cbalance.scale(table, pd.Series([40, 20], [np.nan, 2020.0]), COLS)
    assert_allclose(fit.apply(table).sum(axis=1), [20, 40])


def test_one_eigenvector_is_matched_and_keeps_its_labels():
    fit = cbalance.gebal(LINKS)
    w, v = np.linalg.eig(fit.matrix)
    vector = fit.back_transform(pd.Series(v[:, 0], fit.matrix.index).iloc[::-1])
    assert vector.index.equals(LINKS.index)
    assert_allclose(LINKS @ vector, w[0] * vector)


def test_labelled_right_hand_sides_for_a_matrix_without_labels():
    factor = cbalance.sdd_factor([[3, -1], [-1, 2]])
    assert_allclose(factor.solve(pd.DataFrame([0, 5], [1, 0])).x, [[2], [1]])
    with pytest.warns(cbalance.LabelWarning):
        assert_allclose(factor.solve(pd.DataFrame([5, 0], ["q", "p"])).x, [[2], [1]])
