"""How far an order or a vehicle has come."""

from typing import Literal

from dvrp.dispatch.deciding.commit import expected_legs
from dvrp.dispatch.live.rewinding import done_at
from dvrp.dispatch.state.state import State
from dvrp.problem import Leg, Plan, Unserved

Status = Literal["waiting", "planned", "dispatched", "done", "refused", "unserved", "cancelled"]


def progress_of(state: State, id_: str) -> tuple[Status, int | None]:
    """The status, and the vehicle's label. A stop that nobody reports on goes as planned."""
    if id_ in state.unserved:
        return "refused" if id_ in state.refused else "unserved", None
    if id_ in state.announced:
        return "waiting", None
    if (key := state.table.keys[id_]) in state.pending:
        label = state.label_of(key)
        return (
            "waiting" if label is None else "dispatched" if key in state.on_board else "planned",
            label,
        )
    label, indices = state.legs_to(id_)
    assert label is not None
    driver, last = state.drivers[label], indices[-1]
    is_done = last < driver.finished or done_at(state, driver.legs[last]) <= state.now
    return "done" if is_done else "dispatched", label


def all_legs(state: State, label: int) -> tuple[Leg, ...]:
    """Those that are committed, and then those that are expected."""
    committed = state.drivers[label].legs if label in state.drivers else []
    is_working = label not in state.broken and bool(committed or label in state.routes)
    return (*committed, *(expected_legs(state, label) if is_working else ()))


def outlook(state: State, labels: list[int]) -> tuple[Plan, tuple[int, ...]]:
    """The plan of these vehicles if nothing more happens, and the labels of those that go out."""
    legs = {label: own for label in labels if (own := all_legs(state, label))}
    plan = Plan(
        instance=state.day.name,
        cutoff=1.0,
        slices=state.rules.slices,
        cost=state.cost,
        vehicles=tuple(legs.values()),
        unserved=tuple(Unserved(*entry) for entry in state.unserved.items()),
        goods=state.day.goods,
        types=tuple(state.roster.type_of(label).id for label in legs if state.day.fleet.types),
        refused=tuple(state.refused),
        breakdowns=tuple(
            state.breakdown(label, n) for n, label in enumerate(legs) if label in state.broken
        ),
    )
    return plan, tuple(legs)
