"""Which settings compete with each other, and which of them leads."""

import pandas as pd

from dvrp.report.data.gaps import gap_table, percent_above
from dvrp.report.data.results import Results


def rivals(results: Results) -> dict[float | None, list[str]]:
    """At each cut-off, the solvers that have a result on every instance, lowest mean gap first."""
    gaps = gap_table(results).mean(skipna=False).dropna().sort_values(kind="stable")
    found: dict[float | None, list[str]] = {
        c.settings["cutoff"]: [] for c in results.columns.values()
    }
    for key in gaps.index:
        if results.columns[key].role != "reference":
            found[results.columns[key].settings["cutoff"]].append(key)
    return {cutoff: keys for cutoff, keys in found.items() if keys}


def contested_cutoffs(results: Results, keys: list[str]) -> dict[str, list[str]]:
    """The settings grouped by cut-off. Empty if all share one cut-off, or no two do."""
    groups: dict[str, list[str]] = {}
    for key in keys:
        cutoff = results.columns[key].settings["cutoff"]
        title = "Each instance's own cut-off" if cutoff is None else f"Cut-off {cutoff:g}"
        groups.setdefault(title, []).append(key)
    return groups if 1 < len(groups) < len(keys) else {}


def references(results: Results, cutoff: float | None) -> list[str]:
    """The references, such as hindsight, that have a result on every instance at this cut-off."""
    whole = results.means("cost").notna().all()
    return [
        key
        for key, column in results.columns.items()
        if (column.role, column.settings["cutoff"]) == ("reference", cutoff) and whole[key]
    ]


def excess(results: Results, key: str, base: str) -> "pd.Series[float]":
    """By how many percent one setting costs more than another, on each instance."""
    costs = results.means("cost")
    return percent_above(costs[key], costs[base]).dropna()
