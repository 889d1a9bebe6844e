"""Names that the docstrings' examples take for granted."""

from typing import Any

import numpy as np
import pytest

import cbalance


@pytest.fixture(autouse=True)
def _example_names(doctest_namespace: dict[str, Any]) -> None:
    doctest_namespace.update(cbalance=cbalance, np=np)
