"""The data of the dispatcher's board: the replay's scene of the day as it is now expected."""

from dataclasses import replace

from dvrp.dispatch import Result
from dvrp.dispatch.state.state import State
from dvrp.problem import Instance, Matrix, Metric, Unserved
from dvrp.problem.tolerance import exceeds
from dvrp.replay.scene import scene_of
from dvrp.serve.names import Names, labels_of, title_of
from dvrp.serve.progress import outlook
from dvrp.serve.store import Json


def board_of(state: State, day: Instance, names: Names) -> Json:
    """A file's orders appear at their release."""
    labels = labels_of(state)
    plan, out = outlook(state, labels)
    known = [request for request in day.requests if not exceeds(request.release, state.now)]
    ids = {request.id for request in known}
    placed = {leg.to for legs in plan.vehicles for leg in legs if leg.action is None}
    waiting = ids.difference(placed, state.unserved)
    missed = [entry for entry in plan.unserved if entry.request in ids]
    missed += [Unserved(id_, "it has no place in the plan yet") for id_ in waiting]
    shown = replace(day, requests=tuple(known))
    scene = scene_of(shown, Result(replace(plan, unserved=tuple(missed)), (), out), {})

    for request in scene["requests"]:
        if request["id"] in waiting:
            request["missed"][0] = "waiting"
    for vehicle in scene["vehicles"]:
        vehicle["name"] = title_of(names.of(vehicle["label"]))
    ends = [vehicle["calls"][-1]["done"] for vehicle in scene["vehicles"]]
    ends += [depot.closes for depot in day.depots]
    scene["span"] = [min(d.opens for d in day.depots), max(ends)]
    drivers = [
        {
            "label": label,
            "name": (name := names.of(label)),
            "title": title_of(name),
            "number": int(name) if name.isdecimal() else number,
            "brokeDown": state.broken.get(label),
        }
        for number, label in enumerate(labels, start=1)
    ]
    return {"scene": scene, "drivers": drivers, "depot": day.depot.place}


def order_fields(day: Instance) -> list[tuple[str, str, str]]:
    """For the form that adds an order: each field's name, its title and an example."""
    place = [("x", "x", f"{day.depot.x:g}"), ("y", "y", f"{day.depot.y:g}")]
    if day.metric is Metric.GEOGRAPHIC:
        place = [
            ("lat", "Latitude", f"{day.depot.y:.4f}"),
            ("lon", "Longitude", f"{day.depot.x:.4f}"),
        ]
    if isinstance(day.travel, Matrix):
        place = [("location_id", "Place in the matrix", ""), *place * day.has_coordinates]
    measures = [day.fleet.measure or "demand", *day.fleet.measures]
    hint = "hh:mm" if day.clock else ""
    return [
        ("id", "Order", ""),
        *place,
        *((measure, measure.capitalize(), "") for measure in measures),
        ("earliest", "From", hint),
        ("latest", "Until", hint),
        ("service", "Service", "min" if day.clock else ""),
        ("pickup_location", "Pick up at", "the depot"),
    ]
