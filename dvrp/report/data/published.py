"""The figures that a benchmark brings with it. None of them was measured here."""

import math
from dataclasses import dataclass
from functools import cache

import pandas as pd

from dvrp.report.manifest import Column, InstanceInfo, Manifest
from dvrp.suites.benchmark import Benchmark
from dvrp.suites.registry import BENCHMARKS, benchmark_of


@dataclass(frozen=True)
class Published:
    method: str
    cutoff: float | None
    budget: str
    figures: pd.DataFrame
    """`min`, `avg` and `is_misprint`, by our name for each instance."""
    runs: int
    """How many runs each average covers."""
    seconds: float = math.nan
    """For each of the score's steps."""
    role: str = ""

    @property
    def is_timed(self) -> bool:
        return not self.budget.endswith("evaluations")

    def is_twin_of(self, column: Column) -> bool:
        own = (
            column.role,
            column.method,
            column.settings["cutoff"],
            bool(column.settings["seconds"]),
        )
        return own == ("paper", self.method, self.cutoff, self.is_timed)


def benchmark_behind(manifest: Manifest) -> Benchmark | None:
    """The benchmark that a sweep's days belong to, or stand in for."""
    return BENCHMARKS.get(manifest.benchmark) or _owner(manifest.instances)


def published_columns(instances: list[InstanceInfo], table: int | None) -> list[Published]:
    """One table's columns, or all tables' without repeats. None for days of no benchmark."""
    if not (benchmark := _owner(instances)):
        return []
    figures = _figures(benchmark.name)
    figures = figures if table is None else figures[figures["table"] == table]
    columns = []
    for _, rows in figures.groupby(["method", "cutoff", "budget"], sort=False, dropna=False):
        first = rows.iloc[0]
        own = rows.drop_duplicates("instance").set_index("instance")
        own = own.reindex([info.benchmark for info in instances])
        own.index = pd.Index([info.name for info in instances])
        cutoff = float(first["cutoff"]) if pd.notna(first["cutoff"]) else None
        facts = benchmark.runs, float(own["seconds"].mean()), first["role"]
        columns.append(
            Published(first["method"], cutoff, _with_commas(first["budget"]), own, *facts)
        )
    return columns


def best_published(instances: list[InstanceInfo], cutoff: float | None) -> "pd.Series[float]":
    """The lowest published cost of each instance at a cut-off, misprints aside; else NaN."""
    best: dict[object, float] = {}
    if benchmark := _owner(instances):
        figures = _figures(benchmark.name)
        sound = figures[~figures["is_misprint"] & (figures["cutoff"] == cutoff)]
        best = dict(sound.groupby("instance")["min"].min().items())
    return pd.Series({info.name: best.get(info.benchmark) for info in instances}, dtype=float)


def _owner(instances: list[InstanceInfo]) -> Benchmark | None:
    return next(filter(None, (benchmark_of(info.benchmark) for info in instances)), None)


@cache
def _figures(name: str) -> pd.DataFrame:
    figures = pd.DataFrame(BENCHMARKS[name].figures())
    return figures.astype(dict.fromkeys(("min", "cutoff", "seconds"), float))


def _with_commas(text: str) -> str:
    return " ".join(f"{int(word):,}" if word.isdigit() else word for word in text.split())
