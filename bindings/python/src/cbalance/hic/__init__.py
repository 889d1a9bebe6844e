"""Balancing of Hi-C contact maps, with cooler's filters."""

from ._balance import UnbalancedBinsWarning, balance

__all__ = ["UnbalancedBinsWarning", "balance"]
