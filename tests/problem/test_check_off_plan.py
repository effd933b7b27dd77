"""The checker on days with delays and breakdowns."""

from dataclasses import replace

from dvrp.problem import Action, Breakdown, Leg, Plan, faults
from dvrp.problem.delays import Delays
from tests.helpers import day
from tests.problem.rider import DAY, LEGS, driving, leg

LATE = (*LEGS[:3], leg("meal", 19, 30, delay=7), leg(None, 30, 300, Action.END, delay=253))


def test_a_stop_may_be_late_only_once_a_report_has_come():
    assert faults(DAY, driving(*LATE, off_plan_from=20)) == []
    assert faults(DAY, driving(*LATE, off_plan_from=31)) == [
        "vehicle 1 reaches request meal after its window ends"
    ]
    assert len(faults(DAY, driving(*LATE))) == 2


def test_a_simulated_drive_takes_as_long_as_its_draw_says():
    instance, delays = day((10, 0, 1), closes=999), Delays(0.5, seed=3)
    depot, place = instance.sites
    out, back = 10 * delays.factor(depot, place), 10 * delays.factor(place, depot)

    def arriving_at(time):
        legs = Leg("a", 0, 0, time), Leg(None, 0, time, time + back)
        return faults(instance, Plan("day", 1, 1, 20, (legs,), off_plan_from=0, delays=delays))

    assert abs(out - 10) > 0.5
    assert arriving_at(out) == []
    assert arriving_at(out - 0.1) == [
        "vehicle 1 reaches request a faster than it can drive (eq. 8)"
    ]


def test_a_vehicle_stops_where_it_breaks_down_with_whatever_is_on_board():
    def broken_at(time):
        return faults(DAY, driving(*LEGS[:3], off_plan_from=time, breakdowns=(Breakdown(time, 0),)))

    assert broken_at(20) == []
    assert broken_at(17) == ["vehicle 1 drives on after it has broken down"]


def test_another_vehicles_breakdown_excuses_nothing():
    plan = driving(*LEGS[:3], off_plan_from=20)
    assert faults(DAY, replace(plan, breakdowns=(Breakdown(20, None),))) == [
        "vehicle 1 does not end its day at garage",
        "vehicle 1 picks up request meal and does not deliver it on that trip",
    ]
