"""What a benchmark brings: its cases, its rules, its score and published figures."""

import csv
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from dvrp.formats.reading.digest import digest
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.reading.reader import read
from dvrp.problem import Instance


class File(NamedTuple):
    path: str
    """Relative to the benchmark's address and to its local folder."""
    sha256: str


class Case(NamedTuple):
    name: str
    """Figures are published under it. No two benchmarks share one."""
    file: str
    sha256: str
    """Those of its first `File`."""
    digest: str
    """The hash of its day's numbers. A day with no published figure needs none."""
    waves: int | None = None
    """The seed that draws its day, if the file is a static one."""
    more: tuple[File, ...] = ()
    """Any further files that it is read from."""

    @property
    def files(self) -> tuple[File, ...]:
        return File(self.file, self.sha256), *self.more


class Score(NamedTuple):
    """What a benchmark judges a run by. Columns are those of `runs.csv`."""

    meaning: str
    """It completes the sentence "Cost is", or the like with its name."""
    name: str = "cost"
    column: str = "cost"
    factor: float = 1.0
    """What the column is multiplied by."""
    perfect: float | None = None
    """The most that there is to get, if a higher score is better."""
    decimals: int = 0
    spoilt_by: str | None = "unserved"
    """The column that must be 0 for a run to count."""
    step: str = "an epoch"
    steps: str = "decisions"
    """What time is stated for, and the column that counts those."""

    @property
    def sign(self) -> int:
        """Times this, lower is better."""
        return 1 if self.perfect is None else -1

    def loss(self, run: Mapping[str, float]) -> float:
        """Lower is better: the score itself, or what it lacks of being perfect."""
        return (self.perfect or 0) + self.sign * self.factor * run[self.column]


class Reader(NamedTuple):
    """For a format that only one benchmark has, so that commands take its days by their paths."""

    recognises: Callable[[Path], bool]
    read: Callable[[Path, ReadOptions], Instance]


def _read_file(case: Case, paths: Sequence[Path]) -> Instance:
    return read(paths[0], waves=case.waves)


class Figure(NamedTuple):
    """A score that others published. None was measured here."""

    instance: str
    method: str
    avg: float
    min: float | None = None
    cutoff: float | None = None
    table: int | None = None
    budget: str = ""
    seconds: float | None = None
    """For each of the score's steps."""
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
    score: Score
    figures: Callable[[], tuple[Figure, ...]]
    stand_in: Callable[[Case], Instance] | None = None
    """A generated day to take a case's place while the data are absent."""
    read_case: Callable[[Case, Sequence[Path]], Instance] = _read_file
    """Given where each of the case's files is."""
    reader: Reader | None = None
    subfolders: tuple[str, ...] = ()
    """Other folders in which a copy may keep the files."""
    rules: Mapping[str, object] = field(default_factory=dict)
    """The overrides that its days are run with by default."""
    restrictions: Mapping[str, object] = field(default_factory=dict)
    """Further ones, which the published methods kept. They are the default only in a sweep."""
    training: tuple[Case, ...] = ()
    """The days to tune on, which are `suite=NAME-training`."""


def case_digest(day: Instance) -> str:
    """The day's digest without its forecast, which published figures do not depend on."""
    return digest(replace(day, forecast=None) if day.forecast else day)


def packaged_rows(name: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
