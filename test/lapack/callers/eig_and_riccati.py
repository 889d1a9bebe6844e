"""Usage: python eig_and_riccati.py right|wrong CASES"""

import json
import sys
from pathlib import Path

import numpy as np
import scipy.io
import scipy.linalg


def check_eigenvalues(right: bool) -> None:
    n = 200
    toeplitz = 0.4 * np.eye(n, k=-1) + 0.7 * np.eye(n, k=1)
    exact = 2 * np.sqrt(0.4 * 0.7) * np.cos(np.arange(n, 0, -1) * np.pi / (n + 1))
    for name, eig in (("NumPy", np.linalg.eig), ("SciPy", scipy.linalg.eig)):
        for a in (toeplitz, toeplitz + 0j):
            values, vectors = eig(a)
            error = np.abs(np.sort(values) - exact).max() / exact.max()
            residual = np.abs(a @ vectors - vectors * values).max()
            print(f"{name}, {a.dtype}: error {error:.1e}, residual {residual:.1e}")
            if right:
                assert error <= 1e-12
                assert residual <= 10 * n * np.finfo(float).eps
            else:
                assert error > 1e-6


def check_riccati(cases: Path) -> None:
    case = json.loads((cases / "expected.json").read_text())["riccati"]
    a = scipy.io.mmread(cases / case["matrix"]).toarray()
    identity = np.eye(len(a))
    first, last = identity[:, :1], identity[:, -1:]
    x = scipy.linalg.solve_continuous_are(a, last, first @ first.T, np.eye(1))
    differences = [x[0] - case["X_first_row"], np.diag(x) - case["X_diagonal"]]
    error = np.abs(differences).max() / case["X_frobenius"]
    print(f"Riccati: error {error:.1e}")
    assert error <= 1e-10


if __name__ == "__main__":
    print(f"NumPy {np.__version__}, SciPy {scipy.__version__}")
    check_eigenvalues(sys.argv[1] == "right")
    check_riccati(Path(sys.argv[2]))
