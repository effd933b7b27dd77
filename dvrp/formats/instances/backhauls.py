"""Backhauls: a route delivers first, and then collects. It may not only collect."""

from dataclasses import replace

import numpy as np

from dvrp.problem import InputError, Instance, Matrix
from dvrp.problem.travel import MAX_MATRIX, NO_ROAD


def delivering_first(day: Instance) -> Instance:
    """No road leads from a depot to a backhaul, or from a backhaul to a linehaul.

    So the rule needs no code of its own in any solver.
    """
    if len(sites := day.sites) > MAX_MATRIX:
        raise InputError(f"{len(sites):,} places; the limit with backhauls is {MAX_MATRIX:,}")
    network, depots = day.network(sites), len(day.depots)
    linehauls = [depots + n for n, request in enumerate(day.requests) if request.size]
    backhauls = [depots + n for n, request in enumerate(day.requests) if request.collect]
    is_barred = np.zeros((len(sites), len(sites)), bool)
    is_barred[:depots, backhauls] = is_barred[np.ix_(backhauls, linehauls)] = True
    distances, times = (np.where(is_barred, NO_ROAD, t) for t in (network.distances, network.times))
    times = distances if np.array_equal(distances, times) else times
    return replace(day, travel=Matrix([site.id for site in sites], distances, times))
