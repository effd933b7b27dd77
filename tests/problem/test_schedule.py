"""The one schedule, on a route worked out by hand."""

import pytest

from dvrp.problem.schedule import Visit, schedule

ROUTE = [
    Visit(10, latest=40, service=2, loading=3),
    Visit(5, earliest=50, latest=60, service=4),
    Visit(6, latest=100),
]


def test_a_vehicle_loads_before_it_leaves_and_waits_for_a_window():
    timed = schedule(0, ROUTE)
    assert (timed.departs, timed.arrives, timed.waited) == ([3, 15, 54], [13, 20, 60], [0, 30, 30])
    assert (timed.end, timed.late) == (60, None)


def test_the_tightest_later_stop_sets_each_deadline():
    timed = schedule(0, [ROUTE[0]._replace(latest=99), *ROUTE[1:]])
    assert (timed.deadlines, timed.slack) == ([53, 60, 100], 40)


def test_a_later_start_saves_only_the_waiting_that_the_windows_allow():
    timed = schedule(0, ROUTE)
    assert (timed.slack, timed.duration) == (27, 33)
    assert (timed._replace(longest=33).is_valid, timed._replace(longest=32.9).is_valid) == (
        True,
        False,
    )


@pytest.mark.parametrize(
    ("visits", "longest", "start"), [(1, 99, 0), (3, 99, 27 - 0.05 * 30), (1, 45, 15)]
)
def test_the_useful_start_avoids_waiting_and_too_long_a_day(visits, longest, start):
    assert schedule(0, ROUTE)._replace(longest=longest).useful_start(visits) == start


@pytest.mark.parametrize(("start", "late"), [(27, None), (27.1, 0)])
def test_arriving_as_a_window_ends_is_on_time(start, late):
    assert schedule(start, ROUTE).late == late


def test_loading_does_not_begin_before_the_goods_are_there():
    timed = schedule(0, [ROUTE[0]._replace(not_before=20)])
    assert (timed.departs, timed.waited) == ([23], [20])
