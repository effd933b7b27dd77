"""Our settings and the published methods side by side, case by case, as in a competition."""

import math
from dataclasses import dataclass

import pandas as pd

from dvrp.report.data.published import published_columns
from dvrp.report.data.results import Results
from dvrp.report.data.series import UNSERVED, measured
from dvrp.report.statistics.intervals import Interval, t_interval

CHEAPER, DEARER, UNDECIDED = "cheaper", "dearer", "undecided"


@dataclass(frozen=True, eq=False)
class Entry:
    title: str
    costs: "pd.Series[float]"
    """By case; NaN where it has none that counts."""
    seconds: float
    """Seconds per epoch: our CPU time, or the time that a published method was allowed."""
    role: str = ""
    """`winner`, or `reference` if it saw orders before their time."""
    key: str | None = None
    """Its setting, if it was measured here."""
    flaw: str = ""

    @property
    def mean(self) -> float:
        return float(self.costs.mean(skipna=False))

    def difference(self, base: "Entry") -> Interval | None:
        return t_interval(self.costs - base.costs)

    def verdict(self, base: "Entry") -> str:
        interval = self.difference(base)
        if interval and interval.high < 0:
            return CHEAPER
        return DEARER if interval and interval.low > 0 else UNDECIDED


def entries_of(results: Results, keys: list[str]) -> list[Entry]:
    """Cheapest first, and last those with no mean."""
    entries = [_ours(results, key, title) for key, title in results.titles(keys).items()]
    published = published_columns(results.manifest.instances, None)
    methods = [one.method for one in published]
    for one in published:
        title = one.method + f", {one.seconds:g} s" * (methods.count(one.method) > 1)
        if one.figures["avg"].notna().all():
            entries.append(Entry(title, one.figures["avg"], one.seconds, one.role))
    return sorted(entries, key=lambda entry: math.inf if entry.flaw else entry.mean)


def our_best(entries: list[Entry]) -> Entry | None:
    return next((one for one in entries if one.key and not (one.role or one.flaw)), None)


def base_of(entries: list[Entry]) -> Entry | None:
    """The entry to compare with: the winner, or our best if the winner has no result here."""
    return next((one for one in entries if one.role == "winner"), our_best(entries))


def _ours(results: Results, key: str, title: str) -> Entry:
    column, runs = results.columns[key], results.valid[results.valid["setting"] == key]
    costs, flaw = results.means("cost")[key], ""
    if costs.isna().any():
        is_short = UNSERVED in "".join(measured(results, key).flaws.values())
        flaw = "left requests unserved" if is_short else "runs are missing"
    is_early = column.role == "reference" or column.settings["cutoff"] not in (None, 1)
    decisions = runs["decisions"].sum() if "decisions" in runs else 0
    seconds = runs["cpu_seconds"].sum() / decisions if decisions else math.nan
    return Entry(title, costs, float(seconds), "reference" * is_early, key, flaw)
