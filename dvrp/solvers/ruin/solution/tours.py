"""A plan under search. Each vehicle's tour is a chain of links, cut into trips by its reloads.

Link r, from 1 to n, is request r. The later ones are the tours' two ends and the reloads. A trip
goes by the number of the link that it starts from.
"""

from typing import NamedTuple

import numpy as np

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Records, record, widened

NONE = 0
"""No link, and the trip of a link that is in no tour."""

LINK = record(
    next=np.uint32,
    previous=np.uint32,
    trip=np.uint32,
    place=np.uint32,
    length=float,  # of the leg to the next link
    finish=float,  # the earliest time at which the vehicle can leave
    deadline=float,  # the latest arrival that keeps this link and all later ones on time
    drive=float,
    earliest=float,  # at a trip's start, the window and the time of its loading
    latest=float,
    service=float,
    work=float,  # the time spent up to leaving here, without any waiting
)
TRIP = record(
    room=float,  # below 0 if it is overloaded
    vehicle=np.uint32,
    following=np.uint32,  # the vehicle's next trip
    size=np.uint32,
    starts_at_depot=np.bool_,  # if not, the vehicle is on this trip already
    length=float,
    time_left=float,  # if it were its vehicle's only trip
)
TOUR = record(
    first=np.uint32,
    last=np.uint32,
    size=np.int64,
    time_left=float,  # for more work, if there were no windows
    cost=float,
    overload=float,
)


# The general variant keeps more.
GENERAL_LINK = widened(
    LINK,
    rate_at_once=float,  # what a delay here costs, up to the next stop that has to wait
    rate=float,  # what it costs once it is longer than all the waiting ahead
    absorbed=float,  # how much that waiting then saves
)
GENERAL_TOUR = widened(TOUR, range_left=float, waiting=float)
ROOM = record(before=float, here=float, after=float)


class Tours(NamedTuple):
    links: Records
    trips: Records
    """By the link that they start from."""
    of: Records
    """By vehicle."""
    rooms: Records
    """By link and measure, in the general variant."""


def empty_tours(links: int, vehicles: int, measures: int) -> Tours:
    """The plain variant has 0 measures."""
    link, tour = (GENERAL_LINK, GENERAL_TOUR) if measures else (LINK, TOUR)
    rooms = np.zeros((links, measures), ROOM) if measures else None
    return Tours(np.zeros(links, link), np.zeros(links, TRIP), np.zeros(vehicles, tour), rooms)


@inline
def join(links: Records, before: Index, after: Index) -> None:
    links[before].next, links[after].previous = after, before


@inline
def unlink(links: Records, link: Index) -> None:
    join(links, links[link].previous, links[link].next)
    links[link].trip = NONE


@inline
def link_after(links: Records, before: Index, link: Index) -> None:
    join(links, link, links[before].next)
    join(links, before, link)


@inline
def copy_tour(source: Tours, target: Tours, vehicle: Index) -> None:
    tour = source.of[vehicle]
    target.of[vehicle], here = tour, tour.first
    while here != NONE:
        target.links[here] = source.links[here]
        _copy_rooms(source.rooms, target.rooms, here)
        here = source.links[here].next
    trip = tour.first
    while trip != NONE:
        target.trips[trip] = source.trips[trip]
        trip = source.trips[trip].following


@inline
def _copy_rooms(source: Records, target: Records, link: Index) -> None:
    if source is not None:  # decided when compiling
        for measure in range(np.uint64(source.shape[1])):
            target[link, measure] = source[link, measure]
