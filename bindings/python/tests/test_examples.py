"""Runs the examples of the docstrings, and the ``pycon`` blocks of the manual."""

import doctest
import importlib
import importlib.util
import pkgutil
import re
from pathlib import Path

import numpy as np
import pytest

import cbalance

PACKAGE = Path(__file__).resolve().parents[1]
DOCS = PACKAGE.parents[1] / "docs"
PAGES = [PACKAGE / "README.md"]
PAGES += [page for page in sorted(DOCS.glob("**/*.md")) if "```pycon" in page.read_text("utf-8")]
MODULES = [found.name for found in pkgutil.walk_packages(cbalance.__path__, "cbalance.")]


def run(example):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    output = []
    assert runner.run(example, out=output.append).failed == 0, "".join(output)


def docstrings():
    for name in ["cbalance", *MODULES]:
        module = importlib.import_module(name)
        found = doctest.DocTestFinder().find(module, globs={"cbalance": cbalance, "np": np})
        yield from (example for example in found if example.examples)


@pytest.mark.parametrize("example", list(docstrings()), ids=lambda example: example.name)
def test_docstring(example):
    run(example)


def test_every_function_has_an_example():
    for name in cbalance.__all__:
        member = getattr(cbalance, name)
        assert member.__doc__, name
        if callable(member) and not isinstance(member, type):
            assert ">>> " in member.__doc__, name


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, tmp_path, monkeypatch):
    blocks = re.findall(r"^```pycon\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    text = "\n".join(blocks)
    for module in re.findall(r"^>>> (?:import|from) (\w+)", text, re.MULTILINE):
        if importlib.util.find_spec(module) is None:
            pytest.skip(f"{page.name} needs {module}")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    example = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert example.examples
    run(example)
