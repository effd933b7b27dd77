"""Cells that several tables have."""

from dvrp.report.data.results import Results
from dvrp.report.statistics.intervals import Interval
from dvrp.report.tables.table import Cell


def interval_cell(interval: Interval | None, layout: str = "{:z.2f}") -> Cell:
    return Cell(interval and f"{layout.format(interval.low)} to {layout.format(interval.high)}")


def setting_cells(results: Results, keys: list[str]) -> dict[str, Cell]:
    labels, titles = results.labels(keys), results.titles(keys)
    notes = {key: " (reference)" * (results.columns[key].role == "reference") for key in keys}
    return {key: Cell(labels[key] + note, shown=titles[key] + note) for key, note in notes.items()}
