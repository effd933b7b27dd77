"""Recreate: greedy insertion that now and then blinks and misses the best place."""

import numpy as np

from dvrp.solvers.kernels.chance import below, uniform
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index
from dvrp.solvers.ruin.model.problem import NOBODY
from dvrp.solvers.ruin.model.travel_matrix import drive_of, length_from, length_to
from dvrp.solvers.ruin.operators.evaluation import measure
from dvrp.solvers.ruin.operators.insertion_cost import cheapest_position
from dvrp.solvers.ruin.operators.new_trips import cheapest_new_trip
from dvrp.solvers.ruin.operators.positions import list_positions
from dvrp.solvers.ruin.rules.capacity import added_overload, has_room
from dvrp.solvers.ruin.rules.time_windows import (
    retime_after_insertion,
)
from dvrp.solvers.ruin.solution.tours import NONE, link_after
from dvrp.solvers.ruin.solution.workspace import Search, free_reload, touch

BLINK_CHANCE = 0.01


@inline
def sort_offered(search: Search) -> None:
    """At random, or by size, by distance from the depot or by window, with the paper's odds."""
    offered, keys = search.offered, search.keys
    rule = below(search.stream, 15 if search.tally.has_windows else 11)
    for index in range(search.tally.offered):
        request = offered[index]
        node = search.problem.nodes[request]
        if rule < 4:
            key = uniform(search.stream)
        elif rule < 8:
            key = -node.size
        elif rule < 11:
            key = -search.reach[request] if rule < 10 else search.reach[request]
        elif rule < 13:
            key = node.latest - node.earliest
        else:
            key = node.earliest if rule == 13 else -node.latest
        slot = index
        while slot and keys[slot - 1] > key:
            keys[slot], offered[slot] = keys[slot - 1], offered[slot - 1]
            slot -= 1
        keys[slot], offered[slot] = key, request


@inline
def insert(search: Search, request: Index, limit: float, nearest: int, is_alone: bool) -> float:
    """Put a request where it adds least, if that is below `limit`. Returns that, or infinity.

    One that `is_alone` opens a trip, with a kind of vehicle drawn at random.
    """
    position, least, first_kind, end_kind = NONE, limit, 0, len(search.kinds)
    if is_alone:
        first_kind = below(search.stream, end_kind)
        end_kind = first_kind + 1
    blinks, overloads = BLINK_CHANCE if limit < np.inf else 0.0, False
    while not is_alone:
        positions = list_positions(search, request, nearest, least, overloads)
        better, least = cheapest_position(search, request, positions, least, blinks)
        position = better if better != NONE else position
        if least == np.inf and nearest:
            nearest = 0  # any place will do, so look everywhere
        elif search.tally.overload_price < np.inf and not overloads:
            overloads = True  # tried last, when the best cost so far rules out most full trips
        else:
            break
    vehicle, link, least = cheapest_new_trip(search, request, first_kind, end_kind, least)
    if vehicle != NOBODY:
        _open_trip(search, request, np.uint32(vehicle), link)
    elif position != NONE:
        _insert_after(search, request, position, least)
    else:
        return np.inf
    return least


@inline
def _open_trip(search: Search, request: Index, vehicle: Index, depot: int) -> None:
    """Put the request on a trip of its own, just before this link at the depot."""
    links, tour = search.tours.links, search.tours.of[vehicle]
    touch(search, vehicle)
    before = depot if depot == tour.first else links[depot].previous
    link_after(links, before, request)
    if depot == tour.first:
        link_after(links, request, free_reload(search))
    elif before != tour.first or not search.tours.trips[before].starts_at_depot:
        link_after(links, before, free_reload(search))
    measure(search, vehicle)


@inline
def _insert_after(search: Search, request: Index, position: int, added: float) -> None:
    """Link the request in, and update the tour's figures without measuring all of it again."""
    links, nodes, travel = search.tours.links, search.problem.nodes, search.problem.travel
    node, link, before, after = (
        nodes[request],
        links[request],
        links[position],
        links[links[position].next],
    )
    trip = search.tours.trips[before.trip]
    tour = search.tours.of[trip.vehicle]
    touch(search, trip.vehicle)
    link_after(links, position, request)

    detour, delay = -before.length, node.service - before.drive
    before.length = length_to(travel, link.place, before.place)
    before.drive = drive_of(travel, before.place, link.place, before.length)
    link.length = length_from(travel, link.place, after.place)
    link.drive = drive_of(travel, link.place, after.place, link.length)
    detour, delay = detour + before.length + link.length, delay + before.drive + link.drive
    if not has_room(trip, node):
        overload = added_overload(trip, node)
        tour.overload += overload
        added -= search.tally.overload_price * overload
    link.trip = before.trip
    trip.size, trip.room, trip.length = trip.size + 1, trip.room - node.size, trip.length + detour
    trip.time_left -= delay
    tour.size, tour.time_left, tour.cost = tour.size + 1, tour.time_left - delay, tour.cost + added

    if search.tally.has_windows:
        retime_after_insertion(search, request, search.problem.vehicles[trip.vehicle].ready)
