"""Costs relative to the best known, so that no single instance outweighs the others."""

import pandas as pd

from dvrp.report.data.published import best_published
from dvrp.report.data.results import Results

BEST_KNOWN = (
    "The best known cost of an instance is the lowest at that cut-off among this sweep's runs and, "
    "for Kilby's instances, the paper's tables (misprints and hindsight aside)."
)


def best_known(results: Results, cutoff: float | None) -> "pd.Series[float]":
    runs = results.valid[results.valid["role"] != "reference"]
    own = runs if cutoff is None else runs[runs["cutoff"] == cutoff]
    measured = own.groupby("instance")["cost"].min().reindex(results.instances)
    both = pd.concat([measured, best_published(results.manifest.instances, cutoff)], axis=1)
    return both.min(axis=1)


def percent_above(costs: "pd.Series[float]", base: "pd.Series[float]") -> "pd.Series[float]":
    """A day that costs nothing either way has no gap."""
    return (100 * (costs / base.where(base > 0) - 1)).mask(costs == base, 0.0)
