"""The paper's kind of table: instances down, settings across, with t-tests."""

from dataclasses import replace

import pandas as pd

from dvrp.report.data.caveats import caveats
from dvrp.report.data.gaps import BEST_KNOWN, best_known, percent_above
from dvrp.report.data.published import benchmark_behind
from dvrp.report.data.results import Results
from dvrp.report.data.series import INCOMPLETE, MISPRINT, UNSERVED, Series, arrange
from dvrp.report.data.standings import contested_cutoffs
from dvrp.report.data.wording import in_words
from dvrp.report.manifest import TableSpec
from dvrp.report.tables.cells import setting_cells
from dvrp.report.tables.marks import Marking
from dvrp.report.tables.table import Cell, Heading, Table


def cost_table(results: Results, spec: TableSpec) -> Table:
    """Where methods compete at several cut-offs, people get a part for each."""
    series = arrange(results, spec)
    published = sum(bool(one.published) for one in series)
    marking = Marking(bool(spec.published), published * spec.bonferroni)
    cells = {
        (one, show): _cells(results, one, show, marking)
        for one in series
        for show in spec.show
        if show == "avg" or one.figures[show].notna().any()
    }

    def grid(title: str, some: list[Series]) -> Table:
        own = {place: column for place, column in cells.items() if place[0] in some}
        names = map(Cell, [*results.instances, "Sum", "Mean gap, %"])
        rows = list(map(list, zip(names, *own.values(), strict=True)))
        headings = _headings(results, list(own), is_plain=len(spec.show) == 1)
        return Table(spec.name, title, headings, rows[:-2], rows[-2:])

    def at_cutoff_of(key: str) -> list[Series]:
        return [one for one in series if one.cutoff == results.columns[key].settings["cutoff"]]

    used = "".join(cell.mark for column in cells.values() for cell in column)
    return replace(
        grid(spec.title, series),
        caveats=caveats(results, spec.columns),
        notes=_notes(results, spec, series, marking.notes(used)),
        parts=[
            grid(title, at_cutoff_of(keys[0]))
            for title, keys in contested_cutoffs(results, spec.columns).items()
        ],
    )


def _cells(results: Results, one: Series, show: str, marking: Marking) -> list[Cell]:
    """One for each instance, then the sum and the mean gap."""
    cells = []
    for instance in results.instances:
        value = one.figure(instance, show)
        others = [rival.figure(instance, show) for rival in one.rivals if rival.sample(instance)]
        is_best = one.sample(instance) is not None and one.is_best(value, others)
        mark = one.flaws[instance] + marking.mark(one, instance) if show == "avg" else ""
        cells.append(Cell(value, bold=is_best, mark=mark))
    total, flaws = one.total(show), "".join(one.flaws.values())
    is_best = one.is_best(total, [rival.total(show) for rival in one.rivals])
    mark = "".join(flaw for flaw in (INCOMPLETE, UNSERVED, MISPRINT) if flaw in flaws)
    gap = percent_above(one.figures[show], best_known(results, one.cutoff)).mean(skipna=False)
    return [*cells, Cell(total, bold=is_best, mark=mark), Cell(gap if pd.notna(total) else None)]


def _headings(results: Results, columns: list[tuple[Series, str]], is_plain: bool) -> list[Heading]:
    names = setting_cells(results, list(dict.fromkeys(one.key for one, _ in columns if one.key)))
    is_mixed = len({one.cutoff for one, _ in columns}) > 1
    headings = [Heading("Instance", is_text=True)]
    for one, show in columns:
        if one.published and not one.key:
            cutoff = [f"cutoff={one.cutoff}"] * is_mixed
            group = Cell(", ".join([one.published.method, *cutoff, one.published.budget]))
        else:
            group = names[str(one.key)]
        name = ("paper" if one.published else "ours") + f" {show}" * (not is_plain)
        in_csv = f"{group.value}: {name}"
        headings.append(Heading(name, group.text, is_published=bool(one.published), in_csv=in_csv))
    return headings


def _notes(results: Results, spec: TableSpec, series: list[Series], marks: list[str]) -> list[str]:
    most_rivals = max(len(one.rivals) for one in series)
    is_split = most_rivals < sum(one.is_ranked for one in series)
    shared = ", ".join(map(in_words, results.shared_overrides(spec.columns)))
    cost, credit = "the cost", ""
    if benchmark := benchmark_behind(results.manifest):
        cost = benchmark.score.meaning
        credit = f"Paper: as published by {benchmark.source}, over {benchmark.runs} runs."
    notes = [
        (f"Ours: {cost}, measured here{f', with {shared}' * bool(shared)}.", True),
        (credit, any(one.published for one in series)),
        (spec.note, spec.note),
        (f"Bold: the best of ours{' at its cut-off' * is_split}.", most_rivals > 1),
        *((note, True) for note in marks),
        ("One run gives no t-test.", any(results.columns[key].seeds < 2 for key in spec.columns)),
        (
            "A reference knows the whole day. It is no proven bound, and is not ranked.",
            any(not (one.is_ranked or one.published) for one in series),
        ),
        (f"Mean gap: above the best known. {BEST_KNOWN}", True),
    ]
    return [note for note, applies in notes if applies]
