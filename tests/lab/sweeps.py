"""A small sweep, and ways to watch it."""

import json
import os
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from tests.helpers import rows_of

SWEEP = "run", "suite=days", "algo=tests.lab.plugins.Moody", "slices=4", "out=out"
SLOW = *SWEEP, "+algo.pause=0.03", "seeds=12"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


def costs(folder="out"):
    return [(row["instance"], row["seed"], row["cost"]) for row in rows_of(f"{folder}/runs.csv")]


def records(store="outputs/store"):
    return {path: path.stat().st_mtime_ns for path in Path(store).glob("*/*[0-9].json")}


def processes():
    """The ids of those in which the stored runs executed."""
    return {json.loads(path.read_text())["worker"]["process"] for path in records()}


def wait_until(condition):
    for _ in range(2400):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it never happened")


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True
