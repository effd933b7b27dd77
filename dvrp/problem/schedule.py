"""When a vehicle reaches each stop, and how late it can leave (eqs. 8 to 10).

Every timing outside the kernels comes from here. Only the checker has its own, on purpose.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from dvrp.problem.tolerance import exceeds

_IN_HAND = 0.05  # of a trip's working time


class Worker(Protocol):
    """A vehicle, or a type of vehicle."""

    @property
    def max_duration(self) -> float: ...


class Visit(NamedTuple):
    """One drive, and the stop that it leads to."""

    drive: float
    earliest: float = -math.inf
    latest: float = math.inf
    service: float = 0.0
    loading: float = 0.0
    """Before the drive, if that begins a trip."""
    not_before: float = -math.inf
    """When the loading, or else the drive, may begin."""


class Schedule(NamedTuple):
    """The times of a vehicle that starts as early as it can. Each list has an entry per visit."""

    start: float
    end: float
    departs: list[float]
    arrives: list[float]
    waited: list[float]
    """The time spent waiting up to and at each stop."""
    deadlines: list[float]
    """The latest arrival that keeps this stop and all later ones on time."""
    slack: float
    """How much later it could start."""
    late: int | None
    """The first visit that is too late."""
    longest: float
    """The longest working time that is allowed."""

    @property
    def duration(self) -> float:
        """The least working time, which a later start may give."""
        return self.end - self.start - max(min(self.slack, self.waited[-1]), 0)

    @property
    def is_too_long(self) -> bool:
        return exceeds(self.duration, self.longest)

    @property
    def is_valid(self) -> bool:
        return self.late is None and not self.is_too_long

    def useful_start(self, visits: int) -> float:
        """The earliest start that does not just add waiting in the first `visits` visits.

        It keeps a little time in hand before any window ends, unless the working time forbids.
        """
        work = self.arrives[visits - 1] - self.start - self.waited[visits - 1]
        wanted = min(self.waited[visits - 1], self.slack - _IN_HAND * work)
        wanted = max(wanted, self.end - self.start - self.longest)
        return self.start + max(min(wanted, self.slack), 0)


def schedule(start: float, visits: Sequence[Visit], worker: Worker | None = None) -> Schedule:
    departs: list[float] = []
    arrives: list[float] = []
    waits: list[float] = []
    clock, waited, late = start, 0.0, None
    for drive, earliest, latest, service, loading, not_before in visits:
        if clock < not_before:
            waited, clock = waited + (not_before - clock), not_before
        departs.append(clock := clock + loading)
        arrives.append(clock := clock + drive)
        if clock < earliest:
            waited, clock = waited + (earliest - clock), earliest
        if clock > latest and late is None and exceeds(clock, latest):
            late = len(waits)
        waits.append(waited)
        clock += service

    deadlines, leave_by = [], math.inf
    for drive, _, latest, service, loading, _ in reversed(visits):
        deadlines.append(deadline := min(latest, leave_by - service))
        leave_by = deadline - drive - loading
    slack, longest = leave_by - start, worker.max_duration if worker else math.inf
    return Schedule(start, clock, departs, arrives, waits, deadlines[::-1], slack, late, longest)
