"""Our settings and the published methods side by side, case by case, as in a competition."""

import math
from dataclasses import dataclass, replace

import pandas as pd

from dvrp.report.data.published import published_columns
from dvrp.report.data.results import Results
from dvrp.report.data.series import UNSERVED, measured
from dvrp.report.manifest import CONDITIONS, Column
from dvrp.report.statistics.intervals import Interval, t_interval
from dvrp.suites.benchmark import Benchmark


@dataclass(frozen=True, eq=False)
class Entry:
    title: str
    scores: "pd.Series[float]"
    """By case; NaN where it has none that counts."""
    sign: int
    """Times this, a lower score is better."""
    seconds: float
    """For each of the score's steps: our CPU time, or the time published."""
    role: str = ""
    """`winner`; `reference` if it saw orders before their time; or how else its rules differ."""
    key: str | None = None
    """Its setting, if it was measured here."""
    flaw: str = ""
    unserved: float = math.nan
    """The share of orders that it left."""

    @property
    def mean(self) -> float:
        return float(self.scores.mean(skipna=False))

    def difference(self, base: "Entry") -> Interval | None:
        return t_interval(self.scores - base.scores)

    def cases_won(self, base: "Entry") -> int:
        return int((self.sign * (self.scores - base.scores) < 0).sum())

    def verdict(self, base: "Entry") -> int:
        """1 if all of the interval says that it is better, -1 if worse, and otherwise 0."""
        interval = self.difference(base)
        if not interval or interval.low <= 0 <= interval.high:
            return 0
        return 1 if self.sign * interval.estimate < 0 else -1


def entries_of(results: Results, benchmark: Benchmark, keys: list[str]) -> list[Entry]:
    """Best first, and last those with no mean."""
    entries = [_ours(results, benchmark, key, title) for key, title in results.titles(keys).items()]
    published, sign = published_columns(results.manifest.instances, None), benchmark.score.sign
    methods = [one.method for one in published]
    for one in published:
        title = one.method + f", {one.seconds:g} s" * (methods.count(one.method) > 1)
        if one.figures["avg"].notna().all():
            entries.append(Entry(title, one.figures["avg"], sign, one.seconds, one.role))
    return sorted(entries, key=lambda entry: math.inf if entry.flaw else sign * entry.mean)


def published_part(results: Results, benchmark: Benchmark) -> Results:
    """Of a sweep on which the winner has figures for only some cases, those cases."""
    covered = {figure.instance for figure in benchmark.figures() if figure.role == "winner"}
    infos = [info for info in results.manifest.instances if info.benchmark in covered]
    if len(infos) in (0, len(results.instances)):
        return results
    runs = results.runs[results.runs["benchmark"].isin(covered)]
    return Results(replace(results.manifest, instances=infos), runs, None)


def our_best(entries: list[Entry]) -> Entry | None:
    return next((one for one in entries if one.key and not (one.role or one.flaw)), None)


def base_of(entries: list[Entry]) -> Entry | None:
    """The entry to compare with: the winner, or our best if the winner has no result here."""
    return next((one for one in entries if one.role == "winner"), our_best(entries))


def _ours(results: Results, benchmark: Benchmark, key: str, title: str) -> Entry:
    score, runs = benchmark.score, results.valid[results.valid["setting"] == key]
    scores, flaw = score.factor * results.means(score.column)[key], ""
    if scores.isna().any():
        is_short = UNSERVED in "".join(measured(results, key).flaws.values())
        flaw = "left requests unserved" if is_short else "runs are missing"
    steps = runs[score.steps].sum() if score.steps in runs else 0
    seconds = runs["cpu_seconds"].sum() / steps if steps else math.nan
    role, left = (
        _role(results.columns[key], benchmark),
        (runs["unserved"] / runs["requests"]).mean(),
    )
    return Entry(title, scores, score.sign, float(seconds), role, key, flaw, float(left))


def _role(column: Column, benchmark: Benchmark) -> str:
    if column.role == "reference" or column.settings["cutoff"] not in (None, 1):
        return "reference"
    for rules, role in (
        (benchmark.rules, "other rules"),
        (benchmark.restrictions, "easier problem"),
    ):
        if any(column.overrides.get(k) != str(v) for k, v in rules.items() if k in CONDITIONS):
            return role
    return ""
