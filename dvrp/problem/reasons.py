"""Why a request was not served."""

from dvrp.problem.fleet import VehicleType
from dvrp.problem.instance import Instance
from dvrp.problem.schedule import Visit, schedule
from dvrp.problem.sites import Request
from dvrp.problem.travel import NO_ROAD, Matrix

AFTER_ORDERING = "it came after ordering had closed"
AFTER_DECISIONS = "it became known after the day's last decision"
CUT_OFF = "no road leads there and back"

_WINDOW, _CLOSING, _LENGTH = range(3)


def is_cut_off(day: Instance, request: Request) -> bool:
    """Whether no depot has a road both to the request and back."""
    if not isinstance(matrix := day.travel, Matrix):
        return False
    own, *depots = matrix.rows([request.site, *(depot.site for depot in day.depots)])
    return all(NO_ROAD in (matrix.times[own, row], matrix.times[row, own]) for row in depots)


def why_unserved(day: Instance, request: Request, known: float) -> str:
    """The reason, found by trying a trip to this request alone.

    The trip is tried from the start of the day, and from the time when the request was `known`.
    """
    if is_cut_off(day, request):
        return CUT_OFF
    kinds = [kind for kind in day.fleet.kinds if request.size <= kind.capacity]
    vehicle = "vehicle with room for it" if day.fleet.types else "vehicle"
    closing = "the end of a shift" if day.fleet.types else "closing time"
    at_best = {_obstacle(day, kind, request, day.depot.opens) for kind in kinds}
    if at_best == {_WINDOW}:
        return f"no {vehicle} can reach it before its window ends"
    if at_best == {_LENGTH}:
        limit = f"any {vehicle} may work" if day.fleet.types else "the working day"
        return f"the trip there and back takes longer than {limit}"
    if at_best <= {_CLOSING, _LENGTH}:
        return f"its window opens too late to serve it and be back by {closing}"
    if None not in at_best:
        return f"its window fits the shift of no {vehicle}"
    once_known = {_obstacle(day, kind, request, known) for kind in kinds}
    if None in once_known:
        lacking = "time" if day.fleet.reloads else "time and room"
        return f"no vehicle had {lacking} left for it" + " within its window" * request.has_window
    if once_known <= {_WINDOW, _LENGTH}:
        return "it became known too late to reach it before its window ends"
    return f"it became known too late to serve it and be back by {closing}"


def _obstacle(day: Instance, kind: VehicleType, request: Request, now: float) -> int | None:
    depot, start, end = day.shift(kind)
    start = max(start, day.depot.opens)  # its own depot may open before the day does
    there, back = day.network([depot.site, request.site]).between([0, 1], [1, 0])[1].tolist()
    out = Visit(there, request.earliest, request.latest, request.service, depot.loading)
    timed = schedule(max(start, now), [out, Visit(back, latest=end)], kind)
    if timed.is_valid:
        return None
    if depot.loading + there + request.service + back > min(end - start, timed.longest):
        return _LENGTH
    return _WINDOW if timed.late == 0 else _CLOSING
