"""What may be passed as a matrix, a vector or an option."""

import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose, assert_array_equal
from test_scaling import dense, every_dtype, every_form, random

import cbalance

COUNTS = np.array([[1.0, 2, 0], [4, 5, 6], [7, 0, 9]])
ROUTINES = {
    "scale": cbalance.scale,
    "balance": cbalance.balance,
    "equilibrate": cbalance.equilibrate,
    "match": cbalance.match,
    "flow": lambda A: cbalance.flow(A, np.zeros(np.shape(A)[0])),
    "csrbal": cbalance.csrbal,
    "gebal": cbalance.gebal,
    "ggbal": lambda A: cbalance.ggbal(A, A),
    "geev": cbalance.geev,
}
every_routine = pytest.mark.parametrize("routine", ROUTINES.values(), ids=ROUTINES.keys())


@every_form
@every_dtype
@pytest.mark.parametrize("name", ["scale", "balance", "equilibrate", "match"])
def test_the_library_gets_the_callers_own_arrays(name, dtype, form, monkeypatch):
    A = form(random(6, 6, dtype))
    arrays = [A.indptr, A.indices, A.data] if sp.issparse(A) else [A]
    for array in arrays:
        array.flags.writeable = False
    passed, call = [], cbalance._core.call

    def spy(handle, routine, arguments, progress):
        passed.extend(item.ctypes.data for item in arguments if isinstance(item, np.ndarray))
        return call(handle, routine, arguments, progress)

    monkeypatch.setattr(cbalance._core, "call", spy)
    ROUTINES[name](A)
    assert {array.ctypes.data for array in arrays} <= set(passed)


@every_form
def test_scale_allocates_no_array_of_the_matrixs_size(form):
    A = form(random(300, 200, np.float32))
    tracemalloc.start()
    cbalance.scale(A)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 300 * 200 / 2


def unaligned(values):
    array = np.zeros(values.nbytes + 1, np.uint8)[1:].view(values.dtype).reshape(values.shape)
    array[...] = values
    return array


def untidy(values):
    """Unsorted, with duplicates, a stored zero, room to spare and mixed index types."""
    matrix = sp.csr_array(values)
    matrix.indptr = np.array([0, 4, 7, 9], np.int16)
    matrix.indices = np.array([1, 0, 2, 1, 2, 1, 0, 0, 2, 77], ">i8")
    matrix.data = np.repeat([1, 1, 0, 1, 6, 5, 4, 7, 9, np.nan], 2)[::2]
    return matrix


KINDS = {
    "list": np.ndarray.tolist,
    "strided": lambda values: np.repeat(values, 2, axis=1)[:, ::2],
    "reversed": lambda values: values[::-1].copy()[::-1],
    "unaligned": unaligned,
    "fractions": lambda values: [[Fraction(item) for item in row] for row in values],
    "matrix": lambda values: values.view(np.matrix),
    "masked": lambda values: np.ma.masked_invalid(np.where(values == 0, np.nan, values)),
    "integer csr": lambda values: sp.csr_array(values.astype(int)),
    "untidy": untidy,
}
for _type in ">f8", ">f4", ">c16", "f2", "g", "G", "u1", "i8", "O":
    KINDS[_type] = lambda values, _type=_type: values.astype(_type)
for _format in "coo", "lil", "dok", "dia", "bsr":
    for _kind in "array", "matrix":
        KINDS[f"{_format}_{_kind}"] = getattr(sp, f"{_format}_{_kind}")


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS.keys())
def test_kinds_of_matrix(kind):
    A = kind(COUNTS)
    for routine in cbalance.scale, cbalance.balance:
        B = routine(A).apply(A)
        assert type(B) is (np.ndarray if isinstance(A, list) else type(A))
        assert_allclose(np.ma.filled(dense(B), 0), routine(COUNTS).apply(COUNTS), rtol=1e-6)
    assert_allclose(np.sort(cbalance.eigvals(A)), np.sort(np.linalg.eigvals(COUNTS)), atol=1e-5)


def test_masked_entries_are_absent_and_stay_masked():
    A = np.ma.masked_array(np.ones((3, 3)), np.eye(3))
    for log_input in False, True:
        B = cbalance.scale(A, log_input=log_input).apply(A)
        assert_array_equal(B.mask, np.eye(3))
        assert_allclose(B.compressed(), 0.5)
    assert_array_equal(A.data, 1)


@every_routine
@every_form
def test_input_is_not_changed(routine, form):
    A = form(COUNTS * [1, 1e6, 1e-6])
    fit = routine(A)
    if hasattr(fit, "apply"):
        B = fit.apply(A)
        for array in (B.indptr, B.indices, B.data) if sp.issparse(B) else (B,):
            array[...] = 0
    assert_array_equal(dense(A), COUNTS * [1, 1e6, 1e-6])


@every_routine
@every_form
def test_order_zero(routine, form):
    A = form(np.zeros((0, 0)))
    fit = routine(A)
    assert fit.converged
    assert not hasattr(fit, "apply") or fit.apply(A).shape == (0, 0)


@every_form
def test_no_rows_or_no_columns(form):
    assert_array_equal(cbalance.equilibrate(form(np.zeros((0, 3)))).logy, [0, 0, 0])
    assert_array_equal(cbalance.scale(form(np.zeros((0, 2))), [], [0, 0]).logy, -np.inf)
    with pytest.raises(cbalance.InfeasibleError):
        cbalance.scale(form(np.zeros((3, 0))))


@every_routine
@pytest.mark.parametrize("form", [sp.csr_array, sp.csc_array])
@pytest.mark.parametrize(
    "part, value",
    [
        ("indptr", [0, 2, 5, 10**9]),
        ("indptr", [0, 10**9, 5, 7]),
        ("indptr", [0, 2, 5, -1]),
        ("indptr", [1, 3, 6, 7]),
        ("indptr", [0, 2, 5]),
        ("indptr", [0, 2, 5, 7, 7]),
        ("indices", [0, 1, 0]),
        ("indices", [0, 1, 0, 1, 2, 0, 10**9]),
        ("indices", [0, 1, 0, 1, 2, 0, -1]),
        ("data", [1, 2]),
    ],
)
def test_corrupt_structure(routine, form, part, value):
    A = form(COUNTS)
    setattr(A, part, np.array(value, getattr(A, part).dtype))
    with pytest.raises(ValueError, match="indptr|indices"):
        routine(A)


def test_corrupt_coordinates():
    A = sp.coo_array(COUNTS)
    A.row[0] = 10**9
    with pytest.raises(ValueError, match="index"):
        cbalance.scale(A)


@every_routine
def test_bad_matrices(routine):
    for A in [1.0, 2.0], np.ones((2, 2, 2)):
        with pytest.raises(ValueError, match="two dimensions"):
            routine(A)
    for A in [["1", "2"], ["3", "4"]], [[1, None], [3, 4]], np.zeros((2, 2), "M8[s]"):
        with pytest.raises(TypeError, match="must hold numbers"):
            routine(A)
    with pytest.raises(ValueError, match=r"entry \(0, 1\)"):
        routine([[1, np.nan], [1, 1]])


@pytest.mark.parametrize(
    "call, error, text",
    [
        (lambda: cbalance.balance(np.ones((2, 3))), ValueError, "square"),
        (lambda: cbalance.scale(COUNTS, [1, 1], [1, 1, 1]), ValueError, "rows must have 3 values"),
        (lambda: cbalance.scale(COUNTS, [1, 1, 1]), ValueError, "both rows and cols"),
        (lambda: cbalance.scale(COUNTS, [1j, 1, 1], [1, 1, 1]), TypeError, "rows must be real"),
        (lambda: cbalance.flow(COUNTS * 1j, [0, 0, 0]), TypeError, "must be real"),
        (lambda: cbalance.flow(COUNTS, np.ma.masked_equal([0, 1, -1], 0)), ValueError, "masked"),
        (lambda: cbalance.scale(COUNTS, start=np.zeros(3)), TypeError, "pair"),
        (lambda: cbalance.balance(COUNTS, start=[0, np.nan, 0]), ValueError, r"\[1\] is NaN"),
        (lambda: cbalance.scale(COUNTS).apply(np.ones((3, 4))), ValueError, "shape"),
        (lambda: cbalance.scale(COUNTS / 1e9).apply(COUNTS * 1e305), ValueError, "overflow"),
        (lambda: cbalance.scale(COUNTS, toll=1), TypeError, "did you mean 'tol'"),
        (lambda: cbalance.scale(COUNTS, layout="csc"), TypeError, "not an option"),
        (lambda: cbalance.scale(COUNTS, tol=-1), ValueError, "tol"),
        (lambda: cbalance.scale(COUNTS, tol="1e-3"), TypeError, "tol must be a number"),
        (lambda: cbalance.scale(COUNTS, method=1), TypeError, "method must be a string"),
        (lambda: cbalance.scale(COUNTS, method="best"), ValueError, "best"),
        (lambda: cbalance.scale(COUNTS, handle={}), TypeError, "Handle"),
        (lambda: cbalance.Handle(max_steps=1.5), ValueError, "max_steps"),
        (lambda: cbalance.describe("nothing"), ValueError, "nothing"),
    ],
)
def test_bad_arguments(call, error, text):
    with pytest.raises(error, match=text):
        call()


def test_kinds_of_vector():
    expected = cbalance.flow(COUNTS, [1.0, 2.0, -3.0]).potential
    demand = np.array([1.0, 2, -3])
    for given in (
        demand.astype(">f8"),
        np.repeat(demand, 2)[::2],
        unaligned(demand),
        demand[:, None].view(np.matrix),
        {2: -3, 0: 1, 1: 2},
    ):
        assert_array_equal(cbalance.flow(COUNTS, given).potential, expected)


def test_every_option_and_statistic_is_passed_through():
    fit = cbalance.scale(COUNTS, **cbalance.default_options())
    assert_array_equal(fit.logx, cbalance.scale(COUNTS).logx)
    assert all(map(cbalance.describe, [*cbalance.default_options(), *fit.statistics]))
    assert np.isnan(fit.statistics["value_error"])
    assert cbalance.scale(COUNTS, measure_input=np.True_).statistics["initial_residual"] > 1


def test_a_refused_value_is_quoted_as_it_was_given():
    with pytest.raises(ValueError, match="not 'rows'"):
        cbalance.scale(np.ones((2, 2)), method="rows")
