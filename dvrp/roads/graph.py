"""Build a map's routing graph once, with the programs and the car profile in OSRM's wheel."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from importlib import metadata, resources
from pathlib import Path

from filelock import FileLock

from dvrp.problem import InputError
from dvrp.roads.cache import cache_folder

SUFFIXES = (".osm.pbf", ".pbf", ".osm", ".osm.bz2", ".osm.gz")  # OSRM tells formats apart by these
_BASE = "map.osrm"
_CHECKSUMS = "SHA256SUMS"
_DECORATION = re.compile(r"\x1b\[\d+m|\[[^]]*\] |what\(\):")  # of a line in OSRM's log


def graph_of(source: Path, digest: str) -> Path:
    """The graph's folder appears only when it is whole. Others who want it wait for the builder."""
    folder = cache_folder() / f"graph-{digest}-{metadata.version('osrm-bindings')}"
    if not _is_intact(folder):
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(folder.with_name(f"{folder.name}.lock")):
                if not _is_intact(folder):
                    _build(source, folder)
        except OSError as error:
            raise InputError(
                f"cannot build the map's graph in {folder.parent} ({error}); "
                "set DVRP_ROADS_CACHE to another folder"
            ) from None
    return folder / _BASE


def _is_intact(folder: Path) -> bool:
    """OSRM maps some files into memory unchecked, so a damaged one would crash this process."""
    with suppress(OSError):
        return (folder / _CHECKSUMS).read_bytes() == _checksums(folder) != b""
    return False


def _checksums(folder: Path) -> bytes:
    lines = []
    for path in sorted(folder.glob(f"{_BASE}*")):
        with path.open("rb") as file:
            lines.append(f"{hashlib.file_digest(file, 'sha256').hexdigest()}  {path.name}\n")
    return "".join(lines).encode()


def _build(source: Path, folder: Path) -> None:
    """OSRM's programs cannot read a path with a space in it, so all they need is brought here."""
    why = "again, as the kept graph fails its check" if folder.exists() else "once"
    print(f"Building the roads of {source.name} ({why}) ...", file=sys.stderr, flush=True)
    package, partial = Path(str(resources.files("osrm"))), folder.with_name(f"{folder.name}.part")
    shutil.rmtree(partial, ignore_errors=True)  # of a builder that was killed
    try:
        partial.mkdir()
        shutil.copytree(package / "share/profiles", partial / "profiles")
        link = partial / f"source{next(filter(source.name.endswith, SUFFIXES))}"
        try:
            link.symlink_to(source.resolve())
        except OSError:  # Windows allows links to few users
            shutil.copyfile(source, link)
        try:
            _run(package, partial, f"osrm-extract -p profiles/car.lua -o {_BASE} {link.name}")
            _run(package, partial, f"osrm-contract {_BASE}")
        except InputError as error:
            raise InputError(f"{source} cannot be used as a map: {error}") from None
        link.unlink()
        (partial / _CHECKSUMS).write_bytes(_checksums(partial))
        shutil.rmtree(folder, ignore_errors=True)
        partial.rename(folder)
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def _run(package: Path, folder: Path, command: str) -> None:
    """Not through `python -m osrm`, whose own child would outlive an interrupt.

    It reports its progress into our pipe, so it also ends if we are killed.
    """
    program, *arguments = command.split()
    libraries = package.parent / "osrm_bindings.libs"  # Windows finds them by the PATH
    done = subprocess.run(
        [package / "bin" / program, *arguments],
        cwd=folder,
        env=os.environ | {"PATH": f"{libraries}{os.pathsep}{os.environ.get('PATH', '')}"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode:
        said = _DECORATION.sub("", done.stderr).strip().rpartition("\n")[2].strip()
        raise InputError(said or f"{program} ended with {done.returncode}; is memory short?")
