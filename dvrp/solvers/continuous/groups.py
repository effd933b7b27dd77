"""Requests grouped by vehicle, between the two halves of a decode."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dvrp.solvers.kernels.jit import inline, view
from dvrp.solvers.kernels.types import Ints, Nodes

Keys = NDArray[np.uint64]


class Groups(NamedTuple):
    path: Nodes
    """A row for each group: its requests from column 1 on, leaving room for a trip's two ends."""
    size: Nodes
    row: Ints
    """The row of `Routing` that it starts from."""
    key: Keys
    """A hash of what decides the group's cost: its set of requests, or their sequence."""


def empty_groups(groups: int, requests: int) -> Groups:
    return Groups(
        path=np.zeros((groups, requests + 2), np.uint16),
        size=np.zeros(groups, np.uint16),
        row=np.zeros(groups, np.int64),
        key=np.zeros(groups, np.uint64),
    )


@view
def requests_of(groups: Groups, group: int) -> Nodes:
    return groups.path[group, 1 : groups.size[group] + 1]


@inline
def key_by_sequence(groups: Groups, group: int) -> None:
    key = np.uint64(0)
    for request in requests_of(groups, group):
        key = (key + np.uint64(request)) * np.uint64(0x9E3779B97F4A7C15)
    groups.key[group] = key ^ (key >> np.uint64(29))
