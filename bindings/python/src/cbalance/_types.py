"""The types that the modules share."""

from collections.abc import Callable, Mapping
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray


class Sparse(Protocol):
    """A sparse array or matrix of SciPy's."""

    def tocsr(self) -> Any: ...


MatrixLike: TypeAlias = ArrayLike | Sparse
VectorLike: TypeAlias = ArrayLike | Mapping[Any, float]
Options: TypeAlias = dict[str, float | str]
Progress: TypeAlias = bool | Callable[[str, int, float], object]

# pandas is optional, so its types appear as Any.
Labels: TypeAlias = Any  # an Index, or None
Vector: TypeAlias = NDArray[np.float64] | Any  # or a Series
Array: TypeAlias = NDArray[Any] | Any  # or a Series, a DataFrame or an Index
