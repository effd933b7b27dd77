"""Where a benchmark's files are kept, and how they get there."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import platformdirs

from dvrp.formats.text.files import listed
from dvrp.problem import InputError, Instance
from dvrp.suites.benchmark import Benchmark, Case, File, case_digest


def is_present(benchmark: Benchmark) -> bool:
    """Whether there is any trace of its files."""
    return bool(_found(benchmark, _files_of(benchmark.cases)))


def load(benchmark: Benchmark, cases: Sequence[Case]) -> list[Instance]:
    found, days = locate(benchmark, _files_of(cases)), []
    for case in cases:
        paths = [found[file] for file in case.files]
        days.append(replace(benchmark.read_case(case, paths), name=case.name))
        if case.digest and case_digest(days[-1]) != case.digest:
            raise InputError(
                f"{paths[0]}: its numbers are not those of {case.name} in {benchmark.title}"
            )
    return days


def locate(benchmark: Benchmark, files: Sequence[File]) -> dict[File, Path]:
    found = _found(benchmark, files)
    if missing := [file.path for file in files if file not in found]:
        raise InputError(f"{benchmark.title} lack {listed(missing)}. {how_to_get(benchmark)}")
    return found


def how_to_get(benchmark: Benchmark) -> str:
    return (
        f"Run `dvrp data fetch {benchmark.name}`, or set DVRP_DATA to a folder that has them "
        f"(looked in {', '.join(map(str, _folders(benchmark)))})."
    )


def fetch(benchmark: Benchmark, url: str | None = None) -> Path:
    """Download what the cache folder lacks, checking each file's hash."""
    import pooch

    pooch.get_logger().setLevel("WARNING")
    folder = _folders(benchmark)[-1]
    for file in _files_of(benchmark.cases):
        address, target = f"{(url or benchmark.url).rstrip('/')}/{file.path}", folder / file.path
        try:
            pooch.retrieve(address, f"sha256:{file.sha256}", fname=target.name, path=target.parent)
        except ValueError as error:
            raise InputError(f"{address} was not kept: {error}") from None
        except OSError as error:  # requests' errors are among these
            raise InputError(
                f"could not fetch {address} ({error}). With a copy of the files, set DVRP_DATA "
                "to their folder."
            ) from None
    return folder


def _folders(benchmark: Benchmark) -> list[Path]:
    """Where the files are looked for, in order. The last is where they are fetched to."""
    cached = platformdirs.user_cache_path("dvrp") / benchmark.name
    if not (chosen := os.environ.get("DVRP_DATA")):
        return [cached]
    return [Path(chosen).expanduser() / benchmark.name, Path(chosen).expanduser(), cached]


def _files_of(cases: Iterable[Case]) -> list[File]:
    return list(dict.fromkeys(file for case in cases for file in case.files))


def _found(benchmark: Benchmark, files: Sequence[File]) -> dict[File, Path]:
    """A copy may differ in its capitals and its suffix, and may lack the source's subfolders."""
    tops = [top / sub for top in _folders(benchmark) for sub in ("", *benchmark.subfolders)]
    suffixes = {Path(file.path).suffix.lower() for file in _files_of(benchmark.cases)}
    listing, found = cache(_listing), {}
    for file in files:
        wanted = Path(file.path.lower())
        others = {".sol", *suffixes} - {wanted.suffix}
        parts = Path(file.path).parent.parts
        folders = (top.joinpath(*parts[skip:]) for top in tops for skip in range(len(parts) + 1))
        copies = (path for folder in folders for path in listing(folder).get(wanted.stem, ()))
        if copy := next((path for path in copies if path.suffix.lower() not in others), None):
            found[file] = copy
    return found


def _listing(folder: Path) -> dict[str, list[Path]]:
    """The files, by stem."""
    by_stem: dict[str, list[Path]] = {}
    for path in sorted(folder.iterdir()) if folder.is_dir() else ():
        if path.is_file():
            by_stem.setdefault(path.stem.lower(), []).append(path)
    return by_stem
