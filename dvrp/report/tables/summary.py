"""A row for each setting: its cost, time and stability over all instances."""

from dataclasses import replace

from dvrp.report.data.caveats import caveats
from dvrp.report.data.gaps import BEST_KNOWN, gap_table
from dvrp.report.data.results import Results
from dvrp.report.data.standings import contested_cutoffs, rivals
from dvrp.report.statistics.intervals import t_interval
from dvrp.report.tables.cells import interval_cell, setting_cells
from dvrp.report.tables.table import Cell, Heading, Table

_MEASURES = {
    "cpu_seconds": "CPU s",
    "vehicles": "Vehicles",
    "dod": "dod",
    "effective_dod": "Effective dod",
    "em_dod": "em.dod",
    "to_previous": "To previous",
    "to_final": "To final",
}
# Measures taken at decisions, which a reference such as hindsight does not make.
_OF_DECISIONS = ("em_dod", "to_previous", "to_final")


def summary_table(results: Results) -> Table:
    keys, gaps, costs = list(results.columns), gap_table(results), results.means("cost")
    means = {measure: results.means(measure).mean(skipna=False) for measure in _MEASURES}
    leaders = {some[0] for some in rivals(results).values() if len(some) > 1}

    def figures(key: str) -> list[Cell]:
        hidden = _OF_DECISIONS * (results.columns[key].role == "reference")
        return [
            Cell(results.columns[key].seeds, "{:.0f}"),
            Cell(costs[key].sum(skipna=False), "{:.0f}"),
            Cell(gaps[key].mean(skipna=False), bold=key in leaders),
            interval_cell(t_interval(gaps[key])),
            *(
                Cell(None if name in hidden else own[key], "{:.3f}" if "to_" in name else "{:.2f}")
                for name, own in means.items()
            ),
        ]

    def grid(title: str, some: list[str]) -> Table:
        names = ["Seeds", "Sum", "Mean gap, %", "95% interval", *_MEASURES.values()]
        rows = [[name, *figures(key)] for key, name in setting_cells(results, some).items()]
        return Table(
            "summary", title, [Heading("Setting", is_text=True), *map(Heading, names)], rows
        )

    return replace(
        grid("All settings: cost, time and stability", keys),
        caveats=caveats(results, keys),
        notes=[
            "Measured here. Bold: the lowest mean gap at its cut-off. "
            "The interval is Student's, over instances.",
            BEST_KNOWN,
            "To previous, to final: eq. 18's distance to those plans, "
            "averaged over the decisions with pending requests.",
        ],
        parts=[
            grid(title, list(gaps[some].mean(skipna=False).sort_values(kind="stable").index))
            for title, some in contested_cutoffs(results, keys).items()
        ],
    )
