"""Settings compared: Friedman's test, pairwise Wilcoxon tests, and their commitment times."""

from dvrp.report.data.caveats import caveats
from dvrp.report.data.pairs import compare_pairs
from dvrp.report.data.results import Results
from dvrp.report.data.standings import rivals
from dvrp.report.statistics.significance import ALPHA, friedman
from dvrp.report.tables.cells import setting_cells
from dvrp.report.tables.table import Cell, Heading, Table


def pairs_table(results: Results) -> Table | None:
    costs, labels = results.means("cost"), setting_cells(results, list(results.columns))
    rows, notes = [], []
    for cutoff, keys in rivals(results).items():
        where = "" if cutoff is None else f" at cut-off {cutoff:g}"
        if (p := friedman(costs[keys])) is not None:
            notes.append(f"Friedman's test over the {len(keys)} settings{where}: p = {p:.2g}.")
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
