"""The arrays that only the general variant of the search works in."""

from typing import NamedTuple

import numpy as np

from dvrp.solvers.kernels.types import Ints, Record, Records, record

MOST_CANDIDATES = 256  # for one insertion; positions beyond these are not tried

STOP = record(
    node=np.uint32,  # NONE at the path's two ends and at its reloads
    place=np.uint32,
    is_depot=np.bool_,
    length=float,  # of the leg that leads here
    drive=float,
    earliest=float,  # at a depot, the window and the time of its loading
    latest=float,
    service=float,
    begin=float,  # of its service, if the vehicle starts as early as it can
    waited=float,  # up to and at this stop
)
CANDIDATE = record(
    bound=float,  # it adds at least this much
    vehicle=np.uint32,
    first=np.uint32,  # the link that the pickup follows; the same as `second` if there is none
    second=np.uint32,  # the link that the delivery follows
    reloads=np.int64,
)
SHORTLIST = record(
    size=np.int64,
    wanted=np.int64,
    usual=np.int64,  # how many are wanted at first
    bar=float,  # what a candidate's bound has to stay below
    stamp=np.int64,  # the last value that was written to the marks
)
CHARGE = record(since=float, rate=float)


class Scratch(NamedTuple):
    path: Records
    candidates: Records
    """The shortlist of one insertion, with the lowest bound first."""
    shortlist: Record
    charges: Records
    node_marks: Ints
    vehicle_marks: Ints


def empty_scratch(nodes: int, vehicles: int) -> Scratch:
    return Scratch(
        path=np.zeros(2 * nodes + 4, STOP),
        candidates=np.zeros(MOST_CANDIDATES + 1, CANDIDATE),
        shortlist=np.zeros(1, SHORTLIST)[0],
        charges=np.zeros(2 * nodes + 1, CHARGE),
        node_marks=np.zeros(nodes, np.int64),
        vehicle_marks=np.zeros(vehicles, np.int64),
    )
