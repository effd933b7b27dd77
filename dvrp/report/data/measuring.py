"""A measure of some settings, or its change from others', with its two intervals."""

from dvrp.problem.metric import Floats
from dvrp.report.data.results import Results
from dvrp.report.statistics.estimates import (
    NOT_MEASURED,
    Measured,
    change_of_mean,
    mean_change,
    mean_of,
    percent,
)


def cube(results: Results, measure: str, keys: list[str]) -> Floats:
    """Settings by instances by the seeds that all have; empty if a run left requests unserved."""
    runs = results.runs[results.runs["setting"].isin(keys)]
    runs = runs[runs["status"].eq("ok") & bool(runs["status"].ne("unserved").all())]
    counts = runs.groupby("seed")["seed"].transform("size")
    runs = runs[counts == len(keys) * len(results.instances)]
    by_seed = runs.pivot(index=["setting", "instance"], columns="seed", values=measure)
    cells = [(key, instance) for key in keys for instance in results.instances]
    shape = len(keys), len(results.instances), len(by_seed.columns)
    return by_seed.reindex(cells).to_numpy(dtype=float).reshape(shape)


def relative_costs(results: Results, keys: list[str]) -> Floats:
    """The cube of costs, in percent of each instance's mean, so that each counts alike."""
    costs = cube(results, "cost", keys)
    return percent(costs, costs.mean(axis=(0, 2), keepdims=True)) if costs.size else costs


def level(results: Results, measure: str, keys: list[str]) -> Measured:
    values = cube(results, measure, keys)
    return mean_of(values.mean(axis=0)) if values.size else NOT_MEASURED


def change(results: Results, measure: str, keys: list[str], bases: list[str]) -> Measured:
    """In percent of the bases' mean."""
    both = cube(results, measure, keys + bases)
    if not both.size:
        return NOT_MEASURED
    own, base = both[: len(keys)].mean(axis=0), both[len(keys) :].mean(axis=0)
    return (mean_change if measure == "cost" else change_of_mean)(own, base)
