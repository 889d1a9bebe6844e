"""Eigenvalues, and balancing before an eigen-solve."""

import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose, assert_array_equal
from test_scaling import dense, every_dtype, every_form

import cbalance


def gaussian(n, dtype, seed=0):
    real, imaginary = np.random.default_rng(seed).normal(size=(2, n, n))
    return (real + 1j * imaginary if np.dtype(dtype).kind == "c" else real).astype(dtype)


def reducible(dtype, seed=0):
    """Badly scaled, with two eigenvalues that a permutation isolates at each end."""
    A = gaussian(8, dtype, seed)
    A[:, :2], A[6:] = np.triu(A)[:, :2], np.triu(A)[6:]
    factors, order = 4.0 ** np.arange(8), [3, 7, 0, 5, 1, 6, 2, 4]
    return (A * factors / factors[:, None])[np.ix_(order, order)].astype(dtype)


def assert_eigenvectors(A, w, v, B=None):
    B = np.eye(len(A)) if B is None else B
    eps = np.finfo(A.dtype).eps
    assert_allclose(np.linalg.norm(v, axis=0), 1, rtol=20 * eps)
    sizes = abs(A) @ abs(v) + abs(B) @ abs(v * w)
    assert np.all(abs(A @ v - B @ v * w) <= 1000 * eps * sizes.max(axis=0))


@every_form
@every_dtype
def test_eig_is_like_numpys(dtype, form):
    A = gaussian(7, dtype)
    w, v = cbalance.eig(form(A))
    assert w.dtype == v.dtype == np.result_type(dtype, np.complex64)
    assert_eigenvectors(A, w, v)
    distances = abs(np.subtract.outer(np.linalg.eigvals(A), cbalance.eigvals(form(A))))
    assert distances.min(axis=1).max() < 200 * np.finfo(dtype).eps


@every_dtype
def test_left_vectors(dtype):
    A = gaussian(7, dtype)
    fit = cbalance.geev(A, left=True, right=False)
    assert fit.vectors is None
    assert_eigenvectors(A.conj().T, fit.values.conj(), fit.left_vectors)


def test_real_eigenvalues_are_real_and_stacks_are_solved():
    assert cbalance.eig(np.diag([1, 2])).eigenvectors.dtype == np.float64
    stack = np.array([np.diag([1.0, 2, 3]), gaussian(3, float, 3), np.roll(np.eye(3), 1, 0)])[None]
    w, v = cbalance.eig(stack)
    assert_allclose(stack @ v, v * w[..., None, :], atol=1e-13)
    assert_array_equal(cbalance.eigvals(stack), w)
    assert cbalance.eig(np.zeros((0, 2, 2))).eigenvectors.shape == (0, 2, 2)


@pytest.mark.parametrize("A", [np.ones(3), np.ones((2, 3)), [[1, np.inf], [0, 1]]])
def test_errors_are_numpys(A):
    with pytest.raises(np.linalg.LinAlgError):
        cbalance.eigvals(A)


def test_gain_beside_numpys_own_lapack():
    n = 100
    A = np.diag(np.full(n - 1, 1.0), 1) + np.diag(np.full(n - 1, 0.04), -1) + np.eye(n)
    exact = 1 + 0.4 * np.cos(np.arange(n, 0, -1) * np.pi / (n + 1))
    before = np.linalg.eigvals(A)
    fit = cbalance.geev(A)
    assert abs(np.sort(fit.values) - exact).max() <= 1.4 * fit.statistics["value_error"] < 1e-11
    assert abs(np.sort(before) - exact).max() > 1e-3
    assert_array_equal(np.linalg.eigvals(A), before)


@every_form
@every_dtype
@pytest.mark.parametrize("routine", [cbalance.gebal, cbalance.csrbal])
def test_similarity(routine, dtype, form):
    A = reducible(dtype)
    fit = routine(form(A), left_vectors=True)
    B, factors = dense(fit.matrix), 2.0**fit.exponent
    assert B.dtype == dtype and fit.exponent.any()
    assert_array_equal(B, A[np.ix_(fit.perm, fit.perm)] * factors / factors[:, None])
    if routine is cbalance.gebal:
        assert (fit.ilo, fit.ihi) == (3, 6)
    else:
        assert fit.blockptr.tolist() == [0, 1, 2, 6, 7, 8]
    w, left, right = scipy.linalg.eig(B.astype(complex), left=True)
    assert_eigenvectors(A, w, fit.back_transform(right))
    assert_eigenvectors(A.conj().T, w.conj(), fit.back_transform(left, "left"))
    assert_allclose(fit.back_transform(right[:, 3]), fit.back_transform(right)[:, 3])


@every_dtype
def test_pencil(dtype):
    A, B = (reducible(dtype, seed)[::-1] for seed in (0, 1))
    fit = cbalance.ggbal(A, B, guard=False)
    assert fit.a.dtype == dtype and (fit.ilo, fit.ihi) == (3, 6)
    w, left, right = scipy.linalg.eig(fit.a.astype(complex), fit.b, left=True)
    assert_eigenvectors(A, w, fit.back_transform(right), B)
    assert_eigenvectors(A.conj().T, w.conj(), fit.back_transform(left, "left"), B.conj().T)


def test_jobs_and_bad_arguments():
    A = reducible(float)
    assert_array_equal(cbalance.gebal(A, "N").matrix, A)
    assert not cbalance.csrbal(A, "P").exponent.any()
    with pytest.raises(ValueError, match="job"):
        cbalance.gebal(A, "both")
    with pytest.raises(ValueError, match="8 rows"):
        cbalance.gebal(A).back_transform(np.ones((7, 2)))
    with pytest.raises(ValueError, match="side"):
        cbalance.gebal(A).back_transform(A, "up")
    with pytest.raises(ValueError, match="shape"):
        cbalance.ggbal(A, np.eye(3))
