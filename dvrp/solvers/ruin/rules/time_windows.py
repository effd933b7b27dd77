"""The kernels' schedule (eqs. 8 to 10), kept so that an insertion is tested in constant time.

A tour that starts at s, no later than its first link's deadline, ends at the later of s + its work
and its earliest end. So its least working time is the larger of its work and of that earliest end
less that deadline.
"""

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record, Records
from dvrp.solvers.ruin.solution.tours import NONE

EPSILON = 1e-8  # lets a load or a time that fits exactly survive rounding
TOLERANCE = 1e-7  # wider, so that what was let in is not thrown out again


@inline
def retime(links: Records, ready: float, first_changed: Index, last_changed: Index) -> None:
    """Renew the earliest times from one link on, and the deadlines from another one back."""
    here, clock, work = first_changed, ready, 0.0
    if links[here].previous != NONE:
        before = links[links[here].previous]
        clock, work = before.finish + before.drive, before.work + before.drive
    while here != NONE:
        link = links[here]
        link.finish = clock = max(clock, link.earliest) + link.service
        link.work = work = work + link.service
        here, clock, work = link.next, clock + link.drive, work + link.drive

    here = last_changed
    deadline = links[links[here].next].deadline
    while here != NONE:
        link = links[here]
        link.deadline = deadline = min(link.latest, deadline - (link.drive + link.service))
        here = link.previous


@inline
def can_carry(start: Record, node: Record) -> bool:
    """Whether the trip that has this start can load after the release and before `leave_by`."""
    return bool(
        (node.release <= start.deadline + EPSILON)
        & (max(start.finish - start.service, node.release) <= node.leave_by + EPSILON)
    )


@inline
def is_short_enough(
    links: Records, tour: Record, longest: float, latest_start: float, earliest_end: float
) -> bool:
    """Whether the working time holds, under an insertion's own bounds on the start and the end."""
    start = min(latest_start, links[tour.first].deadline)
    return bool(max(earliest_end, links[tour.last].finish) - start <= longest + EPSILON)
