"""The columns of a table of costs: ours and the published ones, and who competes with whom."""

from dataclasses import dataclass, field

import pandas as pd

from dvrp.report.data.published import Published, published_columns
from dvrp.report.data.results import Results
from dvrp.report.manifest import TableSpec
from dvrp.report.statistics.significance import Sample

INCOMPLETE, UNSERVED, MISPRINT = "?", "!", "†"
_TIE = 5e-7


@dataclass(eq=False)
class Series:
    """One source of costs, with a row for each instance."""

    key: str | None
    """Our setting of this method, if we ran one."""
    cutoff: float | None
    figures: pd.DataFrame
    flaws: dict[str, str]
    published: Published | None = None
    is_ranked: bool = False
    rivals: "list[Series]" = field(default_factory=list)
    """The ranked series that it is compared with, itself included."""

    def is_best(self, value: float, others: list[float]) -> bool:
        competes = self.is_ranked and len(self.rivals) > 1 and pd.notna(value)
        return competes and not any(other < value - _TIE for other in others)

    def figure(self, instance: str, name: str) -> float:
        return float(self.figures.at[instance, name])  # type: ignore[arg-type]

    def total(self, name: str) -> float:
        is_whole = UNSERVED not in "".join(self.flaws.values())
        return float(self.figures[name].sum(skipna=False)) if is_whole else float("nan")

    def sample(self, instance: str) -> Sample | None:
        average = self.figure(instance, "avg")
        if pd.isna(average) or {UNSERVED, MISPRINT} & set(self.flaws[instance]):
            return None
        if self.published:
            return Sample(average, 0.0, None)
        return Sample(average, self.figure(instance, "std"), int(self.figure(instance, "count")))


def arrange(results: Results, spec: TableSpec) -> list[Series]:
    """The table's other published methods, then each of ours followed by its published figures."""
    candidates = published_columns(results.manifest.instances, spec.published)
    series = []
    for key in spec.columns:
        series.append(measured(results, key))
        series += [_published(c, key) for c in candidates if c.is_twin_of(results.columns[key])]
    kinds = {bool(results.columns[key].settings["seconds"]) for key in spec.columns}
    cutoffs, twinned = {one.cutoff for one in series}, {id(one.published) for one in series}
    others = [
        _published(c, None)
        for c in candidates
        if spec.published and id(c) not in twinned and c.is_timed in kinds and c.cutoff in cutoffs
    ]
    _set_rivals(others + series)
    return others + series


def measured(results: Results, key: str) -> Series:
    column, runs = results.columns[key], results.runs[results.runs["setting"] == key]
    costs = runs["cost"].where(runs["status"] == "ok").groupby(runs["instance"])
    figures = costs.agg(["min", "mean", "std", "count"]).rename(columns={"mean": "avg"})
    flaws = dict.fromkeys(results.instances, "")
    for statuses, mark in ((["missing", "failed"], INCOMPLETE), (["unserved"], UNSERVED)):
        for instance in runs.loc[runs["status"].isin(statuses), "instance"].unique():
            flaws[instance] += mark
    figures, is_ranked = figures.reindex(results.instances), column.role != "reference"
    return Series(key, column.settings["cutoff"], figures, flaws, is_ranked=is_ranked)


def _published(column: Published, key: str | None) -> Series:
    flags = column.figures["is_misprint"].items()
    flaws = {str(name): MISPRINT * (flag is True) for name, flag in flags}
    return Series(key, column.cutoff, column.figures, flaws, column)


def _set_rivals(series: list[Series]) -> None:
    """Methods compete at the same cut-off, or across them if each has just one, as in Table 8."""
    ranked = [one for one in series if one.is_ranked]
    ours = [one.cutoff for one in series if not one.published]
    is_one_each = len(set(ours)) == len(ours)
    for one in series:
        if one.published and one.key:
            one.rivals = [own for own in ranked if own.key == one.key]
        else:
            is_mixed = is_one_each and one.is_ranked
            one.rivals = [rival for rival in ranked if is_mixed or rival.cutoff == one.cutoff]
