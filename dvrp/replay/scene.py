"""The data for the replay's scripts. Places are indexed with depots first, then requests."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from dvrp.dispatch import Result
from dvrp.formats.plans.figures import units_of
from dvrp.formats.plans.itinerary import Call, itineraries
from dvrp.problem import Depot, Instance, Metric, Plan, Request
from dvrp.problem.metric import Floats
from dvrp.roads import Streets

_DIGITS = 5  # of the map's width: a pixel at a hundredfold zoom
_WORTH_CROPPING = 0.25  # of the day, at either end, in which nothing happens


def scene_of(day: Instance, result: Result, streets: Streets) -> dict[str, Any]:
    plan, network, units = result.plan, day.network(day.sites), units_of(day)
    places: list[Depot | Request] = [*day.depots, *day.requests]
    index = {place: number for number, place in enumerate(places)}
    points = network.points()
    digits = _DIGITS - math.floor(math.log10(np.ptp(points, axis=0).max() or 1))
    reasons = {entry.request: entry.reason for entry in plan.unserved}

    def drawn(corners: Floats) -> list[list[float]]:
        return np.round(corners, digits).tolist()  # type: ignore[no-any-return]

    def call_to_dict(call: Call) -> dict[str, Any]:
        times = {name: getattr(call, name) for name in ("arrive", "begin", "done", "leave")}
        return {"place": index[call.place], **times}

    vehicles, ways = [], {}
    for label, legs, (name, calls) in zip(
        result.labels, plan.vehicles, itineraries(day, plan), strict=True
    ):
        stops = [index[call.place] for call in calls]
        for here, there in pairwise(stops):
            if way := streets.get((places[here].place, places[there].place)):
                ways[f"{here},{there}"] = drawn(day.metric.flatten(np.array(way), day.depot.place))
        vehicles.append(
            {
                "label": label,
                "name": name if day.fleet.types else f"Driver {name}",
                "calls": list(map(call_to_dict, calls)),
                "decided": [leg.decided for leg in legs],
                "lengths": network.between(stops[:-1], stops[1:])[0].tolist(),
            }
        )

    return {
        "span": _span(day, plan),
        "isClock": day.clock is not None,
        "minute": units.minute,
        "distanceUnit": units.distance,
        "mapUnit": _map_unit(day),
        "points": drawn(points),
        "ways": ways,
        "depots": [depot.id if day.fleet.types else "depot" for depot in day.depots],
        "requests": [
            {
                "id": request.id,
                "size": request.size,
                "known": day.known_from(request, plan.cutoff),
                "window": _window(request),
                "unserved": reasons.get(request.id),
            }
            for request in day.requests
        ],
        "vehicles": vehicles,
        "decisions": _decisions(day, result, index),
    }


def _window(request: Request) -> list[float | None] | None:
    ends = request.earliest, request.latest
    return [end if math.isfinite(end) else None for end in ends] if request.has_window else None


def _map_unit(day: Instance) -> str | None:
    if not day.has_coordinates:
        return None
    if day.metric is Metric.GEOGRAPHIC:
        return "km"
    return "units" if day.travel is None else "units of x and y"


def _span(day: Instance, plan: Plan) -> tuple[float, float]:
    """The times to show: the working day, without a long empty stretch at either end."""
    opens, closes = min(d.opens for d in day.depots), max(d.closes for d in day.depots)
    if not plan.vehicles:
        return opens, closes
    known = [day.known_from(request, plan.cutoff) for request in day.requests]
    times = [time for time in known if opens < time < closes]
    for _, calls in itineraries(day, plan):
        times += [calls[0].begin, calls[-1].arrive]
    first, last = min(times), max(times)
    margin, empty = 0.03 * (last - first) or 1, _WORTH_CROPPING * (closes - opens)
    return (
        max(first - margin, opens) if first - opens > empty else opens,
        min(last + margin, closes) if closes - last > empty else closes,
    )


def _decisions(
    day: Instance, result: Result, index: dict[Depot | Request, int]
) -> list[dict[str, Any]]:
    """Each tentative route as its vehicle's label, its depot and its stops."""
    by_id = {request.id: index[request] for request in day.requests}
    homes = [index[day.shift(kind).depot] for kind in day.fleet.kinds]

    def route(label: int, stops: tuple[str | None, ...]) -> tuple[int, int, list[int]]:
        home = homes[label % len(homes)]  # labels go round the types in turn
        return label, home, [home if stop is None else by_id[stop] for stop in stops]

    return [
        {"time": decision.time, "routes": [route(*pair) for pair in decision.routes.items()]}
        for decision in result.trace
    ]
