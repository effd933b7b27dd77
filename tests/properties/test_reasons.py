"""Every unserved request's reason is true, by the brute force's timing of a trip to it alone."""

import math
from dataclasses import replace

from dvrp import simulate
from dvrp.solvers import Insertion
from tests.days import rich_day
from tests.properties import brute


def claims(day, request, decisions):
    """Whether each reason would be true, by the words that tell it from the others."""
    seen = next((time for time in decisions if time >= request.release), math.inf)
    roomy = [kind for kind in day.fleet.kinds if kind.capacity >= request.size]

    def able(stop=request, now=-math.inf):
        return [kind for kind in roomy if brute.route_cost(day, kind, [stop], now) < math.inf]

    def is_reached(kind, now=-math.inf):
        depot = kind.depot or day.depot
        start = max(now, day.depot.opens, depot.opens, kind.start)
        return start + depot.loading + brute.leg(day, depot, request)[1] <= request.latest

    any_time = able(replace(request, earliest=-math.inf, latest=math.inf))
    when_seen = able(now=seen) if seen < math.inf else []
    when_known = able(now=request.release)
    came_late = able() and not when_known
    return {
        "after ordering had closed": day.orders_until is not None
        and request.release > day.orders_until,
        "after the day's last decision": seen == math.inf,
        "can reach it before its window ends": not any(map(is_reached, roomy)),
        "takes longer than": not any_time,
        "opens too late": any_time and not able() and request.earliest > day.depot.opens,
        "fits the shift of no": any_time and not able(),
        "too late to reach it": came_late
        and not any(is_reached(k, request.release) for k in able()),
        "known too late to serve it": came_late,
        "could not wait for the next decision": when_known and not when_seen,
        "had time left": able() and all(kind.count for kind in when_seen) and day.fleet.reloads,
        "had time and room left": able() and all(kind.count for kind in when_seen),
    }


def test_every_unserved_request_has_a_true_reason():
    given = set()
    for seed in range(100):
        day = rich_day(seed)
        result, requests = simulate(day, Insertion(), slices=6), {r.id: r for r in day.requests}
        for entry in result.plan.unserved:
            truth = claims(day, requests[entry.request], [past.time for past in result.trace])
            (words,) = (words for words in truth if words in entry.reason)
            assert truth[words], (seed, entry)
            given.add(words)
    assert given == set(truth)
