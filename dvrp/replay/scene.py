"""The data for the replay's scripts. A place is an index of the day's `sites`."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from dvrp.dispatch import Result
from dvrp.formats.plans.figures import units_of
from dvrp.formats.plans.itinerary import Call, Itinerary, Purpose, itineraries
from dvrp.formats.plans.unserved import outcomes
from dvrp.problem import Feature, Instance, Leg, Metric, Pickup, Request
from dvrp.problem.features import rich_features
from dvrp.problem.metric import Floats
from dvrp.replay.places import Places
from dvrp.roads import Streets

_DIGITS = 5  # of the map's width: a pixel at a hundredfold zoom
_WORTH_CROPPING = 0.25  # of the day, at either end, in which nothing happens
_LOAD_VARIES = {Feature.PAIRS, Feature.COLLECTIONS, Feature.CAPACITIES}


def scene_of(day: Instance, result: Result, streets: Streets) -> dict[str, Any]:
    plan, network, units, places = result.plan, day.network(day.sites), units_of(day), Places(day)
    points, measures = network.points(), day.fleet.measures
    digits = _DIGITS - math.floor(math.log10(np.ptp(points, axis=0).max() or 1))
    missed = {request.id: rest for request, *rest in outcomes(day, plan)}

    def drawn(corners: Floats) -> list[list[float]]:
        return np.round(corners, digits).tolist()  # type: ignore[no-any-return]

    vehicles, ways, driven = [], {}, itineraries(day, plan)
    for label, legs, own in zip(result.labels, plan.vehicles, driven, strict=True):
        stops = list(map(places.of_call, own.calls))
        for here, there in pairwise(stops):
            if way := streets.get((network.sites[here][1:], network.sites[there][1:])):
                ways[f"{here},{there}"] = drawn(day.metric.flatten(np.array(way), day.depot.place))
        vehicles.append(
            {
                "label": label,
                "name": own.name if day.fleet.types else f"Driver {own.name}",
                "calls": [
                    _call(*pair, places) for pair in zip(own.calls, [None, *legs], strict=True)
                ],
                "decided": [leg.decided for leg in legs],
                "lengths": network.between(stops[:-1], stops[1:])[0].tolist(),
                "capacities": list(map(_finite, own.kind.capacities_in(measures))),
                "brokeDown": own.broke_down,
            }
        )

    return {
        "span": _span(day, plan.cutoff, driven),
        "isClock": day.clock is not None,
        "minute": units.minute,
        "distanceUnit": units.distance,
        "mapUnit": _map_unit(day),
        "measures": [day.fleet.measure, *measures],
        "showsLoad": bool(rich_features(day) & _LOAD_VARIES),
        "points": drawn(points),
        "ways": ways,
        "depots": len(day.depots),
        "names": places.names(),
        "ownEnds": places.own_ends(),
        "requests": [
            {
                "id": request.id,
                "sizes": request.sizes_in(measures),
                "known": day.known_from(request, plan.cutoff),
                "window": _window(request),
                "missed": missed.get(request.id),
                **_particulars(request, measures, places),
            }
            for request in day.requests
        ],
        "vehicles": vehicles,
        "breakdowns": [
            breakdown.time for breakdown in plan.breakdowns if breakdown.vehicle is None
        ],
        "decisions": [
            {"time": each.time, "routes": [places.route(*pair) for pair in each.routes.items()]}
            for each in result.trace
        ],
    }


def _call(call: Call, leg: Leg | None, places: Places) -> dict[str, Any]:
    fields = {name: getattr(call, name) for name in ("purpose", "arrive", "begin", "done", "leave")}
    is_elsewhere = call.purpose in (Purpose.PICKUP, Purpose.MOVE)
    rare = {
        "order": places.of_request(call.request) if call.request and is_elsewhere else None,
        "delay": leg and leg.delay,
        "lateness": call.lateness,
    }
    return {"place": places.of_call(call), "load": call.load, **fields, **_given(rare)}


def _particulars(request: Request, measures: tuple[str, ...], places: Places) -> dict[str, Any]:
    pickup = request.pickup
    return _given(
        {
            "pickup": pickup and {"place": places.of_site(pickup.site), "window": _window(pickup)},
            "collects": request.collects_any and request.collects_in(measures),
            "skills": request.skills,
            "prize": _finite(request.prize),
        }
    )


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value}


def _finite(number: float) -> float | None:
    return number if math.isfinite(number) else None


def _window(task: Request | Pickup) -> list[float | None] | None:
    return [_finite(task.earliest), _finite(task.latest)] if task.has_window else None


def _map_unit(day: Instance) -> str | None:
    if not day.has_coordinates:
        return None
    if day.metric is Metric.GEOGRAPHIC:
        return "km"
    return "units" if day.travel is None else "units of x and y"


def _span(day: Instance, cutoff: float, driven: list[Itinerary]) -> tuple[float, float]:
    """The times to show: the working day and any overtime, less a long empty start or end."""
    opens, closes = min(d.opens for d in day.depots), max(d.closes for d in day.depots)
    if not driven:
        return opens, closes
    known = [day.known_from(request, cutoff) for request in day.requests]
    times = [time for time in known if opens < time < closes]
    for own in driven:
        times += [own.calls[0].begin, max(own.calls[-1].done, own.broke_down or -math.inf)]
    first, last = min(times), max(times)
    margin, empty = 0.03 * (last - first) or 1, _WORTH_CROPPING * (closes - opens)
    return (
        max(first - margin, opens) if first - opens > empty else opens,
        min(last + margin, closes) if closes - last > empty else max(closes, last),
    )
