"""The data of a driver's page. It holds nothing of any other driver's."""

import math

from dvrp.dispatch.state.state import State
from dvrp.formats.plans.itinerary import Call, Purpose, itineraries
from dvrp.formats.text.clock import show_time
from dvrp.problem import Clock, Instance, Metric
from dvrp.serve.progress import outlook
from dvrp.serve.store import Json


def stops_of(state: State, day: Instance, label: int) -> Json:
    driver, (plan, out) = state.drivers.get(label), outlook(state, [label])
    calls = itineraries(day, plan)[0].calls if out else []
    committed, finished = (len(driver.legs), driver.finished) if driver else (0, 0)
    stops = []
    for index, call in list(enumerate(calls))[finished + bool(finished) :]:
        is_fixed = index <= committed and committed > 0
        over = call.done if call.task else call.leave
        is_past = is_fixed and over <= state.now
        if call.task or not is_past:  # an order stays until it, or a later one, is confirmed
            stops.append(_stop(day, calls, index) | {"isFixed": is_fixed, "isPast": is_past})
    broke_down = state.broken.get(label)
    return {
        "now": _shown(day, state.now),
        "brokeDown": None if broke_down is None else _shown(day, broke_down),
        "stops": stops,
    }


def _stop(day: Instance, calls: list[Call], index: int) -> Json:
    call, task = calls[index], calls[index].task
    request = call.request if task else None
    title, notes = _words(day, calls, index)
    if task and task.has_window:
        start, end = (
            _shown(day, t) if math.isfinite(t) else "" for t in (task.earliest, task.latest)
        )
        notes.append(_window(start, end))
    is_on_earth = day.metric is Metric.GEOGRAPHIC
    return {
        "order": request and request.id,
        "isPickup": call.purpose is Purpose.PICKUP,
        "title": title,
        "time": _shown(day, call.begin),
        "notes": notes,
        "late": math.ceil(call.lateness),
        "geo": f"{call.site.y},{call.site.x}" if is_on_earth else None,
    }


def _words(day: Instance, calls: list[Call], index: int) -> tuple[str, list[str]]:
    call, measures = calls[index], day.fleet.measures
    if (request := call.request) and call.task:
        sizes, collects = request.sizes_in(measures), request.collects_in(measures)
        if call.purpose is Purpose.PICKUP:
            named = [f"At {call.site.id}"] if request.pickup and request.pickup.location else []
            return f"Pick up {request.id}", [*named, f"Take on {_amounts(day, sizes)}"]
        notes = [f"At {request.location}"] if request.location else []
        notes += [f"Deliver {_amounts(day, sizes)}"] if any(sizes) else []
        notes += [f"Collect {_amounts(day, collects)}"] if any(collects) else []
        return request.id, notes
    place = "the depot" if call.site.id == "depot" else call.site.id
    if index == len(calls) - 1:
        return f"Finish at {place}", []
    notes = [f"Leave at {_shown(day, call.leave)}"]
    if call.purpose is not Purpose.DEPOT or not call.loaded:
        return f"{'Wait' if index else 'Start'} at {place}", notes
    goods = [f"Take on {_amounts(day, list(call.load))}", f"For {', '.join(call.loaded)}"]
    return f"Load at {place}", [*goods, *notes]


def _window(start: str, end: str) -> str:
    if start and end:
        return f"Due {start}–{end}"
    return f"Not before {start}" if start else f"Due by {end}"


def _amounts(day: Instance, amounts: list[float]) -> str:
    pairs = zip((day.fleet.measure, *day.fleet.measures), amounts, strict=True)
    return ", ".join(f"{measure} {amount:g}".strip() for measure, amount in pairs)


def _shown(day: Instance, time: float) -> str:
    return show_time(time, Clock())[:5] if day.clock else show_time(round(time, 1), None)
