"""Cut a large problem into parts that share no vehicle, and put their routes together again."""

from typing import NamedTuple

import numpy as np

from dvrp.solvers.kernels.jit import kernel
from dvrp.solvers.kernels.types import Floats, Ints
from dvrp.solvers.ruin.model.problem import NOBODY, Problem, Routes
from dvrp.solvers.ruin.model.travel_matrix import TravelMatrix, length_from

_IDLE = 20  # the most idle vehicles of each kind that a part gets


class Part(NamedTuple):
    problem: Problem
    routes: Routes
    nodes: Ints
    vehicles: Ints
    """The whole problem's numbers for the part's."""


def split(problem: Problem, routes: Routes, halvings: int, rng: np.random.Generator) -> list[Part]:
    """Each tour goes with one of its stops, drawn at random, so no two splits are alike."""
    nodes, vehicles, sizes = problem.nodes, problem.vehicles, np.diff(routes.bounds)
    is_active = (sizes > 0) | vehicles["is_used"]
    active, busy = np.flatnonzero(is_active), np.flatnonzero(sizes)
    absent = np.flatnonzero(np.bincount(routes.stops, minlength=len(nodes))[1:] == 0) + 1
    absent = absent[nodes["weight"][absent] > 0]
    drawn = routes.bounds[busy] + rng.integers(sizes[busy])
    places = vehicles["start"].astype(np.int64)
    places[busy] = nodes["place"][routes.stops[drawn + (routes.stops[drawn] == 0)]]
    places = np.concatenate([places[active], nodes["place"][absent]])
    weights = np.concatenate([sizes[active], np.ones_like(absent)])

    groups = [np.arange(len(places))]
    for _ in range(halvings):
        groups = [half for g in groups for half in _halves(problem.travel, places, weights, g, rng)]
    idle = [
        rng.permutation(
            np.flatnonzero(~is_active & (vehicles["kind"] == kind))[: _IDLE * len(groups)]
        )
        for kind in np.unique(vehicles["kind"])
    ]
    parts = []
    for index, group in enumerate(groups):
        shares = [own[index :: len(groups)] for own in idle]
        own = np.concatenate([active[group[group < len(active)]], *shares])
        parts.append(_part(problem, routes, own, absent[group[group >= len(active)] - len(active)]))
    return parts


def _halves(
    travel: TravelMatrix, places: Ints, weights: Ints, group: Ints, rng: np.random.Generator
) -> list[Ints]:
    """By which of two random members each is nearer to."""
    if len(group) < 2:
        return [group]
    leanings, (one, other) = np.zeros(len(group)), places[rng.choice(group, 2, replace=False)]
    _lean(travel, places[group], one, other, leanings)
    group = group[np.argsort(leanings, kind="stable")]
    total = np.cumsum(weights[group])
    cut = max(int(np.searchsorted(total, total[-1] / 2)), 1)
    return [group[:cut], group[cut:]]


@kernel
def _lean(travel: TravelMatrix, places: Ints, one: int, other: int, leanings: Floats) -> None:
    for index in range(len(places)):
        near, far = (
            length_from(travel, one, places[index]),
            length_from(travel, other, places[index]),
        )
        leanings[index] = near * near - far * far


def _part(problem: Problem, routes: Routes, vehicles: Ints, absent: Ints) -> Part:
    stops, pickups = _taken(routes, vehicles).stops, problem.nodes["partner"][absent]
    nodes = np.concatenate([[0], stops[stops > 0], absent, pickups[pickups > 0]])
    return part_of(problem, routes, vehicles, nodes)


def part_of(problem: Problem, routes: Routes, vehicles: Ints, nodes: Ints) -> Part:
    """The problem of these vehicles and nodes. The nodes must include the vehicles' stops."""
    rows = np.zeros(len(problem.nodes), np.int64)
    rows[nodes] = np.arange(len(nodes))
    numbers = np.full(len(problem.vehicles) + 1, len(vehicles))  # none of the part's own
    numbers[vehicles], numbers[NOBODY] = np.arange(len(vehicles)), NOBODY
    table, (stops, bounds) = problem.nodes.take(nodes), _taken(routes, vehicles)
    table["last_vehicle"], table["partner"] = numbers[table["last_vehicle"]], rows[table["partner"]]
    general = problem.general and problem.general.part(nodes, vehicles)
    own = problem._replace(nodes=table, vehicles=problem.vehicles.take(vehicles), general=general)
    return Part(own, Routes(rows[stops], bounds), nodes, vehicles)


def joined(parts: list[Part], routes: list[Routes], vehicles: int) -> Routes:
    """The whole problem's routes, from routes for each part."""
    stops = [part.nodes[own.stops] for part, own in zip(parts, routes, strict=True)]
    sizes = np.concatenate([[0, 0], *(np.diff(own.bounds) for own in routes)])
    rows = np.zeros(vehicles, np.int64)  # the first row is an empty one
    rows[np.concatenate([part.vehicles for part in parts])] = np.arange(1, len(sizes) - 1)
    return _taken(Routes(np.concatenate(stops), np.cumsum(sizes)), rows)


def _taken(routes: Routes, rows: Ints) -> Routes:
    sizes = routes.bounds[rows + 1] - routes.bounds[rows]
    bounds = np.concatenate([[0], np.cumsum(sizes)])
    shifts = np.repeat(routes.bounds[rows] - bounds[:-1], sizes)
    return Routes(routes.stops[shifts + np.arange(bounds[-1])], bounds)
