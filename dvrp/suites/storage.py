"""Where a benchmark's files are kept, and how they get there."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import platformdirs

from dvrp.formats.reading.reader import read
from dvrp.problem import InputError, Instance
from dvrp.suites.benchmark import Benchmark, Case, case_digest

_NAMED = 5  # how many of the missing files a message names


def is_present(benchmark: Benchmark) -> bool:
    """Whether there is any trace of its files."""
    return bool(_files(benchmark))


def load(benchmark: Benchmark, cases: Sequence[Case]) -> list[Instance]:
    found = _files(benchmark)
    if missing := [case.file for case in cases if case not in found]:
        more = f" and {len(missing) - _NAMED} more" if len(missing) > _NAMED else ""
        raise InputError(
            f"{benchmark.title} lack {', '.join(missing[:_NAMED])}{more}. {how_to_get(benchmark)}"
        )
    days = []
    for case in cases:
        days.append(replace(read(found[case], waves=case.waves), name=case.name))
        if case_digest(days[-1]) != case.digest:
            raise InputError(
                f"{found[case]}: its numbers are not those of {case.name} in {benchmark.title}"
            )
    return days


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
    for case in benchmark.cases:
        address, target = f"{(url or benchmark.url).rstrip('/')}/{case.file}", folder / case.file
        try:
            pooch.retrieve(address, f"sha256:{case.sha256}", fname=target.name, path=target.parent)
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


def _files(benchmark: Benchmark) -> dict[Case, Path]:
    """A copy may differ in its capitals and its suffix, and may lack the source's subfolders."""
    below = dict.fromkeys([*(Path(case.file).parent for case in benchmark.cases), Path()])
    by_stem: dict[str, Path] = {}
    for folder in (top / sub for top in _folders(benchmark) for sub in below):
        for path in sorted(folder.iterdir()) if folder.is_dir() else ():
            if path.suffix.lower() != ".sol":
                by_stem.setdefault(path.stem.lower(), path)
    stems = {case: Path(case.file).stem.lower() for case in benchmark.cases}
    return {case: by_stem[stem] for case, stem in stems.items() if stem in by_stem}
