"""Our times as ratios to an earlier release's, which is taken from the git history."""

import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import probes
from benchmarks.evaluations import Rows, instances
from benchmarks.probes import Timing
from benchmarks.processes import FIRST_SOLVE, QUICKSTART, measure, scratch

RELEASE = "a83307a"
ROOT = Path(__file__).resolve().parents[1]


class Version(NamedTuple):
    source: Path
    kernels: Path
    """A cache of its own, which the probes share."""


def _probe(name: str, version: Version, folder: Path, effort: float) -> Timing:
    # With -P the probes' folder is not searched, so PYTHONPATH alone decides which dvrp is run.
    command = [sys.executable, "-P", probes.__file__, name, str(effort)]
    paths = {"PYTHONPATH": str(version.source), "NUMBA_CACHE_DIR": str(version.kernels)}
    ended = subprocess.run(command, cwd=folder, env=os.environ | paths, capture_output=True)
    if ended.returncode:
        raise RuntimeError(f"{name} failed in {version.source}:\n{ended.stderr.decode()}")
    package, seconds, result = json.loads(ended.stdout)
    if Path(package).resolve() != version.source / "dvrp":
        raise RuntimeError(f"{package} was run instead of the dvrp in {version.source}")
    return seconds, result


def _first_command(command: str, version: Version, folder: Path, effort: float) -> Timing:
    paths = {"PYTHONPATH": str(version.source), "NUMBA_CACHE_DIR": str(folder / "empty")}
    return measure(command, folder, **paths).seconds, ""


class Row(NamedTuple):
    title: str
    time: Callable[[Version, Path, float], Timing]
    must: float
    aim: float
    rounds: int = 2


ROWS = {
    "day": Row("A day of {requests:,} requests", partial(_probe, "day"), 0.65, 0.45),
    "table4": Row("Table 4's solvers on {largest}", partial(_probe, "table4"), 0.75, 0.6),
    "step": Row("A step of SISR on a plain day", partial(_probe, "step"), 1.1, 0.8, rounds=3),
    "windows": Row("A step of SISR with windows", partial(_probe, "windows"), 1.1, 0.8, rounds=3),
    "solve": Row("The first `dvrp solve`", partial(_first_command, FIRST_SOLVE), 0.9, 0.6),
    "quickstart": Row("`make quickstart`", partial(_first_command, QUICKSTART), 0.9, 0.6, rounds=1),
}


def ratios(names: Sequence[str], effort: float) -> Rows:
    yield f"Time as a ratio to release {RELEASE}"
    yield ["", "Release", "Now", "Ratio", "Must", "Aim", "Meets", "Result"]
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary).resolve()
        if not _unpack(folder / "release"):
            yield [f"This needs git, and a clone whose history has {RELEASE}", *[""] * 7]
            return
        versions = Version(folder / "release", folder / "old"), Version(ROOT, folder / "new")
        for row in (ROWS[name] for name in names):
            (old, old_result), (new, new_result) = _quickest(row, versions, effort)
            title = row.title.format(requests=round(10_000 * effort), largest=instances()[-1].name)
            ratio, was = new / old, "the same" if new_result == old_result else f"was {old_result}"
            meets = (
                "the aim" if ratio <= row.aim else "the must" if ratio <= row.must else "neither"
            )
            result = new_result and f"{new_result} ({was})"
            yield [title, _shown(old), _shown(new), ratio, row.must, row.aim, meets, result]


def _unpack(folder: Path) -> bool:
    command = ["git", "archive", "--format=zip", "-0", RELEASE, "dvrp", "conf", "experiments"]
    try:
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return False
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return True


def _quickest(row: Row, versions: Sequence[Version], effort: float) -> list[Timing]:
    """Each version's best time. They take turns, so that a slow spell of the machine hits both."""
    timings: dict[Version, list[Timing]] = {version: [] for version in versions}
    for turn in range(row.rounds):
        for version in versions[:: -1 if turn % 2 else 1]:
            with scratch() as folder:
                timings[version].append(row.time(version, folder, effort))
    return [min(timings[version]) for version in versions]


def _shown(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds > 0.01 else f"{1e6 * seconds:.2f} µs"
