"""Every test works in a folder of its own, and compiles plugins into one cache."""

import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def scratch(
    tmp_path: Path, tmp_path_factory: pytest.TempPathFactory, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("RANKWISE_CACHE", str(tmp_path_factory.getbasetemp() / "cache"))
    monkeypatch.chdir(tmp_path)
    for folder in "docs", "examples", "slurm":
        (tmp_path / folder).symlink_to(SOURCE / folder)


@pytest.fixture
def program() -> Callable[..., "subprocess.CompletedProcess[str]"]:
    if "RANKWISE" not in os.environ:
        pytest.skip("RANKWISE does not name the program")
    return lambda *words: subprocess.run(
        [os.environ["RANKWISE"], *words], capture_output=True, text=True, check=False
    )
