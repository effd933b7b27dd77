"""Kilby, Prosser and Shaw's 21 instances: where they are kept, and how they get there."""

import csv
import os
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import platformdirs

from dvrp.formats.digest import digest
from dvrp.formats.reader import read
from dvrp.problem import InputError, Instance

SOURCE = (
    "https://raw.githubusercontent.com/mjakobczyk/vrp/"
    "1a596d0308d393d3cea69d16efe6abc83a6a35e1/resources/benchmark/"
)


class Known(NamedTuple):
    name: str
    sha256: str
    """Of the file at `SOURCE`."""
    digest: str
    """Of its numbers."""


@cache
def catalogue() -> tuple[Known, ...]:
    """In the order of the paper's Table 4."""
    with Path(__file__).with_name("kilby.csv").open(encoding="utf-8") as file:
        return tuple(Known(**row) for row in csv.DictReader(file))


def benchmark_name(instance_digest: str) -> str | None:
    """The name under which published figures are about exactly these numbers."""
    return next((known.name for known in catalogue() if known.digest == instance_digest), None)


def folders() -> list[Path]:
    """Where the files are looked for, in order. The last is where they are fetched to."""
    chosen = os.environ.get("DVRP_DATA")
    cached = platformdirs.user_cache_path("dvrp") / "kilby"
    return [Path(chosen).expanduser(), cached] if chosen else [cached]


def load() -> list[Instance] | None:
    """All 21, or None if there is no trace of them."""
    files = [path for folder in folders() if folder.is_dir() for path in sorted(folder.iterdir())]
    found = {
        known: [path for path in files if path.stem.lower() == f"{known.name}d"]
        for known in catalogue()
    }
    if not any(found.values()):
        return None
    if missing := [f"{known.name}D.vrp" for known, paths in found.items() if not paths]:
        raise InputError(f"Kilby's files lack {', '.join(missing)}. {how_to_get()}")
    instances = []
    for known, (path, *_) in found.items():
        instances.append(replace(read(path), name=known.name))
        if digest(instances[-1]) != known.digest:
            raise InputError(f"{path}: its numbers are not those of Kilby's {known.name}")
    return instances


def how_to_get() -> str:
    looked = " and ".join(map(str, folders()))
    return (
        f"Run `dvrp data fetch`, or set DVRP_DATA to a folder that has them (looked in {looked})."
    )


def fetch(source: str = SOURCE) -> Path:
    """Download what the cache folder lacks, checking each file's hash."""
    import pooch

    pooch.get_logger().setLevel("WARNING")
    folder = folders()[-1]
    for known in catalogue():
        name = f"{known.name}D.vrp"
        address = f"{source.rstrip('/')}/{name}"
        try:
            pooch.retrieve(address, f"sha256:{known.sha256}", fname=name, path=folder)
        except ValueError as error:
            raise InputError(f"{address} was not kept: {error}") from None
        except OSError as error:  # requests' errors are among these
            raise InputError(
                f"could not fetch {address} ({error}). With a copy of the files, set DVRP_DATA "
                "to their folder."
            ) from None
    return folder
