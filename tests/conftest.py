import os
import signal
import sys

import pytest
from hypothesis import settings

from tests.helpers import DATA, ROOT

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

os.environ["DVRP_DATA"] = str(DATA)  # tests change folder
os.environ["PYTHONPATH"] = str(ROOT)  # for the examples and the tests' plug-ins

# A background job ignores Ctrl-C, and the commands that the tests start would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
