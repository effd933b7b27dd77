"""Settings compared across instances: mean gaps, Friedman's test and pairwise Wilcoxon tests."""

from itertools import combinations

import pandas as pd

from dvrp.report.data.caveats import caveats
from dvrp.report.data.gaps import BEST_KNOWN, best_known, percent_above
from dvrp.report.data.results import Results
from dvrp.report.statistics.intervals import mean_interval
from dvrp.report.statistics.significance import ALPHA, friedman, holm, wilcoxon
from dvrp.report.tables.table import Cell, Heading, Table

_MOST_PAIRED = 20  # settings at one cut-off; beyond that only the best is paired with the others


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


def gap_table(results: Results) -> pd.DataFrame:
    """Percent above the best known, instances by settings."""
    costs = results.means("cost")
    cutoffs = {key: column.settings["cutoff"] for key, column in results.columns.items()}
    bases = {cutoff: best_known(results, cutoff) for cutoff in set(cutoffs.values())}
    return pd.DataFrame({key: percent_above(costs[key], bases[c]) for key, c in cutoffs.items()})


def summary_table(results: Results) -> Table:
    gaps, labels, costs = gap_table(results), results.labels(), results.means("cost")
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
        interval = mean_interval(gaps[key]) if gaps[key].notna().all() else None
        rows.append(
            [
                Cell(f"{label} (reference)" if key in references else label),
                Cell(results.columns[key].seeds, "{:.0f}"),
                Cell(costs[key].sum(skipna=False), "{:.0f}"),
                Cell(gaps[key].mean(skipna=False), bold=key in leaders),
                Cell(f"{interval.low:.2f} to {interval.high:.2f}" if interval else None),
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
            "The interval is a bootstrap over instances.",
            BEST_KNOWN,
            "To previous, to final: eq. 18's distance to those plans, "
            "averaged over the decisions with pending requests.",
        ],
    )


def pairs_table(results: Results) -> Table | None:
    costs, labels = results.means("cost"), results.labels()
    rows, notes = [], []
    for cutoff, keys in rivals(results).items():
        if (p := friedman(costs[keys])) is not None:
            notes.append(
                f"Friedman's test over the {len(keys)} settings at cut-off {cutoff}: p = {p:.2g}."
            )
        pairs = [
            pair
            for pair in combinations(keys, 2)
            if len(keys) <= _MOST_PAIRED or pair[0] == keys[0]
        ]
        excesses = [percent_above(costs[other], costs[one]).dropna() for one, other in pairs]
        p_values = [wilcoxon(excess) for excess in excesses]
        adjusted = holm([1.0 if p is None else p for p in p_values])
        for (one, other), excess, raw, p in zip(pairs, excesses, p_values, adjusted, strict=True):
            if raw is not None:
                numbers = (
                    Cell(excess.mean()),
                    Cell(raw, "{:.2g}"),
                    Cell(p, "{:.2g}", p < ALPHA),
                )
                rows.append([Cell(labels[one]), Cell(labels[other]), *numbers])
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


def hindsight_prices(results: Results) -> list[tuple[float | None, str, float]]:
    """At each cut-off, the best solver and how many percent it costs above the reference."""
    costs, found = results.means("cost"), []
    for cutoff, (leader, *_) in rivals(results).items():
        for key, column in results.columns.items():
            if (column.role, column.settings["cutoff"]) == ("reference", cutoff):
                price = percent_above(costs[leader], costs[key]).mean(skipna=False)
                if pd.notna(price):
                    found.append((cutoff, leader, float(price)))
                    break
    return found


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
