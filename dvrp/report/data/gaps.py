"""Costs relative to the best known, so that no single instance outweighs the others."""

import pandas as pd

from dvrp.report.data.published import best_published
from dvrp.report.data.results import Results

BEST_KNOWN = (
    "The best known cost of an instance is the lowest at that cut-off among this sweep's runs and "
    "any published minima (misprints and hindsight aside)."
)


def best_known(results: Results, cutoff: float | None) -> "pd.Series[float]":
    runs = results.valid[results.valid["role"] != "reference"]
    own = runs if cutoff is None else runs[runs["cutoff"] == cutoff]
    measured = own.groupby("instance")["cost"].min().reindex(results.instances)
    both = pd.concat([measured, best_published(results.manifest.instances, cutoff)], axis=1)
    return both.min(axis=1)


def percent_above(costs: "pd.Series[float]", base: "pd.Series[float]") -> "pd.Series[float]":
    """The gap in percent. It is 0 where the two are equal, even if both are 0."""
    return (100 * (costs / base.where(base > 0) - 1)).mask(costs == base, 0.0)


def gap_table(results: Results) -> pd.DataFrame:
    """Percent above the best known, instances by settings."""
    costs = results.means("cost")
    cutoffs = {key: column.settings["cutoff"] for key, column in results.columns.items()}
    bases = {cutoff: best_known(results, cutoff) for cutoff in set(cutoffs.values())}
    return pd.DataFrame({key: percent_above(costs[key], bases[c]) for key, c in cutoffs.items()})
