"""cbalance.hic.balance on matrices."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import cbalance
from cbalance.hic import UnbalancedBinsWarning, balance

pytestmark = pytest.mark.filterwarnings("error", "ignore:The default value for `spmatrix`")

CASES = Path(__file__).parents[3] / "test" / "cases" / "uses"
NO_FILTERS = {"ignore_diags": 0, "min_nnz": 0, "mad_max": 0}


def contact_map(bins=60, seed=0):
    rng = np.random.default_rng(seed)
    visibility = rng.lognormal(0, 0.3, bins)
    visibility[[7, 31]] = 0.004, 0
    distance = abs(np.subtract.outer(np.arange(bins), np.arange(bins)))
    counts = np.triu(rng.poisson(200 * np.outer(visibility, visibility) / (1 + distance)))
    return counts + np.triu(counts, 1).T


def graph(bins, edges):
    contacts = np.zeros((bins, bins))
    for k, (i, j) in enumerate(edges):
        contacts[i, j] = contacts[j, i] = 1 + k % 3
    return contacts


def clique(bins):
    return [(i, j) for i in bins for j in bins if i < j]


def assert_balanced(contacts, weights, ignore_diags=2, total=1.0):
    index = np.arange(len(weights))
    counted = np.where(abs(np.subtract.outer(index, index)) >= ignore_diags, contacts, 0)
    kept = ~np.isnan(weights)
    sums = weights[kept] * (counted[np.ix_(kept, kept)] @ weights[kept])
    np.testing.assert_allclose(sums, total, rtol=1e-8)


def dropped(weights):
    return np.flatnonzero(np.isnan(weights)).tolist()


def test_the_case_of_the_filters():
    if not CASES.is_dir():
        pytest.skip("the cases are only in a checkout")
    case = json.loads((CASES / "expected.json").read_text())["hic_filter"]
    contacts = scipy.io.mmread(CASES / case["matrix"])
    weights = balance(contacts, case["chromosome_sizes_in_bins"])
    np.testing.assert_allclose(weights, np.array(case["weights"], float), rtol=1e-6)
    for name, alone in (("min_nnz", {"mad_max": 0}), ("mad_max", {"min_nnz": 0})):
        assert [i + 1 for i in dropped(balance(contacts, **alone))] == case[f"dropped_by_{name}"]


def with_duplicates(contacts):
    """Unsorted, with stored zeros, and with sums beyond the range of the type."""
    rows, cols = np.nonzero(np.ones_like(contacts))
    parts = np.concatenate([(contacts.ravel() + k) // 8 for k in range(8)])
    assert parts.max() < 128 < contacts.max()
    where = np.tile(rows, 8)[::-1], np.tile(cols, 8)[::-1]
    return scipy.sparse.coo_matrix((parts.astype(np.int8)[::-1], where))


FORMS = {
    "list": np.ndarray.tolist,
    "fortran": np.asfortranarray,
    "float16": lambda a: a.astype(np.float16),
    "unsigned": lambda a: a.astype(np.uint16),
    "masked": lambda a: np.ma.masked_equal(np.where(a == 0, -1, a), -1),
    "upper": np.triu,
    "lower": np.tril,
    "csr": lambda a: scipy.sparse.csr_array(a.astype(float)),
    "csr upper": lambda a: scipy.sparse.csr_matrix(np.triu(a).astype(float)),
    "csc lower": lambda a: scipy.sparse.csc_array(np.tril(a).astype(np.float32)),
    "lil": scipy.sparse.lil_matrix,
    "duplicates": with_duplicates,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("cis_only", [False, True])
def test_every_form_gives_the_same_weights_and_is_left_alone(form, cis_only):
    given, copy = FORMS[form](contact_map()), FORMS[form](contact_map())
    keywords = {"chrom_sizes": [35, 25], "cis_only": cis_only}
    np.testing.assert_array_equal(balance(given, **keywords), balance(contact_map(), **keywords))
    if scipy.sparse.issparse(given):
        for name in ("data", "indices", "indptr", "row", "col"):
            np.testing.assert_array_equal(getattr(given, name, 0), getattr(copy, name, 0))
    else:
        np.testing.assert_array_equal(given, copy)


@pytest.mark.parametrize("ignore_diags", [False, 1, 2, 5])
def test_rows_sum_to_one(ignore_diags):
    contacts = contact_map(bins=500)  # of several batches
    weights = balance(contacts, ignore_diags=ignore_diags)
    assert {7, 31} <= set(dropped(weights)) and len(dropped(weights)) < 10
    assert_balanced(contacts, weights, ignore_diags)


def test_without_rescaling_rows_sum_to_the_mean_coverage():
    contacts = contact_map()
    weights = balance(contacts, ignore_diags=0, rescale_marginals=False)
    kept = ~np.isnan(weights)
    assert_balanced(contacts, weights, 0, contacts[np.ix_(kept, kept)].sum(axis=1).mean())


@pytest.mark.parametrize("blacklist", [[3, 40, 3], {3, 40}, np.isin(np.arange(60), [3, 40])])
def test_blacklist(blacklist):
    weights = balance(contact_map(), blacklist=blacklist)
    assert dropped(weights) == sorted([3, 40, *dropped(balance(contact_map(), blacklist=[]))])
    assert_balanced(contact_map(), weights)


def test_cis_only_gives_nan_to_chromosomes_that_are_too_small():
    contacts = contact_map()
    weights = balance(contacts, {"a": 30, "empty": 0, "b": 26, "c": 3, "M": 1}, cis_only=True)
    assert dropped(weights) == [7, 31, 56, 57, 58, 59]
    for part in (slice(0, 30), slice(30, 56)):
        assert_balanced(contacts[part, part], weights[part])


# Each is joined to a clique of the bins 0 to 4.
OBSTACLES = {
    "no partner": (6, [], [5]),
    "one partner": (6, [(0, 5)], [5]),
    "a chain": (8, [(0, 5), (5, 6), (6, 7)], [5, 6, 7]),
    "as many partners": (7, [(i, j) for i in (0, 1) for j in (5, 6)], [5, 6]),
    "too few partners": (8, [(i, j) for i in (0, 1) for j in (5, 6, 7)], [5, 6, 7]),
    "apart": (10, [(i, j) for i in (5, 6) for j in (7, 8, 9)], [5, 6, 7, 8, 9]),
}


@pytest.mark.parametrize("name", OBSTACLES)
def test_bins_that_cannot_be_balanced_are_named_and_spoil_no_others(name):
    bins, edges, expected = OBSTACLES[name]
    contacts = graph(bins, clique(range(5)) + edges)
    with pytest.warns(UnbalancedBinsWarning, match=f"{len(expected)} of the {bins} bins") as caught:
        weights = balance(contacts, **NO_FILTERS)
    assert [w.message.bins.tolist() for w in caught] == [expected]
    assert caught[0].filename == __file__
    assert_balanced(contacts[:5, :5], weights[:5], 0)
    sums = contacts.sum(axis=1)
    np.testing.assert_allclose(weights[5:], sums[sums > 0].mean() ** -0.5)
    weights[5:] = np.nan
    np.testing.assert_array_equal(balance(contacts, drop_unbalanced=True, **NO_FILTERS), weights)


def test_a_pair_and_a_lone_diagonal_pixel_can_be_balanced():
    contacts = graph(6, [*clique(range(3)), (3, 4), (5, 5)])
    weights = balance(contacts, **NO_FILTERS)
    assert dropped(weights) == []
    assert_balanced(contacts, weights, 0)


@pytest.mark.parametrize("seed", range(30))
def test_any_pattern_gets_moderate_weights(seed):
    rng = np.random.default_rng(seed)
    # Many bins have only a few hubs to choose from.
    edges = [(i, j) for i in range(40) for j in rng.integers(rng.choice([10, 40]), size=2)]
    contacts = graph(40, edges)
    weights = balance(contacts, drop_unbalanced=True, **NO_FILTERS)
    assert_balanced(contacts, weights, 0)
    assert np.nanmin(weights) > 1e-3 and np.nanmax(weights) < 1e3


@pytest.mark.parametrize("contacts", [np.zeros((0, 0)), np.zeros((20, 20)), np.eye(20), [[5]]])
@pytest.mark.parametrize("cis_only", [False, True])
def test_a_map_with_nothing_left(contacts, cis_only):
    with pytest.warns(cbalance.ConvergenceWarning, match="every bin was dropped"):
        weights = balance(contacts, cis_only=cis_only)
    assert dropped(weights) == list(range(len(contacts)))


def test_a_limit_warns_and_returns_the_best_iterate():
    with pytest.warns(cbalance.ConvergenceWarning, match="max_steps"):
        rough = balance(contact_map(), max_steps=2, method="sweeps")
    np.testing.assert_allclose(rough, balance(contact_map()), rtol=0.5)


@pytest.mark.parametrize("cis_only", [False, True])
def test_a_limit_names_the_worst_bin_by_its_number_in_the_map(cis_only):
    contacts, settings = contact_map(), {"max_steps": 2, "method": "sweeps", "cis_only": cis_only}
    with pytest.warns(cbalance.ConvergenceWarning) as caught:
        weights = balance(contacts, [20, 40], blacklist=range(25), **settings)
    sums = np.nansum((np.triu(contacts, 2) + np.tril(contacts, -2)) * weights, axis=1) * weights
    (warning,) = caught
    assert re.search(rf"at (row|column) {np.nanargmax(abs(sums - 1))}\b", str(warning.message))


def test_a_tol_below_rounding_warns_once():
    with pytest.warns(cbalance.ConvergenceWarning, match="rounding") as caught:
        balance(contact_map(), tol=1e-17)
    assert len(caught) == 1


@pytest.mark.parametrize("form", [scipy.sparse.csr_array, scipy.sparse.csc_array])
def test_an_indptr_that_decreases(form):
    with pytest.raises(ValueError, match="indptr that decreases"):
        balance(form(([1, 1], [1, 0], [0, 10**8, 2]), shape=(2, 2)))


def test_asymmetry_from_rounding_is_accepted():
    factors = np.random.default_rng(0).uniform(0.9, 1.1, 60)
    contacts = factors[:, None] * contact_map() * factors
    assert (contacts != contacts.T).any()
    assert_balanced(contacts, balance(contacts))


def changed(i, j, value):
    contacts = contact_map().astype(float)
    contacts[i, j] = value
    return contacts


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csc_array])
@pytest.mark.parametrize(
    ("contacts", "error", "message"),
    [
        (changed(9, 2, 0), ValueError, r"symmetric.*\[2, 9\] is \d+\.0 and .*\[9, 2\] is 0"),
        (changed(9, 2, -1), ValueError, r"\[9, 2\] is -1"),
        (changed(4, 4, np.nan), ValueError, r"\[4, 4\] is nan"),
        (changed(2, 9, np.inf), ValueError, r"\[2, 9\] is inf"),
        (np.full((20, 20), 1e308), ValueError, "overflows"),
        (np.ones((3, 4)), ValueError, "square"),
        (np.ones((3, 3), complex), TypeError, "real numbers"),
    ],
)
def test_bad_counts(form, contacts, error, message):
    with pytest.raises(error, match=message):
        balance(form(contacts))


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"contacts": "map.cool"}, TypeError, "cooler.Cooler, not str"),
        ({"contacts": np.ones(4)}, ValueError, "square"),
        ({"chrom_sizes": [30_000, 30_000]}, ValueError, "not in base pairs"),
        ({"chrom_sizes": [70, -10]}, ValueError, "negative"),
        ({"chrom_sizes": [30.5, 29.5]}, TypeError, "integers"),
        ({"chrom_sizes": 60}, TypeError, "sequence"),
        ({"blacklist": [60]}, ValueError, "holds 60"),
        ({"blacklist": [-1]}, ValueError, "holds -1"),
        ({"blacklist": [True, False]}, ValueError, "mask of 2"),
        ({"blacklist": "bad.bed"}, TypeError, "bin numbers"),
        ({"ignore_diags": 1.5}, TypeError, "ignore_diags"),
        ({"ignore_diags": -1}, ValueError, "ignore_diags"),
        ({"mad_max": np.nan}, ValueError, "mad_max"),
        ({"min_nnz": None}, TypeError, "min_nnz"),
        ({"tol": -1}, ValueError, "tol"),
        ({"method": "guess"}, ValueError, "method"),
        ({"log_input": True}, TypeError, "log_input"),
        ({"store": True}, ValueError, "needs a cooler.Cooler"),
    ],
)
def test_bad_arguments(keywords, error, message):
    with pytest.raises(error, match=message):
        balance(**{"contacts": contact_map(), **keywords})
