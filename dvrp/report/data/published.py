"""The figures that Okulewicz and Mańdziuk published. None of them was measured here."""

from dataclasses import dataclass
from functools import cache

import pandas as pd

from dvrp.report.manifest import Column, InstanceInfo
from dvrp.suites.kilby import KILBY


@dataclass(frozen=True)
class Published:
    method: str
    cutoff: float
    budget: str
    figures: pd.DataFrame
    """`min`, `avg` and `is_misprint`, by our name for each instance."""
    runs: int = 30
    credit: str = "as published by Okulewicz and Mańdziuk, over 30 runs"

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


@cache
def _figures() -> pd.DataFrame:
    return pd.DataFrame(KILBY.figures())


def published_columns(instances: list[InstanceInfo], table: int | None) -> list[Published]:
    """One table's columns, or all tables' without repeats. None unless an instance is Kilby's."""
    if not any(info.benchmark for info in instances):
        return []
    figures = _figures() if table is None else _figures()[_figures()["table"] == table]
    columns = []
    for (method, cutoff, budget), rows in figures.groupby(
        ["method", "cutoff", "budget"], sort=False
    ):
        own = rows.drop_duplicates("instance").set_index("instance")
        own = own.reindex([info.benchmark for info in instances])
        own.index = pd.Index([info.name for info in instances])
        columns.append(Published(str(method), float(str(cutoff)), _with_commas(str(budget)), own))
    return columns


def best_published(instances: list[InstanceInfo], cutoff: float | None) -> "pd.Series[float]":
    """The lowest published cost of each instance at a cut-off, misprints aside; else NaN."""
    sound = _figures()[~_figures()["is_misprint"] & (_figures()["cutoff"] == cutoff)]
    best = sound.groupby("instance")["min"].min()
    return pd.Series({info.name: best.get(info.benchmark) for info in instances}, dtype=float)


def _with_commas(text: str) -> str:
    return " ".join(f"{int(word):,}" if word.isdigit() else word for word in text.split())
