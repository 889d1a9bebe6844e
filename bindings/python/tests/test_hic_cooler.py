"""cbalance.hic.balance on .cool files, and against cooler."""

import errno
import itertools
import os
import subprocess
import sys
import tracemalloc
import warnings
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import cbalance
from cbalance.hic import UnbalancedBinsWarning, balance

cooler = pytest.importorskip("cooler")
h5py = pytest.importorskip("h5py")
pd = pytest.importorskip("pandas")

SIZES = [30, 25, 4, 1]
QUICK = {"compression": None, "shuffle": False}


def contact_map(sizes=SIZES):
    """The second chromosome has fewer copies, and visibility varies enough to try each filter."""
    rng = np.random.default_rng(1)
    bins = sum(sizes)
    visibility = rng.lognormal(0, 0.4, bins)
    visibility[sizes[0] : sizes[0] + sizes[1]] *= 0.4
    visibility[[3, 11, 20, 40]] = 0, 0.002, 0.05, 0.03
    distance = abs(np.subtract.outer(np.arange(bins), np.arange(bins)))
    counts = np.triu(rng.poisson(400 * np.outer(visibility, visibility) / (3 + distance)))
    return counts + np.triu(counts, 1).T


def write(uri, contacts, sizes=SIZES, symmetric_upper=True, **keywords):
    bins = cooler.binnify(pd.Series({f"chr{k}": 10 * size for k, size in enumerate(sizes)}), 10)
    entries = scipy.sparse.csr_array(scipy.sparse.triu(contacts) if symmetric_upper else contacts)
    entries = entries.tocoo()
    pixels = {"bin1_id": entries.row, "bin2_id": entries.col, "count": entries.data}
    keywords |= {"symmetric_upper": symmetric_upper, "triucheck": symmetric_upper}
    cooler.create_cooler(str(uri), bins, [pixels], ordered=True, dupcheck=False, **keywords)
    return cooler.Cooler(str(uri))


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return write(tmp_path_factory.mktemp("hic") / "map.cool", contact_map())


@pytest.fixture
def clr(original, tmp_path):
    (tmp_path / "map.cool").write_bytes(Path(original.filename).read_bytes())
    return cooler.Cooler(str(tmp_path / "map.cool"))


def coolers_weights(clr, **keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return cooler.balance_cooler(clr, **keywords)


def assert_agrees_with_cooler(clr, weights, **keywords):
    """cooler drops the same bins, and its iteration stays where these weights are."""
    theirs, statistics = coolers_weights(
        clr, x0=np.nan_to_num(weights, nan=1.0), tol=1e-22, max_iters=1, **keywords
    )
    assert np.max(statistics["var"]) < 1e-18
    np.testing.assert_allclose(weights, theirs, rtol=1e-6)


@pytest.mark.parametrize("cis_only", [False, True])
def test_agrees_with_coolers_converged_weights(original, cis_only):
    theirs, statistics = coolers_weights(original, cis_only=cis_only, tol=1e-12)
    assert np.all(statistics["converged"])
    np.testing.assert_allclose(balance(original, cis_only=cis_only), theirs, rtol=1e-6)


@pytest.mark.parametrize("cis_only", [False, True])
@pytest.mark.parametrize(
    "filters",
    [
        {"ignore_diags": 0},
        {"ignore_diags": 4},
        {"mad_max": 0},
        {"mad_max": 1.5},
        {"min_nnz": 22},
        {"min_count": 150, "mad_max": 0},
        {"blacklist": [0, 33]},
    ],
    ids=str,
)
def test_each_filter_is_coolers(original, filters, cis_only):
    version = tuple(map(int, cooler.__version__.split(".")[:2]))
    if filters == {"ignore_diags": 0} and version < (0, 11):
        pytest.skip("the diagonal counts as in cooler 0.11")
    weights = balance(original, cis_only=cis_only, tol=1e-11, **filters)
    assert_agrees_with_cooler(original, weights, cis_only=cis_only, **filters)


# The bins in each chromosome. Where they are not known, the map is cut in two.
REAL = {
    "GM12878_MboI_2Mb": "125 122 100 96 91 86 80 74 71 68 68 67 58 54 52 46 41 40 30 32 25 26 78 "
    "30 1",
    "mm9_chr1_20kb": "5000 4760",
    "mouse_CN_10Mb": "20 19 16 16 16 15 16 14 13 13 13 13 13 13 11 10 10 10 7 17 2 1",
    "yeast_10kb": "9 24 82 32 154 58 28 110 57 44 75 67 108 93 79 110 95 1",
    "drosophila_5kb": "20000 13754",
}


@pytest.mark.parametrize("name", REAL)
def test_real_maps(name, tmp_path):
    if not (folder := os.environ.get("CBALANCE_MATRICES")):
        pytest.skip("CBALANCE_MATRICES is not set")
    contacts = scipy.io.mmread(Path(folder, f"hic_{name}.mtx.gz"))
    sizes = [int(size) for size in REAL[name].split()]
    clr = write(tmp_path / "map.cool", contacts, sizes, h5opts=QUICK)
    for cis_only in (False, True):
        if name != "drosophila_5kb":
            weights = balance(clr, cis_only=cis_only, tol=1e-11)
            assert_agrees_with_cooler(clr, weights, cis_only=cis_only)
            np.testing.assert_allclose(balance(clr, cis_only=cis_only), weights, rtol=1e-6)
            continue
        # This map is too sparse to have a balancing, and cooler's weights diverge.
        with pytest.warns(UnbalancedBinsWarning):
            weights = balance(clr, cis_only=cis_only)
        theirs, _ = coolers_weights(clr, cis_only=cis_only, max_iters=1)
        np.testing.assert_array_equal(np.isnan(weights), np.isnan(theirs))
        assert np.nanmax(weights) < 1e3 * np.nanmin(weights)


@pytest.mark.parametrize(
    ("factor", "keywords"),
    [
        (1, {}),
        (1, {"symmetric_upper": False}),
        (0.375, {"dtypes": {"count": np.float32}}),
        (1, {"dtypes": {"bin2_id": np.uint32, "count": np.uint16}}),
    ],
)
def test_a_file_gives_the_weights_of_its_matrix(tmp_path, factor, keywords):
    sizes = [200, 150, 100]  # of several batches
    contacts = factor * contact_map(sizes)
    clr = write(tmp_path / "map.cool", contacts, sizes, **keywords)
    for cis_only in (False, True):
        expected = balance(contacts, sizes, cis_only=cis_only)
        np.testing.assert_array_equal(balance(clr, cis_only=cis_only), expected)


def test_pixels_are_read_once(clr, monkeypatch):
    read, getitem = {}, h5py.Dataset.__getitem__

    def counting(dataset, *arguments):
        values = getitem(dataset, *arguments)
        read[dataset.name] = read.get(dataset.name, 0) + values.size
        return values

    monkeypatch.setattr(h5py.Dataset, "__getitem__", counting)
    balance(clr, cis_only=True)
    monkeypatch.undo()
    pixels = {name: count for name, count in read.items() if name.startswith("/pixels")}
    assert pixels == dict.fromkeys(["/pixels/bin2_id", "/pixels/count"], clr.info["nnz"])


@pytest.mark.parametrize("cis_only", [False, True])
def test_the_pixels_are_held_once(tmp_path, cis_only):
    sizes = [900, 100]
    clr = write(tmp_path / "map.cool", np.ones((1000, 1000), int), sizes, h5opts=QUICK)
    tracemalloc.start()
    try:
        balance(clr, cis_only=cis_only, blacklist=[5], mad_max=0)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 12 * clr.info["nnz"] + 2.5e6


@pytest.mark.parametrize(
    ("column", "index", "value", "message"),
    [
        ("pixels/count", 0, -3, r"\[0, 0\] is -3"),
        ("pixels/bin2_id", 5, 60, r"\(0, 60\) lies outside"),
        ("pixels/bin2_id", -1, 0, "outside its upper triangle"),
        ("indexes/bin1_offset", 5, 0, "bin1_offset is damaged"),
        ("indexes/bin1_offset", -1, 10**6, "bin1_offset is damaged"),
        ("indexes/chrom_offset", -1, 59, "number of bins"),
    ],
)
def test_a_damaged_file_is_refused(clr, column, index, value, message):
    with clr.open("r+") as group:
        group[column][index] = value
    with pytest.raises(ValueError, match=message):
        balance(clr)


def test_bad_arguments(clr, tmp_path):
    with pytest.raises(ValueError, match="has its own"):
        balance(clr, SIZES)
    for name in ("start", "a/b", "", "KR"):
        with pytest.raises(ValueError, match=repr(name)):
            balance(clr, store=True, store_name=name)
    with h5py.File(clr.filename) as file, pytest.raises(ValueError, match="reading only"):
        balance(cooler.Cooler(file), store=True)
    skewed = contact_map() + np.tri(60, dtype=int)
    with pytest.raises(ValueError, match="symmetric"):
        balance(write(tmp_path / "square.cool", skewed, symmetric_upper=False))


def stored(clr):
    """Every column of the bins, with its attributes."""
    with clr.open() as group:
        return {name: (column[:], dict(column.attrs)) for name, column in group["bins"].items()}


@pytest.mark.parametrize("cis_only", [False, True])
def test_stores_what_cooler_stores(clr, cis_only):
    coolers_weights(clr, cis_only=cis_only, store=True)
    _, theirs = stored(clr)["weight"]
    weights = balance(clr, cis_only=cis_only, store=True)
    assert sorted(stored(clr)) == ["chrom", "end", "start", "weight"]
    column, ours = stored(clr)["weight"]
    np.testing.assert_array_equal(column, weights)
    assert ours.keys() == theirs.keys()
    for name in ours:
        assert np.shape(ours[name]) == np.shape(theirs[name])
        if name not in ("tol", "var", "scale"):
            np.testing.assert_array_equal(ours[name], theirs[name])
    np.testing.assert_allclose(ours["scale"], theirs["scale"], rtol=0.5)
    expected = contact_map() * np.outer(weights, weights)
    np.testing.assert_allclose(clr.matrix()[:], expected, rtol=1e-14)


def test_stores_that_it_did_not_converge(clr):
    with pytest.warns(cbalance.ConvergenceWarning):
        balance(clr, store=True, max_steps=1, method="sweeps")
    assert not stored(clr)["weight"][1]["converged"]


def test_stores_in_one_resolution_of_an_open_file(tmp_path):
    path = tmp_path / "map.mcool"
    first, second = (write(f"{path}::/resolutions/{r}", contact_map(), mode="a") for r in (10, 20))
    weights = balance(first, store=True)
    with h5py.File(path, "r+") as file:
        balance(cooler.Cooler(file["resolutions/20"]), store=True, store_name="ice")
        assert file, "the caller's file was closed"
    np.testing.assert_array_equal(first.bins()["weight"][:], weights)
    np.testing.assert_array_equal(second.bins()["ice"][:], weights)
    assert "ice" not in stored(first) and "weight" not in stored(second)


WRITES = [
    (h5py.Group, "create_dataset"),
    (h5py.Group, "move"),
    (h5py.Group, "__setitem__"),
    (h5py.Group, "__delitem__"),
    (h5py.AttributeManager, "create"),
    (h5py.File, "flush"),
]


@pytest.mark.parametrize(("earlier", "error"), [(True, OSError), (False, KeyboardInterrupt)])
def test_a_write_that_fails_at_any_step_changes_nothing(clr, earlier, error):
    if earlier:
        balance(clr, store=True, ignore_diags=1)
    before = stored(clr)

    def failing(function, steps, fatal):
        def call(*arguments, **keywords):
            if next(steps) == fatal:
                raise error
            return function(*arguments, **keywords)

        return call

    for fatal in itertools.count():
        steps = itertools.count()
        try:
            with pytest.MonkeyPatch.context() as patch:
                for owner, name in WRITES:
                    patch.setattr(owner, name, failing(getattr(owner, name), steps, fatal))
                weights = balance(clr, store=True)
            break
        except error:
            np.testing.assert_equal(stored(clr), before)
    assert fatal >= 14
    np.testing.assert_array_equal(stored(clr)["weight"][0], weights)


def test_a_file_that_cannot_grow_keeps_its_weights(clr):
    balance(clr, store=True, ignore_diags=1)
    before = stored(clr)
    program = f"""
import os, resource, cooler, cbalance
for room in (0, 100, 3000):
    most = os.path.getsize({clr.filename!r}) + room
    resource.setrlimit(resource.RLIMIT_FSIZE, (most, resource.getrlimit(resource.RLIMIT_FSIZE)[1]))
    try:
        cbalance.hic.balance(cooler.Cooler({clr.filename!r}), store=True)
    except OSError as error:
        print(error.errno)
"""
    run = subprocess.run([sys.executable, "-B", "-c", program], capture_output=True, check=True)
    assert run.stdout.decode().split() == [str(errno.EFBIG)] * 3
    np.testing.assert_equal(stored(clr), before)
