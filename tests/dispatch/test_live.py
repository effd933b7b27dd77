import json
from dataclasses import replace

import pytest

from dvrp import Depot, Dispatcher, Fleet, InputError, Request, faults, generate, simulate
from dvrp.solvers import DE, GA, PSO, SISR, ContDVRP, Insertion, Priorities, Tour
from tests.helpers import ROOT, SMALL, awkward_day

SOLVERS = [SISR(), GA(), ContDVRP(PSO(), Priorities()), ContDVRP(DE(), Tour())]


def live(solver=None, **options):
    return Dispatcher(Depot(0, 0, 0, 100), Fleet(10), solver or Insertion(), slices=10, **options)


@pytest.mark.parametrize("solver", SOLVERS)
def test_fed_as_orders_come_and_restored_at_every_step_it_is_the_simulated_day(solver):
    day = generate(25, "heavy")
    options = {"cutoff": 1, "slices": 10, "budget": SMALL, "seed": 3}
    dispatcher = Dispatcher(day.depot, day.fleet, solver, name=day.name, **options)
    in_order = sorted(day.requests, key=lambda request: request.release)
    reported = {}
    for request in [*in_order, None]:
        if request:
            dispatcher.add(request)
        update = dispatcher.advance(max(request.release - 1e-3, 0) if request else day.depot.closes)
        for label, legs in update.legs.items():
            reported[label] = reported.get(label, ()) + legs
        dispatcher = Dispatcher.restore(dispatcher.save(), solver)
    result = dispatcher.finish()
    assert result == simulate(replace(day, requests=in_order), solver, **options)
    assert reported == dict(zip(result.labels, result.plan.vehicles, strict=True))


@pytest.mark.parametrize("solver", [Insertion(), *SOLVERS])
@pytest.mark.parametrize("seed", range(6))
def test_cancelling_at_any_time_leaves_a_valid_day(solver, seed):
    day = awkward_day(seed)
    dispatcher = Dispatcher(
        day.depot, day.fleet, solver, slices=10, budget=SMALL, metric=day.metric
    )
    kept = {request.id: replace(request, release=request.release / 2) for request in day.requests}
    for request in kept.values():
        dispatcher.add(request)
    while dispatcher.next_decision is not None:
        for stops in list(dispatcher.advance().tentative.values())[:1]:
            dispatcher.cancel(kept.pop(stops[-1]).id)
    assert faults(replace(day, requests=kept.values()), dispatcher.finish().plan) == []


def test_misuse_is_refused_and_changes_nothing():
    dispatcher = live()
    dispatcher.add(Request("a", 45, 0, 1))
    assert dispatcher.advance().legs[0][0].to == "a"
    before = dispatcher.save()
    for action, cause in [
        (lambda: dispatcher.cancel("a"), "a vehicle was sent to it"),
        (lambda: dispatcher.cancel("b"), "no request with the id b"),
        (lambda: dispatcher.add(Request("a", 1, 1, 1)), "already a request"),
        (lambda: dispatcher.add(Request("c", 1, 1, 11)), "above the capacity"),
        (lambda: dispatcher.advance(-1), "cannot go back"),
    ]:
        with pytest.raises(InputError, match=cause):
            action()
    assert dispatcher.save() == before


def test_legs_committed_before_a_solver_fails_are_still_reported():
    class FailsOnce(Insertion):
        failures = [RuntimeError("out of luck")]  # noqa: RUF012

        def solve(self, snapshot, rng):
            if snapshot.now == 10 and self.failures:
                raise self.failures.pop()
            return super().solve(snapshot, rng)

    dispatcher = live(FailsOnce())
    dispatcher.add(Request("far", 45, 0, 1))
    dispatcher.add(Request("near", 0, 9, 10))
    with pytest.raises(RuntimeError, match="out of luck"):
        dispatcher.advance(20)
    assert [legs[0].to for legs in dispatcher.advance(20).legs.values()] == ["far"]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[:-20], "damaged"),
        (lambda text: text.replace('"format": 3', '"format": 4'), "newer dvrp"),
        (lambda text: text.replace('"routes"', '"roots"'), "damaged"),
    ],
)
def test_a_damaged_state_is_refused(damage, cause):
    with pytest.raises(InputError, match=cause):
        Dispatcher.restore(damage(live().save()), Insertion())


def test_a_state_of_format_1_still_opens():
    saved = (ROOT / "tests/stored/dispatcher-1.json").read_text()
    plan = Dispatcher.restore(saved, GA(specimens=3, islands=1)).finish().plan
    assert faults(generate(12), plan) == []
    first = next(iter(json.loads(saved)["drivers"].values()))["legs"][0]
    assert any(
        (legs[0].to, legs[0].depart) == (first["to"], first["depart"]) for legs in plan.vehicles
    )
