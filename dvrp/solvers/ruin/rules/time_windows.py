"""Time windows, release times and closing time.

Each link keeps the `work` and the `finish` of its tour up to it, and the `deadline` of its tour
from it on. The whole tour's latest start and earliest end stand in for those of its parts. That is
exact for an insertion, unless a detour is quicker than the direct way, and then it is cautious.
"""

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record, Records
from dvrp.solvers.ruin.rules.segments import TimeSegment, merge, stop
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search


@inline
def retime(links: Records, ready: float, first_changed: Index, last_changed: Index) -> None:
    """Renew the earliest times from one link on, and the deadlines from another one back."""
    here, front, drive = first_changed, stop(ready, ready, 0.0), 0.0
    if links[here].previous != NONE:
        before = links[links[here].previous]
        front, drive = TimeSegment(before.work, before.finish, ready, 0.0), before.drive
    while here != NONE:
        link = links[here]
        front = merge(front, drive, stop(link.earliest, link.latest, link.service))
        link.work, link.finish = front.work, front.end
        here, drive = link.next, link.drive

    here = last_changed
    rest = stop(ready, links[links[here].next].deadline, 0.0)
    while here != NONE:
        link = links[here]
        rest = merge(stop(link.earliest, link.latest, link.service), link.drive, rest)
        link.deadline, here = rest.start_by, link.previous


@inline
def retime_after_insertion(search: Search, request: Index, ready: float) -> None:
    links, nodes = search.tours.links, search.problem.nodes
    node, link = nodes[request], links[request]
    start = links[link.trip]
    loading = start.service if link.previous == link.trip else 0.0
    link.earliest = max(node.earliest, node.not_before + loading + links[link.previous].drive)
    if link.next < len(nodes):
        following = nodes[link.next]
        links[link.next].earliest = max(following.earliest, following.not_before + link.drive)
    first_changed = link.trip if node.release > start.earliest else request
    start.earliest = max(start.earliest, node.release)
    start.latest = min(start.latest, node.leave_by)
    retime(links, ready, first_changed, request)


@inline
def can_load(start: Record, node: Record) -> bool:
    """Whether the trip that has this start can load after the release and before `leave_by`."""
    return bool(
        (node.release <= start.deadline + EPSILON)
        & (max(start.finish - start.service, node.release) <= node.leave_by + EPSILON)
    )


@inline
def may_go_between(before: Record, visit: TimeSegment, after: Record) -> bool:
    """A first screen, which leaves the drives out."""
    return bool(
        (before.finish <= visit.start_by + EPSILON) & (after.deadline >= visit.end - EPSILON)
    )


@inline
def lateness_between(
    before: Record, drive_in: float, visit: TimeSegment, drive_out: float, after: Record
) -> float:
    """A second screen, which leaves the releases out."""
    front = merge(TimeSegment(0.0, before.finish, 0.0, 0.0), drive_in, visit)
    return merge(front, drive_out, TimeSegment(0.0, 0.0, after.deadline, 0.0)).lateness


@inline
def timing_with(
    search: Search, node: Record, before: Index, drive_in: float, drive_out: float
) -> TimeSegment:
    """Of the whole tour, if the request were inserted after this link."""
    links, nodes = search.tours.links, search.problem.nodes
    link = links[before]
    start, tour = links[link.trip], search.tours.of[search.tours.trips[link.trip].vehicle]
    work_before_trip = start.work - start.service
    sets_out = max(
        link.finish,
        node.release + link.work - work_before_trip,
        node.not_before + (start.service if before == link.trip else 0.0),
    )
    start_by = min(links[tour.first].deadline, node.leave_by - work_before_trip)
    visit = stop(node.earliest, node.latest, node.service)
    if link.next < len(nodes):
        waits_until = max(visit.end, nodes[link.next].not_before)
        visit = TimeSegment(visit.work, waits_until, visit.start_by, visit.lateness)
    front = merge(TimeSegment(link.work, sets_out, start_by, 0.0), drive_in, visit)
    last = links[tour.last]
    rest_work = last.work - link.work - link.drive
    return merge(
        front, drive_out, TimeSegment(rest_work, last.finish, links[link.next].deadline, 0.0)
    )


@inline
def lateness_at(link: Record) -> float:
    return float(link.finish - link.service - link.latest)
