"""What a benchmark brings: its cases, the rules that make them days, and published figures."""

import csv
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from dvrp.formats.reading.digest import digest
from dvrp.problem import Instance


class Case(NamedTuple):
    name: str
    """Figures are published under it. No two benchmarks share one."""
    file: str
    """Its path, relative to the benchmark's address and to its local folder."""
    sha256: str
    digest: str
    """The hash of its day's numbers."""
    waves: int | None = None
    """The seed that draws its day, if the file is a static one."""


class Figure(NamedTuple):
    """A cost that others published. None was measured here."""

    instance: str
    method: str
    avg: float
    min: float | None = None
    cutoff: float | None = None
    table: int | None = None
    budget: str = ""
    seconds: float | None = None
    """For each decision."""
    is_misprint: bool = False
    role: str = ""
    """`winner`, or `reference` for a method that knew the whole day."""


@dataclass(frozen=True)
class Benchmark:
    name: str
    """Its name in `suite=NAME`, which also names its folder."""
    title: str
    url: str
    licence: str
    """What users are told when they fetch the data."""
    cases: tuple[Case, ...]
    source: str
    """Who published the figures."""
    runs: int
    """How many runs each published average covers."""
    cost: str
    figures: Callable[[], tuple[Figure, ...]]
    stand_in: Callable[[Case], Instance] | None = None
    """A generated day to take a case's place while the data are absent."""


def case_digest(day: Instance) -> str:
    """The day's digest without its forecast, which published figures do not depend on."""
    return digest(replace(day, forecast=None) if day.forecast else day)


def packaged_rows(name: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
