"""What a change of setting does: factor by factor, and against the first setting."""

from dvrp.report.data.caveats import caveats
from dvrp.report.data.factors import Source
from dvrp.report.data.measuring import change
from dvrp.report.data.results import Results
from dvrp.report.tables.cells import interval_cell, setting_cells
from dvrp.report.tables.table import Cell, Heading, Table

_CHANGES = {
    "cost": "Cost, %",
    "to_final": "Distance to the final plan, %",
    "cpu_seconds": "CPU time, %",
    "evaluations": "Evaluations, %",
}


def shares_table(results: Results, sources: list[Source]) -> Table | None:
    if not sources:
        return None
    rows = [
        [Cell(one.name), Cell(one.share), Cell(one.reach), Cell(", ".join(one.levels))]
        for one in sources
    ]
    headings = [Heading("Source", is_text=True), Heading("Share, %"), Heading("Range of cost, %")]
    headings.append(Heading("Values, cheapest first", is_text=True))
    notes = [
        "Shares of the sum of squares of the runs' costs, each in percent of its instance's mean. "
        "They describe these runs, and are no test. With one seed, chance passes for effects that "
        "differ by instance.",
        "Range: from the mean of a factor's cheapest value to that of its dearest.",
    ]
    title, small = "What explains the variation in cost", caveats(results, list(results.columns))
    return Table("factor_shares", title, headings, rows, [], small, notes)


def changes_table(results: Results) -> Table | None:
    """For a sweep of one table at one cut-off, such as an ablation."""
    keys = [key for key, column in results.columns.items() if column.role != "reference"]
    cutoffs = {results.columns[key].settings["cutoff"] for key in keys}
    if len(results.manifest.tables) > 1 or len(cutoffs) != 1 or len(keys) < 2:
        return None
    (first, *others), names = keys, setting_cells(results, keys)
    rows = []
    for key in others:
        rows.append([names[key]])
        for measure in _CHANGES:
            measured = change(results, measure, [key], [first])
            rows[-1] += [Cell(measured.estimate, "{:+z.2f}"), interval_cell(measured.over_seeds)]
    headings = [Heading("Setting", is_text=True)]
    headings += [Heading(name, group) for group in _CHANGES.values() for name in ("change", "95%")]
    notes = [
        "Each 95% interval is Student's, over seeds, and speaks of these instances and of that "
        "setting alone. In a change of cost each instance counts alike.",
        "CPU time depends on what else the machine was doing. Evaluations do not, but each family "
        "of solvers counts its own kind.",
    ]
    title = f"Changes from {names[first].text}"
    return Table("against_first", title, headings, rows, [], caveats(results, keys), notes)
