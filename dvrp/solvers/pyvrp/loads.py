"""PyVRP's load dimensions: one for each measure, and more where goods from the depot need them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.dispatch.model.vehicle import Hold
from dvrp.problem.metric import Floats
from dvrp.problem.tolerance import exceeds
from dvrp.solvers.pyvrp.fleet import Group, cargo_of
from dvrp.solvers.pyvrp.units import Ints, down, up, with_digits

_AN_ORDER = 10**5  # in the dimension that only counts them


class Dimension(NamedTuple):
    """PyVRP has a client's goods on board from the start of the trip."""

    set_down: Ints
    taken_on: Ints
    """These two go by location."""
    capacities: Ints
    occupied: Ints
    """These two go by group. What is occupied stays so until the first reload."""


def dimensions_of(snapshot: Snapshot, groups: Sequence[Group], sampled: Floats) -> list[Dimension]:
    """`sampled` has the sizes of a scenario's requests, whose locations follow the nodes."""
    measures = range(snapshot.deliveries.shape[1])
    found = [own for measure in measures for own in _in_measure(snapshot, groups, measure, sampled)]
    lacks_stock = np.array([not (group.like.has_stock or group.loads_first) for group in groups])
    if lacks_stock.any() and snapshot.from_depot.any():
        orders = up(np.append(snapshot.from_depot, np.ones(len(sampled))), _AN_ORDER)
        capacities = np.full(len(groups), orders.sum())
        found.append(Dimension(orders, 0 * orders, capacities, capacities * lacks_stock))
    return found


def _in_measure(
    snapshot: Snapshot, groups: Sequence[Group], measure: int, sampled: Floats
) -> Iterator[Dimension]:
    """The load as it will be, and the stock, which also counts what this trip has delivered."""
    deliveries = np.append(snapshot.deliveries[:, measure], sampled)
    changes = np.pad(snapshot.changes[:, measure], (0, len(sampled)))
    holds = [_hold(group, measure) for group in groups]
    limits, rooms, carried = np.array(holds).T
    largest = limits[np.isfinite(limits)].max(initial=max(deliveries.max(), abs(changes).max()))
    unit = with_digits(6, largest if measure else snapshot.capacity)
    capacities, unloaded = down(limits, unit), np.maximum(-changes, 0)

    has_loads = changes.any() or carried.any()
    if has_loads:
        staying = carried - [unloaded[cargo_of(snapshot, group.like)].sum() for group in groups]
        set_down, taken_on = up(deliveries + unloaded, unit), up(changes, unit)
        yield Dimension(set_down, taken_on, capacities, np.minimum(up(staying, unit), capacities))
    has_delivered = any(exceeds(hold.capacity, hold.room + hold.carried) for hold in holds)
    if not has_loads or (has_delivered and deliveries.any()):
        stock = up(deliveries, unit)
        yield Dimension(stock, 0 * stock, capacities, capacities - down(rooms, unit))


def _hold(group: Group, measure: int) -> Hold:
    hold = group.like.holds[measure]
    return Hold(hold.capacity, hold.capacity) if group.loads_first else hold
