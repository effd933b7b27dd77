"""A day's working hours, as given or fitted to its windows and shifts, and the promise."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dvrp.formats.text.clock import show_hours
from dvrp.formats.text.files import note
from dvrp.problem import Depot, Instance, Request
from dvrp.problem.metric import Floats
from dvrp.problem.travel import NO_ROAD

_USUAL = (8 * 60, 18 * 60)  # on a clock day, for orders whose windows leave an end open
_STEP = 15  # minutes


def with_hours(day: Instance, opens: float, closes: float, promise: float | None) -> Instance:
    """Set the hours, fitting any infinite end. Opening comes first, as promises count from it."""
    is_fitted = math.inf in (-opens, closes)
    opens = (
        opens if opens > -math.inf else min(_fitting_opening(day), closes - _STEP * bool(day.clock))
    )
    requests = tuple(promised(request, opens, promise) for request in day.requests)
    closes = closes if closes < math.inf else _fitting_closing(day, requests, opens)
    if is_fitted and day.clock:
        note(f"no --day given: taking {show_hours(opens, closes)}, to fit the times")

    def hold(depot: Depot) -> Depot:
        return replace(depot, opens=opens, closes=closes)

    types = tuple(replace(kind, depot=kind.depot and hold(kind.depot)) for kind in day.fleet.types)
    fleet = replace(day.fleet, types=types)
    return replace(day, depot=hold(day.depot), fleet=fleet, requests=requests)


def promised(request: Request, opens: float, promise: float | None) -> Request:
    """The request with the promise as its `latest`, but never before its `earliest`."""
    if promise is None or request.latest < math.inf:
        return request
    return replace(request, latest=max(max(request.release, opens) + promise, request.earliest))


def _fitting_opening(day: Instance) -> float:
    """Early enough for every shift, and to be at each order as its window opens."""
    starts = [kind.start for kind in day.fleet.kinds]
    if -math.inf not in starts:
        return min(starts)
    if not day.clock:
        return min([0.0, *filter(math.isfinite, starts)])
    there = _drives(day)[0].max(axis=0, initial=0) + max(depot.loading for depot in day.depots)
    needed = [
        request.earliest - drive
        if request.earliest > -math.inf
        else min(_USUAL[0], request.latest - drive)
        for request, drive in zip(day.requests, there.tolist(), strict=True)
    ]
    needed += [kind.end - _STEP for kind in day.fleet.kinds if kind.start == -math.inf]
    first = min(filter(math.isfinite, [*needed, *starts]), default=_USUAL[0])
    return max(0.0, float(_STEP * math.floor(first / _STEP)))


def _fitting_closing(day: Instance, requests: Sequence[Request], opens: float) -> float:
    """Late enough for every shift, and to come home from each order as its window ends."""
    ends = [kind.end for kind in day.fleet.kinds]
    if math.inf not in ends:
        return max(ends)
    there, back = (drives.max(axis=0, initial=0) for drives in _drives(day))
    loading = max(depot.loading for depot in day.depots)
    starts = [opens, *(kind.start for kind in day.fleet.kinds)]
    needed = [max(starts) + (_STEP if day.clock else 1), *filter(math.isfinite, ends)]
    for request, out, home in zip(requests, there.tolist(), back.tolist(), strict=True):
        if request.latest < math.inf:
            # Leave time for an unreachable order, so that its window is reported as the reason.
            needed.append(max(request.latest, opens + loading + out) + request.service + home)
        elif day.clock:
            arrival = max(request.earliest, max(opens, request.release) + 60 + loading + out)
            needed.append(max(_USUAL[1], arrival + request.service + home))
    if not day.clock and any(request.latest == math.inf for request in requests):
        # Long enough for one vehicle to make every trip singly.
        work = float((there + back).sum()) + sum(r.service + loading for r in requests)
        last = max([*starts, *(max(r.release, r.earliest) for r in requests)])
        needed.append(1.25 * (work + last))
    step = _STEP if day.clock else 1
    return float(step * math.ceil(min(max(needed), 1e300) / step))


def _drives(day: Instance) -> tuple[Floats, Floats]:
    """To each request and back from it, with a row for each depot. No road needs no time."""
    depots = np.arange(len(day.depots))[:, None]
    stops, network = np.arange(len(day.requests)) + len(depots), day.network(day.sites)
    there, back = network.between(depots, stops)[1], network.between(stops, depots)[1]
    return np.where(there == NO_ROAD, 0, there), np.where(back == NO_ROAD, 0, back)
