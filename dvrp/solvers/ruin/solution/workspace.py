"""What ruin and recreate work on, and the bookkeeping that lets a step be undone."""

from typing import Any, NamedTuple

import numpy as np

from dvrp.solvers.kernels.chance import Stream
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Floats, Index, Links, Record, Records, record
from dvrp.solvers.ruin.model.problem import NOBODY, Problem
from dvrp.solvers.ruin.solution.scratch import empty_scratch
from dvrp.solvers.ruin.solution.tours import NONE, Tours, copy_tour, empty_tours

TALLY = record(
    # How much of each of the search's lists is filled.
    offered=np.int64,
    touched=np.int64,
    changed=np.int64,
    active=np.int64,
    # The plan before this step. Its cost includes the prizes that it forgoes.
    cost=float,
    missing=np.int64,  # the weight of the requests that have no place and no prize
    overloaded=np.int64,
    overloaded_for=np.int64,  # steps in a row
    best_cost=float,
    best_missing=np.int64,
    overload_price=float,  # of a unit; infinite while overloading is forbidden
    usual_price=float,
    pressing=float,  # by how much the pressure on a request grows when it is offered in vain
    length_a_cost=float,  # turns a cost into the longest detour that could be so cheap
    next_reload=np.int64,
    has_windows=np.bool_,  # without any, a tour's total time is all that counts
    has_prizes=np.bool_,
    has_time_costs=np.bool_,
    has_depot_work=np.bool_,  # some goods are loaded or unloaded at a depot
)
STATUS = record(is_touched=np.bool_, is_changed=np.bool_, slot=np.int32, next_idle=np.int32)
KIND = record(example=np.int32, idle=np.int32)


class Search(NamedTuple):
    problem: Problem
    neighbours: Links
    """For each request, those nearest to it, from itself outward."""
    reach: Floats
    """For each request, the length of the shortest trip to it alone."""
    pressure: Floats
    """For each request, a penalty for having no place. It grows, so that others take a turn."""
    tours: Tours
    saved: Tours
    """As they were before this step."""
    best: Tours
    tally: Record
    offered: Links
    """The requests that this step is to insert."""
    touched: Links
    """The vehicles that this step has changed."""
    changed: Links
    """The vehicles whose tours may differ from the best plan's."""
    active: Links
    """The vehicles that are used or have stops. The others are idle, in a stack for each kind."""
    status: Records
    kinds: Records
    positions: Links
    keys: Floats
    stream: Stream
    scratch: Any
    """A `Scratch` in the general variant, and None in the plain one."""


def empty_search(problem: Problem, neighbours: Links, seed: int) -> Search:
    nodes, vehicles = len(problem.nodes), len(problem.vehicles)
    # A reload that a step drops is not free until the step is over, so there are two a request.
    measures = 0 if problem.general is None else problem.general.loads.shape[1]
    links = nodes + 2 * vehicles + 2 * nodes * bool(problem.reloads or measures)
    most_positions = links + nodes + 2 * neighbours.shape[1]
    return Search(
        problem=problem,
        neighbours=neighbours,
        reach=np.zeros(nodes),
        pressure=np.zeros(nodes),
        tours=empty_tours(links, vehicles, measures),
        saved=empty_tours(links, vehicles, measures),
        best=empty_tours(links, vehicles, measures),
        tally=np.zeros(1, TALLY)[0],
        offered=np.zeros(nodes, np.uint32),
        touched=np.zeros(vehicles, np.uint32),
        changed=np.zeros(vehicles, np.uint32),
        active=np.zeros(vehicles, np.uint32),
        status=np.zeros(vehicles, STATUS),
        kinds=np.zeros(int(problem.vehicles["kind"].max(initial=0)) + 1, KIND),
        positions=np.zeros(most_positions, np.uint32),
        keys=np.zeros(most_positions),
        stream=np.array([seed], np.uint64),
        scratch=empty_scratch(nodes, vehicles) if measures else None,
    )


@inline
def offer(search: Search, request: Index) -> None:
    """A pickup is not listed, as it comes and goes with its delivery."""
    search.offered[search.tally.offered] = request
    search.tally.offered += search.problem.nodes[request].weight > 0


@inline
def touch(search: Search, vehicle: Index) -> None:
    """Note a vehicle before this step changes it. An idle one must be the top of its stack."""
    status, tally = search.status[vehicle], search.tally
    if status.is_touched:
        return
    status.is_touched, search.touched[tally.touched] = True, vehicle
    tally.touched += 1
    if status.slot == NOBODY:
        search.kinds[search.problem.vehicles[vehicle].kind].idle = status.next_idle
        status.slot, search.active[tally.active] = tally.active, vehicle
        tally.active += 1


@inline
def free_reload(search: Search) -> int:
    tally, links = search.tally, search.tours.links
    while (
        links[tally.next_reload].trip != NONE or search.saved.links[tally.next_reload].trip != NONE
    ):
        tally.next_reload += 1
        if tally.next_reload == len(links):
            tally.next_reload -= 2 * len(search.problem.nodes)
    links[tally.next_reload].trip = tally.next_reload
    return int(tally.next_reload)


@inline
def end_step(search: Search, is_kept: bool) -> None:
    """Make the tours and their saved copy alike again, one way or the other."""
    tally, tours, saved = search.tally, search.tours, search.saved
    source, target = (tours, saved) if is_kept else (saved, tours)
    for index in range(tally.offered):
        request = search.offered[index]
        target.links[request].trip = target.links[search.problem.nodes[request].partner].trip = NONE
    for index in range(tally.touched):
        trip = target.of[search.touched[index]].first
        while trip != NONE:
            target.links[trip].trip = NONE
            trip = target.trips[trip].following

    for index in range(tally.touched):
        vehicle = search.touched[index]
        status, spec = search.status[vehicle], search.problem.vehicles[vehicle]
        copy_tour(source, target, vehicle)
        status.is_touched = False
        if is_kept and not status.is_changed:
            status.is_changed, search.changed[tally.changed] = True, vehicle
            tally.changed += 1
        if tours.of[vehicle].size == 0 and not spec.is_used:
            tally.active -= 1
            last, kind = search.active[tally.active], search.kinds[spec.kind]
            search.active[status.slot], search.status[last].slot = last, status.slot
            status.slot, status.next_idle, kind.idle = NOBODY, kind.idle, vehicle
    tally.offered = tally.touched = 0


@inline
def keep_as_best(search: Search) -> None:
    tally = search.tally
    for index in range(tally.changed):
        copy_tour(search.tours, search.best, search.changed[index])
        search.status[search.changed[index]].is_changed = False
    tally.changed, tally.best_cost, tally.best_missing = 0, tally.cost, tally.missing
