import os
import sys
from pathlib import Path

import pytest

from dvrp import generate, simulate
from dvrp.formats.instances.vrptest import format_vrptest
from tests.lab.plugins import Moody


@pytest.fixture(autouse=True)
def days(in_scratch_folder):
    Path("days").mkdir()
    for size in (5, 7):
        Path(f"days/{size}.vrp").write_text(format_vrptest(generate(size)))


@pytest.fixture(scope="session")
def unbroken():
    """The costs of seeds 0 to 11, without any runner."""
    days = [generate(size) for size in (5, 7)]
    runs = [
        (d.name, str(s), repr(simulate(d, Moody(), slices=4, seed=s).cost))
        for s in range(12)
        for d in days
    ]
    assert len({cost for *_, cost in runs}) > 2
    return runs


@pytest.fixture
def slurm(monkeypatch):
    """Puts shell scripts on the PATH under the names of SLURM's commands."""
    if sys.platform != "linux":
        pytest.skip("SLURM runs on Linux")
    Path("bin").mkdir()
    monkeypatch.setenv("PATH", f"{Path('bin').resolve()}:{os.environ['PATH']}")

    def install(sbatch, scancel='echo "$1" >>cancelled', squeue="exit 1"):
        for name, script in {"sbatch": sbatch, "scancel": scancel, "squeue": squeue}.items():
            Path("bin", name).write_text(f"#!/bin/sh\n{script}\n")
            Path("bin", name).chmod(0o755)

    return install
