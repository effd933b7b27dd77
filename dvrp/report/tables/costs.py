"""The paper's kind of table: instances down, settings across, with t-tests."""

from dataclasses import dataclass, field

import pandas as pd

from dvrp.report.data.caveats import caveats
from dvrp.report.data.gaps import BEST_KNOWN, best_known, percent_above
from dvrp.report.data.published import Published, published_columns
from dvrp.report.data.results import Results
from dvrp.report.manifest import TableSpec
from dvrp.report.statistics.significance import ALPHA, Sample, p_greater
from dvrp.report.tables.table import Cell, Heading, Table

AS_GOOD, LOWER, HIGHER, INCOMPLETE, UNSERVED, MISPRINT = "*", "↓", "↑", "?", "!", "†"
_TIE = 5e-7


@dataclass(eq=False)
class _Series:
    """One source of costs: a setting of ours or a published column, a row for each instance."""

    label: str
    cutoff: float | None
    figures: pd.DataFrame
    marks: dict[str, str]
    is_published: bool = False
    is_ranked: bool = False
    twin: "_Series | None" = None
    """For a published column, our run of the same method."""
    rivals: "list[_Series]" = field(default_factory=list)
    """The ranked series that it is compared with, itself included."""

    def is_best(self, value: float, others: list[float]) -> bool:
        competes = self.is_ranked and len(self.rivals) > 1 and pd.notna(value)
        return competes and not any(other < value - _TIE for other in others)

    def figure(self, instance: str, name: str) -> float:
        return float(self.figures[name].loc[instance])

    def sample(self, instance: str) -> Sample | None:
        row = self.figures.loc[instance].to_dict()
        if pd.isna(row["avg"]) or {UNSERVED, MISPRINT} & set(self.marks[instance]):
            return None
        if self.is_published:
            return Sample(row["avg"], 0.0, None)
        return Sample(row["avg"], row["std"], int(row["count"]))


def cost_table(results: Results, spec: TableSpec) -> Table:
    series = _arrange(results, spec)
    _set_rivals(series)
    published = [one for one in series if one.is_published]
    alpha = ALPHA / len(published) if spec.bonferroni and published else ALPHA

    rows = []
    for instance in results.instances:
        _mark_tests(instance, series, alpha)
        row = [Cell(instance)]
        for one in series:
            others = [rival for rival in one.rivals if rival.sample(instance)]
            for show in _shown(one, spec):
                value = one.figure(instance, show)
                is_best = one.sample(instance) is not None and one.is_best(
                    value, [rival.figure(instance, show) for rival in others]
                )
                row.append(Cell(value, bold=is_best, mark=one.marks[instance] * (show == "avg")))
        rows.append(row)

    headings = [Heading("Instance", is_text=True)]
    for one in series:
        source = "paper" if one.is_published else "ours"
        names = [f"{source} {show}" if len(spec.show) > 1 else source for show in _shown(one, spec)]
        headings += [Heading(name, one.label, is_published=one.is_published) for name in names]
    return Table(
        name=spec.name,
        title=spec.title,
        headings=headings,
        rows=rows,
        footer=_footer(results, spec, series),
        caveats=caveats(results, spec.columns),
        notes=_notes(results, spec, series, alpha),
    )


def _shown(series: _Series, spec: TableSpec) -> list[str]:
    return [show for show in spec.show if show == "avg" or series.figures[show].notna().any()]


def _arrange(results: Results, spec: TableSpec) -> list[_Series]:
    """Ours, each followed by its published twin; before them, the table's other methods."""
    candidates = published_columns(results.manifest.instances, spec.published)
    series, twinned = [], []
    for key, label in results.labels(spec.columns).items():
        own = _measured(results, key, label)
        series.append(own)
        for candidate in candidates:
            if candidate.is_twin_of(results.columns[key]):
                series.append(_published(candidate, label, own))
                twinned.append(id(candidate))
    kinds = {bool(results.columns[key].settings["seconds"]) for key in spec.columns}
    cutoffs = {one.cutoff for one in series}
    others = [
        _published(c, c.method if len(cutoffs) == 1 else f"{c.method}, cutoff={c.cutoff}", None)
        for c in candidates
        if spec.published and id(c) not in twinned and c.is_timed in kinds and c.cutoff in cutoffs
    ]
    return others + series


def _measured(results: Results, key: str, label: str) -> _Series:
    column, runs = results.columns[key], results.runs[results.runs["setting"] == key]
    costs = runs["cost"].where(runs["status"] == "ok").groupby(runs["instance"])
    figures = costs.agg(["min", "mean", "std", "count"]).rename(columns={"mean": "avg"})
    marks = dict.fromkeys(results.instances, "")
    for statuses, mark in ((["missing", "failed"], INCOMPLETE), (["unserved"], UNSERVED)):
        for instance in runs.loc[runs["status"].isin(statuses), "instance"].unique():
            marks[instance] += mark
    is_ranked = column.role != "reference"
    label = label if is_ranked else f"{label} (reference)"
    figures = figures.reindex(results.instances)
    return _Series(label, column.settings["cutoff"], figures, marks, is_ranked=is_ranked)


def _published(column: Published, label: str, twin: _Series | None) -> _Series:
    marks = {
        str(name): MISPRINT * (flag is True) for name, flag in column.figures["is_misprint"].items()
    }
    label = label if twin else f"{label}, {column.budget}"
    return _Series(label, column.cutoff, column.figures, marks, is_published=True, twin=twin)


def _set_rivals(series: list[_Series]) -> None:
    """Methods compete at the same cut-off. Only a table of one a cut-off, as Table 8, mixes."""
    ranked = [one for one in series if one.is_ranked]
    is_one_each = len({one.cutoff for one in ranked}) == len(ranked)
    for one in series:
        is_mixed = is_one_each and one.is_ranked
        one.rivals = [rival for rival in ranked if is_mixed or rival.cutoff == one.cutoff]


def _mark_tests(instance: str, series: list[_Series], alpha: float) -> None:
    for one in series:
        own = one.sample(instance)
        rivals = [one.twin] if one.twin else one.rivals
        samples = [sample for rival in rivals if (sample := rival.sample(instance))]
        if not own or not samples:
            continue
        best = min(samples, key=lambda sample: sample.mean)
        above, below = p_greater(own, best), p_greater(best, own)
        if above is None or below is None:
            continue
        if one.is_published:
            one.marks[instance] += HIGHER if above < alpha else LOWER if below < alpha else ""
        elif one.is_ranked and len(samples) > 1 and above >= ALPHA:
            one.marks[instance] += AS_GOOD


def _footer(results: Results, spec: TableSpec, series: list[_Series]) -> list[list[Cell]]:
    def total(one: _Series, show: str) -> float:
        is_whole = UNSERVED not in "".join(one.marks.values())
        return float(one.figures[show].sum(skipna=False)) if is_whole else float("nan")

    sums, gaps = [Cell("Sum")], [Cell("Mean gap, %")]
    for one in series:
        mark = "".join(
            m for m in (INCOMPLETE, UNSERVED, MISPRINT) if m in "".join(one.marks.values())
        )
        base = best_known(results, one.cutoff)
        for show in _shown(one, spec):
            value = total(one, show)
            is_best = one.is_best(value, [total(rival, show) for rival in one.rivals])
            sums.append(Cell(value, bold=is_best, mark=mark))
            gap = percent_above(one.figures[show], base).mean(skipna=False)
            gaps.append(Cell(gap if pd.notna(value) else None))
    return [sums, gaps]


def _notes(results: Results, spec: TableSpec, series: list[_Series], alpha: float) -> list[str]:
    used = "".join(mark for one in series for mark in one.marks.values())
    most_rivals = max(len(one.rivals) for one in series)
    is_split = most_rivals < sum(one.is_ranked for one in series)
    has_published = any(one.is_published for one in series)
    correction = f"{ALPHA}/{round(ALPHA / alpha)} (Bonferroni)" if alpha < ALPHA else ALPHA
    shared = ", ".join(results.shared_overrides(spec.columns))
    notes = [
        ("Ours: distance driven, measured here" + (f", with {shared}." if shared else "."), True),
        ("Paper: as published by Okulewicz and Mańdziuk, over 30 runs.", has_published),
        (spec.note, spec.note),
        (f"Bold: the best of ours{' at its cut-off' * is_split}.", most_rivals > 1),
        (
            f"{AS_GOOD} Not significantly worse than it (one-sided Welch t-test, α = {ALPHA}).",
            AS_GOOD in used,
        ),
        (
            f"{HIGHER} {LOWER} Significantly above, below our run of that method, or else our best "
            f"(one-sided one-sample t-test, α = {correction}).",
            HIGHER in used or LOWER in used,
        ),
        ("One run gives no t-test.", any(results.columns[key].seeds < 2 for key in spec.columns)),
        (f"{INCOMPLETE} Some runs failed or are missing.", INCOMPLETE in used),
        (
            f"{UNSERVED} Some runs left requests unserved: the cell is not ranked or summed.",
            UNSERVED in used,
        ),
        (
            f"{MISPRINT} As published, but a misprint: an average below its minimum, "
            "or a round 20000.",
            MISPRINT in used,
        ),
        (
            "A reference knows the whole day. It is no proven bound, and is not ranked.",
            any(not (one.is_ranked or one.is_published) for one in series),
        ),
        (f"Mean gap: above the best known. {BEST_KNOWN}", True),
    ]
    return [note for note, applies in notes if applies]
