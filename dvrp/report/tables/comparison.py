"""Settings compared across instances: mean gaps, Friedman's test and pairwise Wilcoxon tests."""

from dvrp.report.data.caveats import caveats
from dvrp.report.data.gaps import BEST_KNOWN, gap_table
from dvrp.report.data.pairs import compare_pairs
from dvrp.report.data.results import Results
from dvrp.report.data.standings import rivals
from dvrp.report.statistics.intervals import t_interval
from dvrp.report.statistics.significance import ALPHA, friedman
from dvrp.report.tables.cells import interval_cell, setting_cells
from dvrp.report.tables.table import Cell, Heading, Table


def summary_table(results: Results) -> Table:
    gaps, costs = gap_table(results), results.means("cost")
    labels = setting_cells(results, list(results.columns))
    measures = {"cpu_seconds": "CPU s", "vehicles": "Vehicles", "dod": "dod"}
    measures |= {"effective_dod": "Effective dod", "em_dod": "em.dod"}
    measures |= {"to_previous": "To previous", "to_final": "To final"}
    means = {measure: results.means(measure).mean(skipna=False) for measure in measures}
    references = [key for key in labels if results.columns[key].role == "reference"]
    for measure in ("em_dod", "to_previous", "to_final"):  # a reference makes no decisions
        means[measure] = means[measure].mask(means[measure].index.isin(references))
    leaders = {keys[0] for keys in rivals(results).values() if len(keys) > 1}
    rows = []
    for key, label in labels.items():
        rows.append(
            [
                label,
                Cell(results.columns[key].seeds, "{:.0f}"),
                Cell(costs[key].sum(skipna=False), "{:.0f}"),
                Cell(gaps[key].mean(skipna=False), bold=key in leaders),
                interval_cell(t_interval(gaps[key])),
                *(
                    Cell(means[m][key], "{:.3f}" if m.startswith("to_") else "{:.2f}")
                    for m in measures
                ),
            ]
        )
    names = ["Seeds", "Sum", "Mean gap, %", "95% interval", *measures.values()]
    return Table(
        "summary",
        "All settings: cost, time and stability",
        [Heading("Setting", is_text=True), *map(Heading, names)],
        rows,
        caveats=caveats(results, list(labels)),
        notes=[
            "Measured here. Bold: the lowest mean gap at its cut-off. "
            "The interval is Student's, over instances.",
            BEST_KNOWN,
            "To previous, to final: eq. 18's distance to those plans, "
            "averaged over the decisions with pending requests.",
        ],
    )


def pairs_table(results: Results) -> Table | None:
    costs, labels = results.means("cost"), setting_cells(results, list(results.columns))
    rows, notes = [], []
    for cutoff, keys in rivals(results).items():
        if (p := friedman(costs[keys])) is not None:
            notes.append(
                f"Friedman's test over the {len(keys)} settings at cut-off {cutoff}: p = {p:.2g}."
            )
        for pair in compare_pairs(results, keys):
            tests = Cell(pair.p, "{:.2g}"), Cell(pair.corrected, "{:.2g}", pair.corrected < ALPHA)
            rows.append([labels[pair.one], labels[pair.other], Cell(pair.excess), *tests])
    if not rows:
        return None
    headings = [Heading("Setting", is_text=True), Heading("Against", is_text=True)]
    headings += map(Heading, ["Which costs more by, %", "p", "p after Holm"])
    notes.append(
        "Two-sided Wilcoxon signed-rank tests on the instances' relative differences, corrected "
        f"within each cut-off. Bold: below {ALPHA}."
    )
    return Table(
        "pairs", "Pairs of settings", headings, rows, [], caveats(results, list(labels)), notes
    )


def commitment_table(results: Results) -> Table | None:
    """The paper's Table 7, from the settings that were run."""
    columns = [
        c for c in results.columns.values() if c.role == "paper" and not c.settings["seconds"]
    ]
    times = {(c.settings["cutoff"], c.method, c.settings["commitment"]) for c in columns}
    if len({cutoff for cutoff, *_ in times}) < 2:
        return None
    rows = [
        [Cell(method), Cell(cutoff, "{:g}"), Cell(time)] for cutoff, method, time in sorted(times)
    ]
    headings = [Heading("Method", is_text=True), Heading("Cut-off"), Heading("Advanced commitment")]
    notes = ["The settings of our runs, as shares of the working day."]
    return Table("table7", "Table 7: commitment times", headings, rows, notes=notes)
