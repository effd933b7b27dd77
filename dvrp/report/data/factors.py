"""The factors of a sweep that is a full grid, and how much of the variation each explains."""

import math
from typing import NamedTuple

import numpy as np

from dvrp.report.data.measuring import relative_costs
from dvrp.report.data.results import Results
from dvrp.report.statistics.variation import shares


class Source(NamedTuple):
    """A source of variation in cost."""

    name: str
    share: float
    """In percent."""
    levels: tuple[str, ...] = ()
    """Cheapest first. Only a factor has any."""
    reach: float = math.nan
    """From the cheapest level's mean to the dearest's, in percent of the cost."""


def sources_of_variation(results: Results) -> list[Source]:
    """The factors, largest first, and then the rest. Nothing unless two or more are crossed."""
    choices = {
        key: {"algo": column.algo, "encoding": column.encoding, "penalty": column.penalty}
        | column.overrides
        for key, column in results.columns.items()
        if column.role != "reference"
    }
    names = dict.fromkeys(name for own in choices.values() for name in own)
    values = {name: [own.get(name, "default") for own in choices.values()] for name in names}
    factors = {name: sorted(set(own)) for name, own in values.items() if len(set(own)) > 1}
    places = dict(zip(zip(*map(values.get, factors), strict=True), choices, strict=False))
    shape = [len(levels) for levels in factors.values()]
    if len(factors) < 2 or not len(places) == len(choices) == math.prod(shape):
        return []
    costs = relative_costs(results, [places[place] for place in sorted(places)])
    grid = costs.reshape(*shape, *costs.shape[1:])
    if not grid.size or not (found := shares(grid)):
        return []

    sources = []
    for axis, (name, levels) in enumerate(factors.items()):
        means = np.moveaxis(grid, axis, 0).reshape(len(levels), -1).mean(axis=1)
        ordered = tuple(levels[index] for index in np.argsort(means))
        sources.append(Source(name, found[axis], ordered, float(np.ptp(means))))
    rest = "Their interaction", "Effects that differ by instance", "Seeds"
    return [*sorted(sources, key=lambda one: -one.share), *map(Source, rest, found[len(factors) :])]
