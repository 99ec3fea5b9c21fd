"""Runs the Python that the manual and the docstrings show."""

import doctest
import inspect
import os
import re
from pathlib import Path
from typing import Any

import pytest

import rankwise

# Runs the script here, as one task. tests/slurm/tutorial_test has a real Slurm instead.
STAND_IN = """#!/bin/sh
while [ "${1#--}" != "$1" ]; do shift; done
SLURM_JOB_ID=1 SLURM_NTASKS=1 exec "$@" >slurm-1.out 2>&1
"""


def run_page(name: str) -> None:
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", Path("docs", name).read_text(), re.DOTALL))
    test = doctest.DocTestParser().get_doctest(text, {}, name, name, 0)
    results = doctest.DocTestRunner().run(test)
    assert results.failed == 0 and results.attempted > 10


def test_the_reference() -> None:
    pytest.importorskip("pandas")
    run_page("python.md")


def test_the_tutorial(program: Any, monkeypatch: pytest.MonkeyPatch) -> None:
    if "IN_PRIVATE_NETWORK" not in os.environ:
        Path("sbatch").write_text(STAND_IN)
        Path("sbatch").chmod(0o755)
        monkeypatch.setenv("PATH", os.getcwd(), prepend=os.pathsep)
    run_page("tutorial.md")


def test_docstrings() -> None:
    assert doctest.testmod(rankwise).failed == 0
    for name in rankwise.__all__:
        item = getattr(rankwise, name)
        assert inspect.getdoc(item), name
        for member, value in vars(item).items():
            if not member.startswith("_") and (callable(value) or isinstance(value, property)):
                assert inspect.getdoc(value), f"{name}.{member}"
