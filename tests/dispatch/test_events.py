"""Deciding by events, and answering at once."""

from dataclasses import replace

import pytest

from dvrp import (
    Budget,
    Depot,
    Dispatcher,
    Feature,
    Fleet,
    InputError,
    Instance,
    InvalidPlanError,
    Pickup,
    Request,
    VehicleType,
    faults,
    simulate,
)
from dvrp.solvers import SISR, Insertion
from dvrp.solvers.insertion import complete
from dvrp.suites.town import town_day

DEPOT = Depot(0, 0, opens=0, closes=1000)


def live(solver=None, vehicles=1, **options):
    options = {"decide": "events", "goods": "loaded", "slices": 10} | options
    return Dispatcher(DEPOT, Fleet(10, vehicles), solver or Insertion(), **options)


class Watching:
    """A solver of the release's kind, which plans from scratch and keeps what it was shown."""

    def __init__(self):
        self.shown = []

    def solve(self, snapshot, rng):
        self.shown.append(snapshot)
        return complete(snapshot, [])


def test_an_order_that_cannot_wait_for_a_slice_is_served_by_events():
    day = Instance("d", DEPOT, Fleet(10), [Request("A", 16, 0, 1, 101, latest=126)], goods="loaded")
    by_slices = simulate(day, Insertion(), cutoff=1, slices=10).plan
    assert "could not wait for the next decision" in by_slices.unserved[0].reason
    by_events = simulate(day, Insertion(), cutoff=1, slices=10, decide="events").plan
    assert (by_events.cost, by_events.unserved, faults(day, by_events)) == (32, (), [])


def test_a_vehicle_leaves_when_it_is_due_and_takes_what_has_come_by_then():
    dispatcher = live()
    dispatcher.add(Request("A", 20, 0, 1, latest=190))
    assert dispatcher.advance(150).legs == {}
    dispatcher.add(Request("B", 21, 0, 1, latest=250))
    legs = dispatcher.advance(170).legs[0]
    assert {leg.to for leg in legs} == {"A", "B", None}
    assert 165 < legs[0].depart == legs[0].decided < 170


@pytest.mark.parametrize("decide", ["events", "slices"])
def test_an_order_added_to_a_live_day_is_released_then(decide):
    dispatcher = live(decide=decide)
    dispatcher.advance(250)
    dispatcher.add(Request("A", 3, 4, 1))
    assert dispatcher.instance.requests[0].release == 250


@pytest.mark.parametrize("decide", ["events", "slices"])
@pytest.mark.parametrize("goods", ["loaded", "stock"])
def test_the_answer_is_what_then_happens(decide, goods):
    dispatcher = live(decide=decide, goods=goods)
    dispatcher.advance(110)
    answer = dispatcher.offer(Request("A", 30, 0, 1, latest=460))
    assert (answer.accepted, answer.vehicle, answer.reason) == (True, 0, None)
    assert dispatcher.finish().plan.vehicles[0][0].arrive == pytest.approx(answer.eta)
    assert dispatcher.eta("A") == pytest.approx(answer.eta)


def test_a_promise_stands_though_two_later_orders_would_be_more():
    dispatcher = live(SISR(), budget=Budget(0.05))
    dispatcher.advance(10)
    assert dispatcher.offer(Request("east", 50, 0, 1, earliest=300, latest=310)).accepted
    west = Request("west", -50, 0, 1, earliest=300, latest=310)
    refusal = dispatcher.offer(west)
    assert (refusal.accepted, refusal.eta, refusal.vehicle) == (False, None, None)
    assert "no vehicle had time left" in refusal.reason
    for id_ in "12":
        dispatcher.add(replace(west, id=id_))
    plan = dispatcher.finish().plan
    assert ([leg.to for leg in plan.vehicles[0]], plan.refused) == (["east", None], ("west",))


def test_a_solver_that_would_drop_a_promise_is_overruled():
    dispatcher = live(Watching())
    dispatcher.advance(10)
    dispatcher.offer(Request("small", 50, 0, 1, earliest=300, latest=310))
    dispatcher.add(Request("large", -50, 0, 9, earliest=300, latest=310))
    assert [entry.request for entry in dispatcher.finish().plan.unserved] == ["large"]


def test_a_solver_is_not_shown_the_orders_that_keep_their_vehicle_unless_it_can_see_that():
    dispatcher = live(solver := Watching(), vehicles=3, keep_vehicle=True)
    dispatcher.advance(10)
    label = dispatcher.offer(Request("kept", 50, 0, 9)).vehicle
    dispatcher.add(Request("free", -50, 0, 9, release=100))
    result = dispatcher.finish()
    assert {(len(s.requests), s.features) for s in solver.shown} == {(1, frozenset())}
    assert result.plan.vehicles[result.labels.index(label)][0].to == "kept"


class Choosy(Watching):
    def answer(self, snapshot, node, rng):
        self.shown.append(snapshot)
        return complete(snapshot, []) if snapshot.sizes[node] < 5 else None


def test_a_solver_takes_part_in_the_answer():
    dispatcher = live(Choosy())
    assert dispatcher.offer(Request("small", 5, 0, 1)).accepted
    assert "orders still to come" in dispatcher.offer(Request("large", 5, 0, 8)).reason
    dispatcher.add(Request("not asked", 5, 0, 8, release=5))
    assert [entry.request for entry in dispatcher.finish().plan.unserved] == ["large"]


def test_an_answer_that_breaks_a_rule_leaves_the_day_as_it_was():
    class Wrong(Watching):
        def answer(self, snapshot, node, rng):
            return [[node, node]]

    dispatcher = live(Wrong())
    with pytest.raises(InvalidPlanError, match="visited 2 times"):
        dispatcher.offer(Request("A", 5, 0, 1))
    assert dispatcher.instance.requests == ()


def test_an_answer_on_a_large_day_looks_at_a_few_routes_only():
    dispatcher = live(solver := Choosy(), vehicles=None)
    for request in town_day(300).requests:
        dispatcher.add(Request(request.id, request.x, request.y, 1))
    dispatcher.advance(1)
    assert dispatcher.offer(Request("new", 1, 1, 1)).accepted
    assert [len(snapshot.requests) <= 70 for snapshot in solver.shown] == [False, True]


@pytest.mark.parametrize("solver", [Insertion(), SISR()])
def test_later_orders_change_no_earlier_answer_or_leg(solver):
    day = town_day(40, seed=3)
    orders = [replace(r, latest=r.release + 100) for r in day.requests]
    day = replace(day, fleet=replace(day.fleet, vehicles=1), requests=orders)
    noon, options = 720, {"decide": "events", "answer": "at-once", "budget": Budget(0.02)}
    early = [r for r in orders if r.release <= noon]

    def morning(requests):
        plan = simulate(replace(day, requests=requests), solver, slices=10, **options).plan
        legs = [leg for leg in plan.vehicles[0] if leg.decided <= noon]
        return legs, [r.id for r in early if r.id in plan.refused]

    legs, refused = morning(orders)
    assert legs
    assert refused
    assert morning(early) == (legs, refused)


def test_a_vehicle_with_no_limit_in_a_further_measure_takes_any_amount():
    kinds = [VehicleType("bike", 9, capacities={"volume": 1}), VehicleType("flatbed", 9)]
    dispatcher = Dispatcher(Depot(0, 0, 0, 100), Fleet.of(kinds), Insertion())
    answer = dispatcher.offer(Request("sofa", 5, 0, 1, sizes={"volume": 50}))
    assert answer.accepted
    assert dispatcher.type_of(answer.vehicle).id == "flatbed"


def test_a_solver_is_never_handed_a_rule_that_it_has_not_accepted():
    with pytest.raises(InputError, match=f"cannot plan {Feature.PAIRS}"):
        live(Watching()).add(Request("A", 5, 0, 1, pickup=Pickup(1, 1)))


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ({"decide": "often"}, "decide must be events or slices"),
        ({"answer": "now"}, "answer must be at-once or later"),
        ({"margin": -1}, "margin must be"),
    ],
)
def test_a_bad_option_is_named(option, cause):
    with pytest.raises(InputError, match=cause):
        live(**option)
