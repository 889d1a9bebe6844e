"""Scaling and balancing of dense and sparse matrices.

=================================  ==============================================================
`scale`, `ipm_scale`               Give rows and columns their sums (Sinkhorn, raking, RAS)
`sinkhorn`                         Entropic optimal transport
`hic.balance`                      The weights of a Hi-C contact map
`balance`, `ipm_balance`           Give each row the norm of its column (Osborne)
`flow`                             Meet the demands of a network's vertices
`equilibrate`, `match`             Scale before a linear solve
`eig`, `eigvals`, `geev`           Eigenvalues of badly scaled matrices
`gebal`, `csrbal`, `ggbal`         Balance before an eigen-solver of your own
`sdd_factor`, `minimize`           Diagonally dominant systems, and functions with such Hessians
`Handle`                           Reuse options and analysis for many similar problems
`default_options`, `describe`      The options that every function takes as keywords
=================================  ==============================================================

The examples assume ``import cbalance`` and ``import numpy as np``.
"""

from . import _core, hic
from ._balancing import balance, flow, ipm_balance
from ._eigen import Eigensystem, EigResult, eig, eigvals, geev
from ._errors import ConvergenceWarning, InfeasibleError, LabelWarning
from ._fits import Balancing, Fit, Flow, Matching, Scaling
from ._handle import Handle, default_options, describe
from ._scaling import equilibrate, ipm_scale, match, scale
from ._sdd import Minimum, SddFactor, Solution, minimize, sdd_factor
from ._similarity import (
    DenseSimilarity,
    Pencil,
    Similarity,
    SparseSimilarity,
    csrbal,
    gebal,
    ggbal,
)
from .transport import sinkhorn, sinkhorn2, sinkhorn_unbalanced, sinkhorn_unbalanced2

__version__ = _core.version()

__all__ = [
    "Balancing",
    "ConvergenceWarning",
    "DenseSimilarity",
    "EigResult",
    "Eigensystem",
    "Fit",
    "Flow",
    "Handle",
    "InfeasibleError",
    "LabelWarning",
    "Matching",
    "Minimum",
    "Pencil",
    "Scaling",
    "SddFactor",
    "Similarity",
    "Solution",
    "SparseSimilarity",
    "balance",
    "csrbal",
    "default_options",
    "describe",
    "eig",
    "eigvals",
    "equilibrate",
    "flow",
    "gebal",
    "geev",
    "ggbal",
    "hic",
    "ipm_balance",
    "ipm_scale",
    "match",
    "minimize",
    "scale",
    "sdd_factor",
    "sinkhorn",
    "sinkhorn2",
    "sinkhorn_unbalanced",
    "sinkhorn_unbalanced2",
]
