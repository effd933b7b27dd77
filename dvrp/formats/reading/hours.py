"""A day's working hours, as given or fitted to its windows and shifts, and the promise."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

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
    ready = max(request.release, opens, request.pickup.earliest if request.pickup else opens)
    return replace(request, latest=max(ready + promise, request.earliest))


def _fitting_opening(day: Instance) -> float:
    """Early enough for every shift, and to be at each order as its window opens."""
    starts = [kind.start for kind in day.fleet.kinds]
    if -math.inf not in starts:
        return min(starts)
    if not day.clock:
        return min([0.0, *filter(math.isfinite, starts)])
    there, carried, _ = _drives(day)
    there += max(depot.loading for depot in day.depots)
    needed = []
    for request, out, on in zip(day.requests, there.tolist(), carried.tolist(), strict=True):
        earliest, latest = request.earliest, request.latest
        if pickup := request.pickup:  # as a window at the pickup
            earliest, latest = earliest - on - pickup.service, latest - on - pickup.service
            earliest = pickup.earliest if pickup.earliest > -math.inf else earliest
            latest = min(latest, pickup.latest)
            earliest = min(earliest, latest)
        needed.append(earliest - out if earliest > -math.inf else min(_USUAL[0], latest - out))
    needed += [kind.end - _STEP for kind in day.fleet.kinds if kind.start == -math.inf]
    first = min(filter(math.isfinite, [*needed, *starts]), default=_USUAL[0])
    return max(0.0, float(_STEP * math.floor(first / _STEP)))


def _fitting_closing(day: Instance, requests: Sequence[Request], opens: float) -> float:
    """Late enough for every shift, and to come home from each order as its window ends."""
    ends = [kind.end for kind in day.fleet.kinds]
    if math.inf not in ends:
        return max(ends)
    loading = max(depot.loading for depot in day.depots)
    starts = [opens, *(kind.start for kind in day.fleet.kinds)]
    needed = [max(starts) + (_STEP if day.clock else 1), *filter(math.isfinite, ends)]
    work, last = 0.0, max(starts)
    for request, out, on, home in zip(requests, *(d.tolist() for d in _drives(day)), strict=True):
        earliest = request.earliest
        if pickup := request.pickup:
            out += pickup.service + on
            earliest = max(earliest, pickup.earliest + pickup.service + on)
        if request.latest < math.inf:
            # Leave time for an unreachable order, so that its window is reported as the reason.
            needed.append(
                max(request.latest, earliest, opens + loading + out) + request.service + home
            )
        elif day.clock:
            arrival = max(earliest, max(opens, request.release) + 60 + loading + out)
            needed.append(max(_USUAL[1], arrival + request.service + home))
        work += out + home + request.service + loading
        last = max(last, request.release, earliest)
    if not day.clock and any(request.latest == math.inf for request in requests):
        needed.append(1.25 * (work + last))  # enough for one vehicle to make every trip singly
    step = _STEP if day.clock else 1
    return float(step * math.ceil(min(max(needed), 1e300) / step))


def _drives(day: Instance) -> tuple[Floats, Floats, Floats]:
    """The longest drives: to each request's first stop, on to its delivery, and home from there.

    No road needs no time.
    """
    sites, kinds = day.sites, day.fleet.kinds
    row, network = {site: n for n, site in enumerate(sites)}, day.network(sites)
    depots = [depot.site for depot in day.depots]
    starts = {row[site] for site in (*depots, *map(day.origin, kinds))}
    ends = {row[site] for site in (*depots, *map(day.destination, kinds)) if site}
    firsts, lasts = ([row[request.sites[n]] for request in day.requests] for n in (0, -1))

    def times(origins: ArrayLike, targets: ArrayLike) -> Floats:
        drives = network.between(origins, targets)[1]
        return np.where(drives == NO_ROAD, 0, drives) * max(map(day.fleet.pace, kinds))

    return (
        times([[start] for start in starts], firsts).max(axis=0, initial=0),
        times(firsts, lasts),
        times(lasts, [[end] for end in ends]).max(axis=0, initial=0),
    )
