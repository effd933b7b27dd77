"""A day as one offline page, with a map, a clock and a timeline for each vehicle."""

from typing import Any

import numpy as np

from dvrp.dispatch import Result
from dvrp.problem import Instance
from dvrp.templating import render_template


def replay_page(instance: Instance, result: Result) -> str:
    return render_template(
        "dvrp.replay", "replay.html", plan=result.plan, day=_day(instance, result)
    )


def _day(instance: Instance, result: Result) -> dict[str, Any]:
    """Places go by index, with the depot at 0."""
    plan, depot = result.plan, instance.depot
    index = {None: 0} | {request.id: n for n, request in enumerate(instance.requests, start=1)}
    places = np.array([depot.place, *(request.place for request in instance.requests)])
    reasons = {entry.request: entry.reason for entry in plan.unserved}

    def legs_of(number: int) -> list[dict[str, Any]]:
        legs = plan.vehicles[number]
        stops = [0, *(index[leg.to] for leg in legs)]
        lengths = instance.metric.between(places[stops[:-1]], places[stops[1:]]).tolist()
        return [
            {
                "from": origin,
                "to": target,
                "length": length,
                "decided": leg.decided,
                "depart": leg.depart,
                "arrive": leg.arrive,
                "done": leg.arrive + (instance.requests[target - 1].service if target else 0),
            }
            for leg, origin, target, length in zip(legs, stops, stops[1:], lengths, strict=False)
        ]

    return {
        "opens": depot.opens,
        "closes": depot.closes,
        "isClock": instance.clock is not None,
        "places": instance.metric.flatten(places, depot.place).tolist(),
        "requests": [
            {
                "id": request.id,
                "size": request.size,
                "known": instance.known_from(request, plan.cutoff),
                "unserved": reasons.get(request.id),
            }
            for request in instance.requests
        ],
        "vehicles": [{"label": label, "legs": legs_of(n)} for n, label in enumerate(result.labels)],
        "decisions": [
            {
                "time": decision.time,
                "routes": [
                    [label, [index[stop] for stop in stops]]
                    for label, stops in decision.routes.items()
                ],
            }
            for decision in result.trace
        ],
    }
