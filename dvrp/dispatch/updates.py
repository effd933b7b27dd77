"""What the dispatcher tells its user: the news since the last time, and the plan so far."""

from dataclasses import dataclass, field, replace
from itertools import islice

from dvrp.dispatch.deciding.commit import expected_legs
from dvrp.dispatch.model.result import Stops
from dvrp.dispatch.state.state import State
from dvrp.problem import Instance, Leg, Plan, Unserved
from dvrp.problem.costs import costs_of
from dvrp.problem.tolerance import exceeds

Legs = dict[int, tuple[Leg, ...]]


@dataclass(frozen=True)
class Update:
    """What moving the clock brought. Vehicles go by label."""

    legs: Legs
    """The legs to drive now. Only a report can change them."""
    tentative: dict[int, Stops]
    """The stops planned after those, which may change. A pair's id stands at both its stops."""
    unserved: tuple[Unserved, ...]
    """Requests that turned out to be impossible."""
    withdrawn: Legs = field(default_factory=dict)
    """Legs of earlier updates that a report has taken back before they began."""
    retimed: Legs = field(default_factory=dict)
    """Legs of earlier updates that have begun, with the times that a report has given them."""
    late: dict[str, float] = field(default_factory=dict)
    """After a report, by how much the requests of the vehicles concerned will now be late."""


def take_update(state: State) -> Update:
    """What has not been told yet, so that nothing is lost if a solver fails on the way."""
    late = {id_: by for label in state.disturbed for id_, by in _lateness(state, label).items()}
    fresh = tuple(
        Unserved(*entry) for entry in islice(state.unserved.items(), len(state.reported), None)
    )
    update = Update({}, state.tentative_routes(), fresh, late=late)
    for label, told in sorted(state.recalled.items()):
        _compare(state, label, told, update)
    for label, driver in sorted(state.drivers.items()):
        if driver.reported < len(driver.legs):
            update.legs[label] = tuple(driver.legs[driver.reported :])
            driver.reported = len(driver.legs)
    state.reported += [entry.request for entry in fresh]
    state.recalled, state.disturbed = {}, {}
    return update


def _compare(state: State, label: int, told: list[Leg], update: Update) -> None:
    """A leg that was taken back and then planned just as before is no news."""
    driver = state.drivers.get(label)
    while told and driver and driver.reported < len(driver.legs):
        old, new = told[0], driver.legs[driver.reported]
        if (old.to, old.action) != (new.to, new.action):
            break
        if abs(old.depart - new.depart) + abs(old.arrive - new.arrive) < 1e-9:
            driver.legs[driver.reported] = old
        elif new.decided == old.decided and min(old.depart, new.depart) <= state.now:
            update.retimed[label] = (*update.retimed.get(label, ()), new)
        else:
            break
        told, driver.reported = told[1:], driver.reported + 1
    if told:
        update.withdrawn[label] = tuple(told)


def _lateness(state: State, label: int) -> dict[str, float]:
    committed = state.drivers[label].legs if label in state.drivers else []
    ahead = [leg for leg in committed if leg.arrive >= state.now]
    ahead += expected_legs(state, label) if label in state.routes else []
    ends = {leg: state.request(leg.to).latest for leg in ahead if leg.to and not leg.action}
    return {str(leg.to): leg.arrive - end for leg, end in ends.items() if exceeds(leg.arrive, end)}


def eta(state: State, request_id: str) -> float | None:
    state.require_request(request_id)
    if request_id in state.unserved or request_id in state.announced:
        return None
    key = state.table.keys[request_id]
    if key not in state.pending:
        legs = [leg for driver in state.drivers.values() for leg in driver.legs]
    elif (label := state.label_of(key)) is not None:
        legs = expected_legs(state, label)
    else:
        return None
    arrival = next(leg.arrive for leg in legs if leg.to == request_id and not leg.action)
    return max(arrival, state.seen[key].earliest)


def instance_of(state: State) -> Instance:
    """A day that an earlier release saved lacks the requests that no decision saw."""
    known = {*state.announced, *state.unseen, *(request.id for request in state.seen)}
    return replace(state.day, requests=tuple(state.request(i) for i in state.ids if i in known))


def plan_of(state: State) -> tuple[Plan, tuple[int, ...]]:
    """The committed legs, and the label of each of its vehicles."""
    labels = tuple(sorted(state.drivers))
    plan = Plan(
        instance=state.day.name,
        cutoff=state.rules.cutoff,
        slices=state.rules.slices,
        cost=state.cost,
        vehicles=tuple(tuple(state.drivers[label].legs) for label in labels),
        unserved=tuple(Unserved(*entry) for entry in state.unserved.items()),
        goods=state.day.goods,
        types=tuple(state.roster.type_of(label).id for label in labels if state.day.fleet.types),
        refused=tuple(state.refused),
        off_plan_from=state.off_plan_from,
        breakdowns=tuple(
            state.breakdown(label, labels.index(label) if label in labels else None)
            for label in state.broken
        ),
    )
    is_exact = not (
        state.features or state.events or any(r.is_optional for r in state.unseen.values())
    )
    return plan if is_exact else replace(
        plan, cost=costs_of(instance_of(state), plan).total
    ), labels
