"""The tables of a problem with pairs, collections, skills, own ends, ranges or costs of time.

The search is compiled in two variants. The plain one serves problems without these tables, and
so never pays for the rules that they describe. The general one serves all others.
"""

from typing import NamedTuple

import numpy as np

from dvrp.solvers.kernels.types import Flags, Ints, Records, record

TERMS = record(
    ordered=float,  # when the customer began to wait
    wait_cost=float,
    due=float,  # a soft end of its window
    late_cost=float,
    from_depot=np.bool_,  # it needs goods from the depot
    on_board=np.bool_,  # its goods are in a vehicle already
    collects=np.bool_,  # what it takes on must be brought to the depot
)
LOAD = record(
    delivery=float,  # on board from the start of the trip up to the stop
    change=float,  # on board from the stop to the end of the trip; below 0 where a pair ends
)
HOLD = record(
    capacity=float,
    room=float,  # for goods from the depot, on the trip that the vehicle is on
    carried=float,  # from earlier pickups and collections
)


class General(NamedTuple):
    terms: Records
    """By node."""
    loads: Records
    """By node and measure."""
    holds: Records
    """By vehicle and measure."""
    allowed: Flags
    """By node and kind of vehicle."""
    bundles: bool = False

    def part(self, nodes: Ints, vehicles: Ints) -> "General":
        tables = self.terms[nodes], self.loads[nodes], self.holds[vehicles], self.allowed[nodes]
        return General(*tables, self.bundles)
