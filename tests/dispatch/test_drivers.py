"""When vehicles leave and come home on days beyond the paper's, worked out by hand."""

from dataclasses import astuple, replace

import pytest

from dvrp import (
    Depot,
    Dispatcher,
    Fleet,
    InvalidPlanError,
    Matrix,
    Proposal,
    Request,
    VehicleType,
    simulate,
)
from dvrp.solvers import Insertion
from tests.helpers import Answers, day, snapshots_of, with_fleet

IN_ORDER = Answers(lambda snapshot: [list(snapshot.requests)])
A_TRIP_EACH = Answers(lambda s: [[stop for node in s.requests for stop in (0, node)]])
LINE = day((4, 0, 1, 0, 2), (10, 0, 1, 0, 8), (20, 0, 1))


def legs_of(instance, solver=IN_ORDER, **options):
    """For each vehicle: to, decided, depart, arrive."""
    plan = simulate(instance, solver, **{"cutoff": 1, "slices": 10, "commitment": 0} | options).plan
    return [list(map(astuple, legs)) for legs in plan.vehicles]


def with_windows(instance, **windows):
    def framed(request):
        earliest, latest = windows.get(request.id, (request.earliest, request.latest))
        return replace(request, earliest=earliest, latest=latest)

    return replace(instance, requests=map(framed, instance.requests))


def test_a_loaded_trip_is_committed_whole_with_its_way_home():
    loaded = replace(LINE, goods="loaded", depot=Depot(0, 0, 0, 100, loading=5))
    assert legs_of(loaded) == [
        [("a", 40, 45, 49), ("b", 40, 51, 57), ("c", 40, 65, 75), (None, 40, 75, 95)]
    ]


def test_a_loaded_vehicle_shows_at_its_depot_and_takes_later_orders_on_a_new_trip():
    loaded = replace(day((10, 0, 6), (11, 0, 1, 5), vehicles=1), goods="loaded")
    assert legs_of(loaded, commitment=1) == [
        [("a", 0, 0, 10), (None, 0, 10, 20), ("b", 20, 20, 31), (None, 20, 31, 42)]
    ]
    (vehicle,) = snapshots_of(loaded, cutoff=1, commitment=1)[1].vehicles
    assert (vehicle.start, vehicle.ready, vehicle.room) == (0, 20, 10)


def test_a_second_loaded_trip_waits_until_it_is_due_itself():
    loaded = with_windows(replace(day((2, 0, 6), (3, 0, 6)), goods="loaded"), a=(0, 5))
    assert [leg[:2] for leg in legs_of(loaded, A_TRIP_EACH)[0][::2]] == [
        ("a", 0),
        ("b", 90),
    ]


def test_a_window_makes_a_vehicle_due_by_its_latest_departure():
    assert legs_of(with_windows(day((4, 0, 1)), a=(0, 39)))[0][0] == ("a", 30, 30, 34)


def test_given_decisions_take_the_place_of_slices():
    uneven = replace(with_windows(day((4, 0, 1)), a=(0, 39)), decisions=(3, 12, 36))
    assert legs_of(uneven) == [[("a", 12, 12, 16), (None, 36, 36, 40)]]


@pytest.mark.parametrize("goods", ["stock", "loaded"])
def test_once_ordering_has_closed_vehicles_leave_and_go_home_when_done(goods):
    assert legs_of(replace(LINE, goods=goods, orders_until=15)) == [
        [("a", 20, 20, 24), ("b", 20, 26, 32), ("c", 20, 40, 50), (None, 20, 50, 70)]
    ]


@pytest.mark.parametrize("goods", ["stock", "loaded"])
def test_each_trip_waits_for_its_windows_at_the_depot(goods):
    two = with_windows(day((4, 0, 6), (5, 0, 6)), a=(30, 40), b=(70, 80))
    assert legs_of(replace(two, goods=goods, orders_until=0), A_TRIP_EACH) == [
        [("a", 0, 26, 30), (None, 0, 30, 34), ("b", 0, 65, 70), (None, 0, 70, 75)]
    ]


def test_a_loaded_vehicle_that_is_told_to_leave_makes_only_its_first_trip():
    two = replace(day((1, 0, 1), (2, 0, 1)), goods="loaded")
    eager = Answers(lambda s: Proposal([[1, 0, 2]], leave=[0]) if s.is_first else [[1]])
    (legs,) = legs_of(two, eager)
    assert [(to, decided) for to, decided, *_ in legs if to] == [("a", 0), ("b", 90)]


def test_while_ordering_is_open_a_vehicle_with_stock_waits_at_the_depot_not_at_a_door():
    eager = Answers(lambda s: Proposal([list(s.requests)], leave=[0] if s.is_first else []))
    assert legs_of(replace(LINE, orders_until=90), eager) == [
        [("a", 0, 0, 4), ("b", 0, 6, 12), ("c", 20, 20, 30), (None, 30, 30, 50)]
    ]


def test_a_trip_that_must_wait_at_a_door_anyway_keeps_some_time_in_hand():
    """The trip's work is 50, and a's window leaves it 20 to start in."""
    apart = with_windows(replace(LINE, orders_until=0), a=(0, 24), c=(70, 80))
    assert legs_of(apart)[0][0] == ("a", 0, 17.5, 21.5)


def test_ordering_may_close_before_the_depot_opens():
    early = replace(day((1, 0, 1, -30), (2, 0, 1, -10)), orders_until=-20)
    (late,) = simulate(early, Insertion(), cutoff=1).plan.unserved
    assert (late.request, late.reason) == ("b", "it came after ordering had closed")


def test_the_longest_working_time_sends_a_waiting_vehicle_home():
    short = replace(day((4, 0, 1)), fleet=Fleet.of([VehicleType("van", 10, max_duration=35)]))
    assert legs_of(short, commitment=1) == [[("a", 0, 0, 4), (None, 30, 30, 34)]]


def test_a_vehicle_starts_late_enough_to_keep_its_longest_working_time():
    two = with_windows(day((4, 0, 6), (5, 0, 6)), b=(70, 80))
    fleet = Fleet.of([VehicleType("van", 10, max_duration=30)])
    (legs,) = legs_of(replace(two, fleet=fleet, orders_until=0), A_TRIP_EACH)
    assert (legs[0][2], legs[-1][3]) == (45, 75)


def test_a_vehicle_does_not_wait_where_a_cancellation_would_strand_it():
    """The way home from a takes 95, but 2 through b."""
    times = [[0, 1, 1], [95, 0, 1], [1, 1, 0]]
    matrix = Matrix(["depot", "a", "b"], times, times)
    dispatcher = Dispatcher(Depot(0, 0, 0, 100), Fleet(9), IN_ORDER, slices=10, travel=matrix)
    dispatcher.add(Request("a", 0, 0, 1, service=20, latest=5))
    dispatcher.add(Request("b", 0, 0, 1))
    assert [leg.to for leg in dispatcher.advance().legs[0]] == ["a", "b"]


def test_each_request_goes_to_the_type_that_is_cheapest_for_it():
    yard = Depot(50, 0, 0, 100, id="yard")
    types = [VehicleType("van", 10, 2), VehicleType("bike", 1, 2, yard, 30, fixed_cost=3)]
    mixed = replace(day((48, 0, 1), (2, 0, 5)), fleet=Fleet.of(types), orders_until=0)
    plan = simulate(mixed, Insertion()).plan
    assert (plan.types, plan.cost) == (("van", "bike"), 4 + 3 + 4)
    assert [legs[0].depart for legs in plan.vehicles] == [0, 30]


@pytest.mark.parametrize(
    ("instance", "routes", "fault"),
    [
        (
            with_windows(LINE, b=(0, 11)),
            [[1, 2, 3]],
            "request b at 12, after its window ends at 11",
        ),
        (with_fleet(LINE, reloads=False), [[1, 0, 2, 3]], "may make only one trip"),
        (
            replace(LINE, fleet=Fleet.of([VehicleType("van", 10, 3, max_duration=45)])),
            [[1, 2, 3]],
            "takes 50, and its vehicle may work for 45",
        ),
    ],
)
def test_a_route_that_breaks_a_rule_beyond_the_papers_is_refused_by_name(instance, routes, fault):
    with pytest.raises(InvalidPlanError, match=fault):
        simulate(instance, Answers(routes))


def test_a_snapshot_has_what_the_first_release_documented():
    instance = with_fleet(day((6, 0, 4, 0, 1), (6, 8, 7, 5, 2)), speed=2)
    now = snapshots_of(instance, cutoff=1, commitment=1)[1]
    out, unused = now.vehicles
    assert (now.now, now.depot, now.capacity, now.speed) == (10, instance.depot, 10, 2)
    assert (now.requests, now.keys.tolist(), now.used, now.fleet_size) == (
        range(1, 2),
        [1],
        1,
        None,
    )
    assert now.points.tolist() == [[0, 0], [6, 8], [6, 0]]
    assert now.distances.tolist() == [[0, 10, 6], [10, 0, 8], [6, 8, 0]]
    assert (now.sizes.tolist(), now.services.tolist()) == ([0, 7, 0], [0, 2, 0])
    assert (out.start, out.ready, out.room, out.route, out.last) == (2, 10, 6, (), 0)
    assert (now.length(out, [0, 1]), now.home_time(out, [0, 1])) == (26, 25)
    assert (now.fits(out, [1]), now.fits(out, [0, 1]), now.fits(unused, [1])) == (False, True, True)
    assert now.room_left(out, [0, 1]) == [6, 10, 3]
    assert (now.seen.releases.tolist(), now.rules.cutoff, now.memory) == ([0, 5], 1, {})
    assert (now.slice, now.decisions_left, now.past_cutoff, now.share_known) == (10, 9, False, 0.1)
    assert (now.budget.scale, now.stop_time()) == (0.03, None)


def test_a_live_day_tells_the_type_of_each_label():
    bike, van = VehicleType("bike", capacity=1), VehicleType("van", capacity=5)
    dispatcher = Dispatcher(Depot(0, 0, 0, 100), Fleet.of([bike, van]), Insertion())
    dispatcher.add(Request("piano", 3, 4, size=5))
    assert list(map(dispatcher.type_of, dispatcher.advance(100).legs)) == [van]
