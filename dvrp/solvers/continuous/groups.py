"""Requests grouped by vehicle, between the two halves of a decode."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dvrp.solvers.kernels.jit import inline, view
from dvrp.solvers.kernels.lanes import LANES
from dvrp.solvers.kernels.ordering import ONE
from dvrp.solvers.kernels.types import Floats32, Nodes, Record, Records, record

GROUP = record(
    first=np.uint32,  # where its path begins in `Groups.paths`, with the place that it starts from
    last=np.uint32,  # where its last request is
    row=np.int64,  # the row of `Routing` that it starts from
    room=np.float64,
    key=np.uint64,  # a hash of what decides its cost: its set of requests, or their sequence
)


class Groups(NamedTuple):
    of: Records
    paths: Nodes
    """Each group has a stretch that is long enough for every request and a trip's two ends."""
    priorities: Floats32
    """Of the request at the same index of `paths`."""
    codes: NDArray[np.uint64]
    """Random bits. A set's key sums them by request, and a sequence's weighs requests by place."""


def empty_groups(groups: int, requests: int) -> Groups:
    width = max(requests + 2, LANES + 1)
    records = np.zeros(groups, GROUP)
    records["first"] = width * np.arange(groups)
    records["room"] = -1.0  # only a slot's group is ever given room
    return Groups(
        of=records,
        paths=np.zeros(groups * width, np.uint16),
        priorities=np.zeros(groups * width, np.float32),
        codes=np.random.default_rng(0).integers(2**64, size=width, dtype=np.uint64),
    )


@view
def requests_of(groups: Groups, group: Record) -> Nodes:
    return groups.paths[group.first + ONE : group.last + ONE]


@inline
def key_by_sequence(groups: Groups, group: Record) -> None:
    key = np.uint64(0)
    for place, request in enumerate(requests_of(groups, group)):
        key += groups.codes[place] * request
    group.key = key
