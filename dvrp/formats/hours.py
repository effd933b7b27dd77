"""Working hours for a day that states none."""

import math
from collections.abc import Sequence

import numpy as np

from dvrp.problem import Instance, Request
from dvrp.problem.metric import Floats

_USUAL = (8 * 60, 18 * 60)  # on a clock day, for orders whose windows leave an end open
_STEP = 15  # minutes


def fitting_opening(day: Instance) -> float:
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


def fitting_closing(day: Instance, requests: Sequence[Request], opens: float) -> float:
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
            needed.append(request.latest + request.service + home)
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
    """To each request and back from it, with a row for each depot."""
    depots = np.arange(len(day.depots))[:, None]
    stops, network = np.arange(len(day.requests)) + len(depots), day.network(day.sites)
    return network.between(depots, stops)[1], network.between(stops, depots)[1]
