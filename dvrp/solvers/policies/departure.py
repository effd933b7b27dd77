"""Which way round a waiting vehicle goes, and when a busy fleet cannot afford to wait."""

from collections.abc import Sequence

from dvrp.dispatch import DEPOT, Snapshot
from dvrp.dispatch.snapshot import Route

LATE_COMMITMENT = {0.5: 0.04, 0.6: 0.07, 0.7: 0.08}  # T_AC by cut-off, tuned on generated days
BUSY = 0.7  # the share of the fleet's remaining time above which waiting risks requests
_PRIOR = 0.1  # how much of a day's arrivals the morning's backlog counts for


def far_end_first(snapshot: Snapshot, routes: Sequence[Route]) -> list[list[int]]:
    """Leave the stops near the depot for last: any vehicle can take those over on its way home."""
    home, turned = snapshot.distances[DEPOT], []
    for vehicle, route in zip(snapshot.vehicles, routes, strict=True):
        end = [*route, DEPOT].index(DEPOT)
        lead = sum((end - 1 - 2 * place) * home[stop] for place, stop in enumerate(route[:end]))
        should_turn = vehicle.start == DEPOT and lead < 0
        turned.append([*route[:end][::-1], *route[end:]] if should_turn else list(route))
    return turned


def leaving(snapshot: Snapshot, routes: Sequence[Route]) -> range:
    """All go now on a day with no arrivals to wait for, and when the fleet is busy."""
    is_static = snapshot.rules.cutoff == 0
    return range(len(routes) if is_static or is_fleet_busy(snapshot, routes) else 0)


def is_fleet_busy(snapshot: Snapshot, routes: Sequence[Route]) -> bool:
    """Whether the planned and the expected work would fill much of the fleet's remaining time."""
    if snapshot.fleet_size is None:
        return False
    pairs = list(zip(snapshot.vehicles, routes, strict=True))
    planned = sum(snapshot.home_time(v, route) - v.ready for v, route in pairs if route)
    committed = sum(vehicle.ready - snapshot.now for vehicle in snapshot.vehicles)
    placed = sum(len(route) - list(route).count(DEPOT) for route in routes)
    work = committed + planned / max(placed, 1) * (
        len(snapshot.requests) + expected_arrivals(snapshot)
    )
    return work > BUSY * snapshot.fleet_size * (snapshot.depot.closes - snapshot.now)


def expected_arrivals(snapshot: Snapshot) -> float:
    """The requests still to come, at the rate seen so far; early on, guessed from the backlog."""
    depot, cutoff = snapshot.depot, snapshot.rules.cutoff
    elapsed = (snapshot.now - depot.opens) / depot.day
    arrived = int((snapshot.seen.releases > depot.opens).sum())
    guess = (len(snapshot.seen.releases) - arrived) / max(1 - cutoff, 0.3)
    return (arrived + _PRIOR * guess) / (elapsed + _PRIOR) * max(cutoff - elapsed, 0)
