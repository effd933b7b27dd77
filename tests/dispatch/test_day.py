"""The rules of the day, on cases worked out by hand."""

from dataclasses import astuple

import pytest

from dvrp import Budget, Fleet, InvalidPlanError, Proposal, faults, simulate
from dvrp.dispatch import measures
from dvrp.dispatch.deciding.adopting import match_labels
from dvrp.dispatch.model.settings import default_commitment
from dvrp.dispatch.state.roster import Roster
from dvrp.solvers import GA, PSO, ContDVRP, FleetPenalty, Insertion
from tests.helpers import Answers, day, snapshots_of

IN_ORDER = Answers(lambda snapshot: [list(snapshot.requests)])


def test_a_due_vehicle_commits_only_what_it_leaves_for_in_this_slice():
    """The route takes 50. Eq. 14's threshold is 100 - (0.1 + 0.1) * 100, so it is due at 30."""
    instance = day((4, 0, 1, 0, 2), (10, 0, 1, 0, 8), (20, 0, 1))
    (legs,) = simulate(instance, IN_ORDER, slices=10, commitment=0.1).plan.vehicles
    assert list(map(astuple, legs)) == [
        ("a", 30, 30, 34),
        ("b", 30, 36, 42),
        ("c", 50, 50, 60),
        (None, 80, 80, 100),  # it waits at its last stop until it must go home
    ]


def test_a_solver_may_send_a_vehicle_early():
    eager = Answers(Proposal([[1]], leave=[0]))
    assert simulate(day((4, 0, 1)), eager, slices=10).plan.vehicles[0][0].depart == 0


def test_requests_appear_at_the_first_decision_from_their_release():
    instance = day((1, 0, 1, 20), (2, 0, 1, 21), (3, 0, 1, 50), (4, 0, 1, 51))
    trace = simulate(instance, Insertion(), slices=10).trace
    assert [decision.known for decision in trace[:7]] == [1, 1, 2, 3, 3, 4, 4]


def test_a_snapshot_holds_nothing_of_the_future():
    first = snapshots_of(day((1, 0, 1), (50, 50, 9, 30), closes=500))[0]
    assert first.points.tolist() == [[0, 0], [1, 0]]
    assert (len(first.vehicles), len(first.seen.sizes)) == (1, 1)


@pytest.mark.parametrize(
    ("routes", "fault"),
    [
        ([[1, 2], [3]], "2 over the capacity"),
        ([[1, 0, 2, 0, 3]], "ends at 120, after closing time 100"),
        ([[1], [2], [3, 1]], "request a is visited 2 times"),
        ([[1], [2]], "request c is left out"),
        ([[1], [2], [3, 9]], "node 9 is not a pending request"),
        ([[1], [2], [], [3]], "4 routes for 3 vehicles"),
        ([[1.5]], "lists of node numbers"),
        (None, "lists of node numbers"),
    ],
)
def test_an_invalid_plan_is_refused_by_name(routes, fault):
    with pytest.raises(InvalidPlanError, match=fault):
        simulate(day((20, 0, 6), (0, 20, 6), (-20, 0, 1)), Answers(routes))


def test_what_cannot_be_served_is_listed_with_its_reason():
    instance = day((60, 0, 1), (30, 0, 1, 50), (0, 1, 1, 99), (0, 45, 1), (0, -46, 1), vehicles=1)
    plan = simulate(instance, Insertion(), cutoff=1, slices=10).plan
    assert {entry.request: entry.reason for entry in plan.unserved} == {
        "a": "the trip there and back takes longer than the working day",
        "b": "it became known too late to serve it and be back by closing time",
        "c": "it became known after the day's last decision",
        "e": "no vehicle had time left for it",
    }
    assert faults(instance, plan) == []


def test_once_time_is_up_the_solver_is_asked_only_about_new_requests():
    instance = day((1, 0, 1), (2, 0, 1, 30))
    assert [
        s.now
        for s in snapshots_of(instance, budget=Budget(seconds=1e-9))
        if s.depot == instance.depot
    ] == [0, 30]
    hurried = simulate(instance, Insertion(), budget=Budget(seconds=1e-9))
    assert hurried == simulate(instance, Insertion())


def test_waiting_routes_keep_their_labels():
    assert match_labels(
        [[5, 6], [1, 2, 3], [9]], {1: 2, 2: 2, 3: 1, 5: 1, 9: 0}, {0}, 0, Roster(Fleet(1).kinds)
    ) == [
        1,
        2,
        3,
    ]
    swapping = Answers(lambda s: [[n] for n in s.requests][:: 1 if s.decisions_left % 2 else -1])
    result = simulate(day((1, 0, 1), (0, 1, 1)), swapping, slices=10, commitment=0)
    assert measures.instability(result) == ([0] * 10, [0] * 10)


@pytest.mark.parametrize(
    ("solver", "times"),
    [
        (ContDVRP(PSO()), [0.04, 0.04, 0.04, 0.2, 0.3, 0.3]),
        (ContDVRP(PSO(), penalty=FleetPenalty()), [0.2, 0.2, 0.2, 0.25, 0.35, 0.35]),
        (GA(), [0.15, 0.15, 0.15, 0.2, 0.35, 0.35]),
    ],
)
def test_commitment_follows_the_nearest_row_of_table_7(solver, times):
    assert [default_commitment(solver, c) for c in (0, 0.5, 0.55, 0.6, 0.7, 1)] == times


def test_the_measures_on_a_day_worked_out_on_paper():
    """a and d (after the cut-off) are known at 0, b from 25 and c from 50.

    At 0 the plan is {a, d}. At 25 it is {a, b}, {d}, and a is committed. At 50 it is
    {a}, {d, b, c}, which is final.
    """
    instance = day((30, 0, 1), (1, 0, 1, 20), (2, 0, 1, 40), (3, 0, 1, 90))
    plans = {
        0: [[1, 2]],
        25: Proposal([[1, 3], [2]], leave=[0]),
        50: Proposal([[], [1, 2, 3]], leave=[1]),
    }
    result = simulate(instance, Answers(lambda s: plans[s.now]), slices=4, commitment=0)
    assert measures.dod(instance, 0.5) == 2 / 4
    assert measures.effective_dod(instance, 0.5) == pytest.approx((0.2 + 0.4) / 4)
    assert measures.empirical_dod(instance, result) == 1 / 4
    assert measures.instability(result) == ([0, 1 / 2, 1 / 3, 0], [1 / 2, 1 / 3, 0, 0])
