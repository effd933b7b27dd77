"""Build the search's model of a snapshot."""

from collections.abc import Sequence

import numpy as np

from dvrp.dispatch import Snapshot, Vehicle
from dvrp.problem import Feature
from dvrp.problem.columns import counted_from, table_in
from dvrp.solvers.kernels.types import Ints, Records
from dvrp.solvers.ruin.model.general import HOLD, LOAD, TERMS, General
from dvrp.solvers.ruin.model.problem import (
    AMOUNTS,
    ANYWHERE,
    PROMISED,
    Problem,
    Routes,
    as_columns,
    node_table,
    vehicle_table,
)
from dvrp.solvers.ruin.model.travel_matrix import travel_matrix_of

_LEAST_DISTANCE_COST = 1e-9  # where driving is free, the shorter of two plans is still better
_AS_THEY_ARE = ("start", "has_stock", "must_unload", "has_served", *AMOUNTS)


def build_problem(snapshot: Snapshot, is_brief: bool = False) -> Problem:
    """Nodes, places and vehicles keep the snapshot's numbers. Times count from `snapshot.now`."""
    rows, pickups = slice(len(snapshot.stops) + 1), slice(len(snapshot.requests) + 1, None)
    table = {name: values[rows] for name, values in table_in(snapshot).items()}
    nodes = node_table(
        len(snapshot.stops),
        place=np.arange(rows.stop),
        prize=np.where(snapshot.promised, np.inf, snapshot.prizes)[rows],
        weight=np.where(snapshot.promised[rows], PROMISED, 1),
        partner=snapshot.partners[rows],
        **as_columns(counted_from(snapshot.now, table)),
    )
    nodes["weight"][pickups] = nodes["prize"][pickups] = 0
    for index, vehicle in enumerate(snapshot.vehicles):
        if vehicle.route:
            nodes["last_vehicle"][list(vehicle.route)] = index

    distinct, counts = _distinct(snapshot.vehicles)
    vehicles = _vehicles(distinct, snapshot.now).repeat(counts)
    problem = Problem(
        nodes, vehicles, travel_matrix_of(snapshot.network, is_brief), snapshot.reloads
    )
    if snapshot.features <= {Feature.PRIZES}:
        return problem
    loads = np.zeros(snapshot.deliveries[rows].shape, LOAD)
    loads["delivery"], loads["change"] = snapshot.deliveries[rows], snapshot.changes[rows]
    holds = np.array([[tuple(hold) for hold in vehicle.holds] for vehicle in distinct], HOLD)
    holds = holds.reshape(-1, loads.shape[1]).repeat(counts, axis=0)
    allowed = np.array(snapshot.allowed[:, rows].T, order="C")
    if snapshot.bundles or snapshot.network.setup:
        _merge_places(problem, snapshot.network.firsts)
    general = General(_terms(snapshot, nodes), loads, holds, allowed, bool(snapshot.bundles))
    return problem._replace(general=general)


def last_routes(snapshot: Snapshot) -> Routes:
    return Routes.of([vehicle.route for vehicle in snapshot.vehicles])


def _merge_places(problem: Problem, firsts: Ints) -> None:
    """Give each site one place, so that the rules can tell when a vehicle stays where it is."""
    nodes, vehicles = problem.nodes, problem.vehicles
    is_depot = np.zeros(len(firsts), bool)
    is_depot[firsts[vehicles["depot"]]] = True
    merged = np.where(is_depot[firsts], np.arange(len(firsts)), firsts)
    nodes["place"], vehicles["start"] = merged[nodes["place"]], merged[vehicles["start"]]
    has_end = vehicles["end"] != ANYWHERE
    vehicles["end"][has_end] = merged[vehicles["end"][has_end]]


def _terms(snapshot: Snapshot, nodes: Records) -> Records:
    """Where lateness has a cost, the ends of the windows move from the nodes to these terms."""
    terms = np.zeros(len(nodes), TERMS)
    for name in ("from_depot", "on_board", "collects"):
        terms[name] = getattr(snapshot, name)[: len(nodes)]
    requests = slice(1, len(snapshot.requests) + 1)
    terms["ordered"][requests] = nodes["release"][requests]
    terms["wait_cost"][requests] = snapshot.wait_cost
    if snapshot.late_cost is not None:
        terms["due"], terms["late_cost"][1:] = nodes["latest"], snapshot.late_cost
        nodes["latest"] = np.inf
    return terms


def _distinct(vehicles: Sequence[Vehicle]) -> tuple[list[Vehicle], list[int]]:
    """A large day's thousands of unused vehicles are one object, which is read only once."""
    firsts = [i for i, vehicle in enumerate(vehicles) if not i or vehicle is not vehicles[i - 1]]
    return [vehicles[index] for index in firsts], np.diff([*firsts, len(vehicles)]).tolist()


def _vehicles(vehicles: Sequence[Vehicle], now: float) -> Records:
    table = vehicle_table(
        len(vehicles),
        depot=[v.home for v in vehicles],
        kind=[v.group for v in vehicles],
        is_used=[v.last is not None for v in vehicles],
        end=[ANYWHERE if v.end is None else v.end or v.home for v in vehicles],
        paid_until=[np.inf if v.paid_until is None else v.paid_until for v in vehicles],
        **{name: [getattr(v, name) for v in vehicles] for name in _AS_THEY_ARE},
    )
    for moment in ("ready", "closes", "paid_until", "last_pickup"):
        table[moment] -= now
    table["distance_cost"] = np.maximum(table["distance_cost"], _LEAST_DISTANCE_COST)
    return table
