"""The results of scaling, balancing and flows."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ._arrays import read_matrix
from ._errors import ConvergenceWarning, InfeasibleError, warn
from ._handle import INFEASIBLE, OK, Report, run
from ._labels import reordered, series
from ._types import Array, MatrixLike, Options, Vector


class Fit:
    """What every result has. Results can be pickled."""

    def __init__(self, report: Report) -> None:
        self._report = report

    @property
    def converged(self) -> bool:
        """Whether the residual, recomputed from the result, meets ``tol``."""
        return self._report.status == OK

    @property
    def status(self) -> str:
        """``"ok"``, ``"not converged"``, ``"infeasible"`` or ``"cancelled"``."""
        return ("ok", "not converged", "infeasible", "cancelled")[self._report.status]

    @property
    def message(self) -> str:
        """What the library had to say; empty after a plain success."""
        return self._report.message

    @cached_property
    def statistics(self) -> Mapping[str, float]:
        """``residual``, ``sweeps``, ``seconds`` and more. `describe` says what each means."""
        return self._report.statistics

    @cached_property
    def lists(self) -> Mapping[str, Array]:
        """Rows and columns that the call singled out, counted from 0, or as labels.

        ``vanishing_rows`` and ``vanishing_cols`` give each entry that vanishes in the limit.
        ``row_blocks`` and ``col_blocks`` give each line's irreducible block, or -1. For
        ``witness_rows``, ``witness_cols``, ``unsolved_rows`` and ``unsolved_cols``, see
        `InfeasibleError`.

        Examples
        --------
        >>> lists = cbalance.scale([[1, 1], [0, 1]]).lists
        >>> lists["vanishing_rows"], lists["vanishing_cols"]
        (array([0]), array([1]))
        """
        return self._report.numbering.lists(self._report.lists)

    def __repr__(self) -> str:
        residual = self.statistics["residual"]
        text = f"{self.status}, residual {residual:.1e}" if residual > 0 else self.status
        return f"<{type(self).__name__}: {text}{'; ' if self.message else ''}{self.message}>"

    def _checked(self) -> Self:
        status = self._report.status
        if status == INFEASIBLE:
            raise InfeasibleError(self.message, self)
        if status != OK:
            warn(ConvergenceWarning(self.message, self))
        return self


class _Factors(Fit):
    """A result that multiplies each row and each column by a factor."""

    def __init__(self, report: Report, options: Options) -> None:
        self._report = report
        self._options = options

    def _log_factors(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        raise NotImplementedError

    def apply(self, A: MatrixLike, *, log_input: bool | None = None) -> Any:
        """A under these factors, with no overflow on the way, however large they are.

        Parameters
        ----------
        A : array_like, sparse matrix or DataFrame
            The matrix that was fitted, or another of its shape. Labels are matched.
        log_input : bool, optional
            Whether A holds logarithms. By default it does if the fitted matrix did.

        Returns
        -------
        array, sparse matrix or DataFrame
            A new matrix of A's kind and precision. It holds entries, never logarithms.
        """
        options: Options = {"signed": self._options.get("signed", 0)}
        options["log_input"] = self._options.get("log_input", 0) if log_input is None else log_input
        matrix = read_matrix(A, options)
        fitted, given = self._report.numbering, matrix.numbering
        logx, logy = self._log_factors()
        logx = reordered(logx, fitted.rows, given.rows, "the fit", "the rows")
        logy = reordered(logy, fitted.cols, given.cols, "the fit", "the columns")
        if matrix.shape != logx.shape + logy.shape:
            raise ValueError(f"A has the shape {matrix.shape}, not {logx.shape + logy.shape}")
        routine, arrays = matrix.compressed("apply_scale")
        values = np.empty_like(matrix.values)
        arguments = (*matrix.shape, *arrays, logx, logy, values)
        run(routine, arguments, given, matrix.with_layout(options))
        return matrix.rebuild(values)


class Scaling(_Factors):
    """The factors of ``b[i, j] = a[i, j] * exp(logx[i] + logy[j])``."""

    def __init__(
        self, report: Report, options: Options, logx: NDArray[np.float64], logy: NDArray[np.float64]
    ) -> None:
        super().__init__(report, options)
        self._logx, self._logy = logx, logy

    @property
    def logx(self) -> Vector:
        """The logarithms of the rows' factors; -inf where the target is 0."""
        return series(self._logx, self._report.numbering.rows)

    @property
    def logy(self) -> Vector:
        """The logarithms of the columns' factors; -inf where the target is 0."""
        return series(self._logy, self._report.numbering.cols)

    def _log_factors(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return self._logx, self._logy


class Matching(Scaling):
    """A matching of greatest product, and the factors that make its entries 1."""

    def __init__(
        self,
        report: Report,
        options: Options,
        logx: NDArray[np.float64],
        logy: NDArray[np.float64],
        match: NDArray[Any],
    ) -> None:
        super().__init__(report, options, logx, logy)
        self._match = match

    @property
    def match(self) -> Array:
        """The position of each row's column, or -1 if it has none."""
        return series(self._match, self._report.numbering.rows)

    @property
    def rank(self) -> int | None:
        """The structural rank, which is the number of matched rows; None if not converged."""
        return int(np.count_nonzero(self._match >= 0)) if self.converged else None


class Balancing(_Factors):
    """The factors of ``b[i, j] = a[i, j] * exp(logd[j] - logd[i])``."""

    def __init__(self, report: Report, options: Options, logd: NDArray[np.float64]) -> None:
        super().__init__(report, options)
        self._logd = logd

    @property
    def logd(self) -> Vector:
        """The logarithms of the factors."""
        return series(self._logd, self._report.numbering.rows)

    def _log_factors(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return -self._logd, self._logd


class Flow(_Factors):
    """The potentials of the flows ``a[i, j] * exp(potential[i] - potential[j])``."""

    def __init__(self, report: Report, options: Options, potential: NDArray[np.float64]) -> None:
        super().__init__(report, options)
        self._potential = potential

    @property
    def potential(self) -> Vector:
        """The potential of each vertex."""
        return series(self._potential, self._report.numbering.rows)

    def _log_factors(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return self._potential, -self._potential
