"""The package's exceptions and warnings."""

import os
import sys
import warnings
from typing import TYPE_CHECKING, Any

from ._types import Array

if TYPE_CHECKING:
    from ._fits import Fit


class InfeasibleError(ValueError):
    """The problem has no solution, even within ``tol``.

    Attributes
    ----------
    rows, cols : ndarray or pandas.Index
        The witness, as labels if the matrix has them. If `deficit` is positive, these rows have
        entries in these columns only; if it is negative, these columns have entries in these rows
        only. For a flow, `rows` are vertices with no way out, or with no way in.
    deficit : float
        The targets of `rows` less those of `cols`.
    fit : Fit
        The factors of the connected parts that have a solution. Its lists ``unsolved_rows`` and
        ``unsolved_cols`` name the rest.

    Examples
    --------
    The first row needs 3, but its one entry lies in a column that has only 2 to give:

    >>> try:
    ...     cbalance.scale([[1, 0], [1, 1]], rows=[3, 1], cols=[2, 2])
    ... except cbalance.InfeasibleError as error:
    ...     print(error.rows, error.cols, error.deficit)
    [0] [0] 1.0
    """

    __module__ = "cbalance"

    def __init__(self, message: str, fit: "Fit") -> None:
        super().__init__(message)
        self.fit = fit
        self.rows: Array = fit.lists["witness_rows"]
        self.cols: Array = fit.lists["witness_cols"]
        self.deficit = fit.statistics["deficit"]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.args[0], self.fit), self.__dict__


class ConvergenceWarning(RuntimeWarning):
    """A limit ended the call before ``tol`` was met, and it returns its best iterate.

    Attributes
    ----------
    fit : Fit or None
        That result, for callers who turn warnings into errors.
    """

    __module__ = "cbalance"

    def __init__(self, message: str, fit: "Fit | None" = None) -> None:
        super().__init__(message)
        self.fit = fit


class LabelWarning(UserWarning):
    """Labels could not be matched, so values were paired by position."""

    __module__ = "cbalance"


def warn(warning: Warning) -> None:
    """Issue the warning from the nearest frame outside the package."""
    package = os.path.dirname(__file__) + os.sep
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
