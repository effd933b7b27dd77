from pathlib import Path

import pytest

from dvrp import generate
from dvrp.formats.instances.vrptest import format_vrptest


@pytest.fixture(autouse=True)
def days(in_scratch_folder):
    Path("days").mkdir()
    for size in (5, 7):
        Path(f"days/{size}.vrp").write_text(format_vrptest(generate(size)))
