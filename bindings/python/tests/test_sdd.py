"""SDD solves, the box oracle and the minimiser."""

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse as sp
from numpy.testing import assert_allclose, assert_array_equal
from test_scaling import every_form

import cbalance

N = 12
M = 2 * np.eye(N) - np.eye(N, k=1) - np.eye(N, k=-1)
B = np.random.default_rng(0).normal(size=(N, 3))


@every_form
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_solve(dtype, form):
    factor = cbalance.sdd_factor(form(M.astype(dtype)), tol=1e-12)
    assert_allclose(M @ factor.solve(B).x, B, atol=1e-10)
    assert_allclose(M @ factor.solve(B[:, 1]).x, B[:, 1], atol=1e-10)


def test_oracle():
    factor, b = cbalance.sdd_factor(np.tril(M), symmetric=True), 5 * B[:, 0]

    def q(z):
        return z @ M @ z / 2 + b @ z

    z = factor.oracle(b).x
    assert abs(z).max() <= factor.statistics["oracle_k"]
    assert q(z) <= scipy.optimize.minimize(q, np.zeros(N), bounds=[(-1, 1)] * N).fun / 2 < 0


def test_failures():
    with pytest.raises(ValueError, match=r"\(0, 1\)"):
        cbalance.sdd_factor(abs(M))
    for b in np.ones(N + 1), np.ones((N - 1, 2)):
        with pytest.raises(ValueError, match=f"must have {N}"):
            cbalance.sdd_factor(M).solve(b)
    with pytest.warns(cbalance.ConvergenceWarning):
        assert not cbalance.sdd_factor([[1, -1], [-1, 1]]).solve([1, 1]).converged
    with pytest.raises(TimeoutError):
        cbalance.sdd_factor(M, progress=lambda *_: True)


def energy(x):
    return x @ M @ x / 2 + np.cosh(x).sum() - 9 * B[:, 0] @ x


def gradient(x):
    return M @ x + np.sinh(x) - 9 * B[:, 0]


def hessian(x):
    return M + np.diag(np.cosh(x))


@pytest.mark.parametrize("form", [np.asarray, sp.csr_array, sp.csc_matrix, sp.dia_array])
def test_minimize(form):
    x0 = np.zeros(N)
    fit = cbalance.minimize(energy, x0, jac=gradient, hess=lambda x: form(hessian(x)))
    assert abs(gradient(fit.x) / hessian(fit.x).diagonal()).max() <= 1e-8
    assert fit.fun == energy(fit.x)
    assert_array_equal(x0, 0)


@pytest.mark.parametrize(
    "change, error, text",
    [
        ({"fun": lambda x: 1 / 0}, ZeroDivisionError, "zero"),
        ({"fun": lambda x: "low"}, TypeError, "str"),
        ({"fun": lambda x: np.nan}, ValueError, "finite|NaN"),
        ({"jac": lambda x: x[1:]}, ValueError, "gradient must have"),
        ({"hess": lambda x: np.eye(2)}, ValueError, "shape"),
        ({"hess": lambda x: abs(M)}, ValueError, "positive"),
        ({"pattern": sp.eye(N)}, ValueError, r"entry \(0, 1\) .* outside its pattern"),
    ],
)
def test_faulty_functions(change, error, text):
    arguments = {"fun": energy, "x0": np.zeros(N), "jac": gradient, "hess": hessian}
    with pytest.raises(error, match=text):
        cbalance.minimize(**arguments | change)
