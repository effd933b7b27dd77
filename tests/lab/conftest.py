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
