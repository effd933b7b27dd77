"""Build a map's routing graph once, with the programs and the car profile in OSRM's wheel."""

import os
import shutil
import subprocess
import sys
from importlib import metadata, resources
from pathlib import Path

from filelock import FileLock

from dvrp.formats.text.files import blaming, require_writable
from dvrp.problem import InputError
from dvrp.roads.cache import cache_folder

_BASE = "map.osrm"


def graph_of(source: Path, digest: str) -> Path:
    """The graph's folder appears only when it is whole. Others who want it wait for the builder."""
    folder = cache_folder() / f"graph-{digest}-{metadata.version('osrm-bindings')}"
    if not folder.is_dir():
        with blaming("set DVRP_ROADS_CACHE to a folder for the map's graph"):
            require_writable(folder.parent)
        with FileLock(folder.with_name(f"{folder.name}.lock")):
            if not folder.is_dir():
                _build(source, folder)
    return folder / _BASE


def _build(source: Path, folder: Path) -> None:
    print(f"Building the roads of {source.name} (once) ...", file=sys.stderr, flush=True)
    package, partial = Path(str(resources.files("osrm"))), folder.with_name(f"{folder.name}.part")
    shutil.rmtree(partial, ignore_errors=True)  # of a builder that was killed
    partial.mkdir()
    try:
        profile, base = package / "share/profiles/car.lua", partial / _BASE
        with blaming(f"{source} cannot be used as a map"):
            _run(package, "osrm-extract", "--profile", profile, "--output", base, source.absolute())
            _run(package, "osrm-contract", base)
        partial.rename(folder)
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def _run(package: Path, program: str, *arguments: str | Path) -> None:
    """Not through `python -m osrm`, whose own child would outlive an interrupt.

    It reports its progress into our pipe, so it also ends if we are killed.
    """
    libraries = package.parent / "osrm_bindings.libs"  # Windows finds them by the PATH
    done = subprocess.run(
        [package / "bin" / program, *arguments],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        env=os.environ | {"PATH": f"{libraries}{os.pathsep}{os.environ.get('PATH', '')}"},
    )
    if done.returncode:
        said = [line for line in done.stderr.splitlines() if line.strip("\x1b[0m ")]
        reason = (
            said[-1].rpartition("] ")[2].replace("what():", "").replace("\x1b[0m", "")
            if said
            else ""
        )
        raise InputError(
            reason.strip() or f"{program} ended with {done.returncode}; out of memory?"
        )
