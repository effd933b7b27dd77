"""When a vehicle reaches each stop, how late it can leave (eqs. 8 to 10), and what its time costs.

Every timing outside the kernels comes from here. Only the checker has its own, on purpose.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from dvrp.problem.tolerance import exceeds

_IN_HAND = 0.05  # of a trip's working time

Charge = tuple[float, float]
"""A time, and the cost of each unit of time by which something happens after it."""


class Worker(Protocol):
    """A vehicle, or a type of vehicle."""

    @property
    def max_duration(self) -> float: ...

    @property
    def time_cost(self) -> float: ...


class Visit(NamedTuple):
    """One drive, and the stop that it leads to."""

    drive: float
    earliest: float = -math.inf
    latest: float = math.inf
    service: float = 0.0
    charges: tuple[Charge, ...] = ()
    """On the beginning of its service: the customer's wait, and lateness."""
    loading: float = 0.0
    """Before the drive, if that begins a trip."""
    not_before: float = -math.inf
    """When the loading, or else the drive, may begin."""

    def by(self, deadline: float) -> "Visit":
        """The same visit, which must begin by then, whatever lateness may cost."""
        return self if self.latest <= deadline else self._replace(latest=deadline)


def visit_to(
    earliest: float, latest: float, service: float, late_cost: float | None, wait: Charge
) -> tuple[float, float, float, tuple[Charge, ...]]:
    """The fields of a `Visit` after its drive. Where lateness has a cost, `latest` is no limit."""
    charges = (wait,) if wait[1] else ()
    if late_cost is None or latest == math.inf:
        return earliest, latest, service, charges
    return earliest, math.inf, service, (*charges, (latest, late_cost))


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
    cost: float
    """Of hours, waits and lateness, if it starts when they are least."""
    cheapest: tuple[float, float]
    """By how much, at least and at most, it must start later for that."""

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

    @property
    def patience(self) -> float:
        """How much later it could start at no cost."""
        return self.cheapest[1]

    def in_hand(self, visits: int) -> float:
        """The time to spare that a planner would want on the first `visits` visits."""
        worked = self.arrives[visits - 1] - self.start - self.waited[visits - 1]
        return _IN_HAND * max(worked, 0.0)  # a wait at the last stop comes after its arrival

    def useful_start(self, visits: int) -> float:
        """The earliest start that does not just add waiting in the first `visits` visits.

        It keeps a little time in hand before any window ends, unless the working time forbids.
        """
        wanted = min(self.waited[visits - 1], self.patience - self.in_hand(visits))
        wanted = max(wanted, self.end - self.start - self.longest, self.cheapest[0])
        return self.start + max(min(wanted, self.slack), 0)


def schedule(
    start: float,
    visits: Sequence[Visit],
    worker: Worker | None = None,
    paid_until: float | None = None,
) -> Schedule:
    """A worker who has begun is paid from `paid_until` on, and any other from when they start."""
    departs: list[float] = []
    arrives: list[float] = []
    waits: list[float] = []
    by_delay: list[Charge] = []  # each charge, with its time as a delay of the start
    clock, waited, late, cost = start, 0.0, None, 0.0
    for drive, earliest, latest, service, charges, loading, not_before in visits:
        if clock < not_before:
            waited, clock = waited + (not_before - clock), not_before
        departs.append(clock := clock + loading)
        arrives.append(clock := clock + drive)
        if clock < earliest:
            waited, clock = waited + (earliest - clock), earliest
        if clock > latest and late is None and exceeds(clock, latest):
            late = len(waits)
        for since, rate in charges:
            cost += rate * max(clock - since, 0.0)
            by_delay.append((waited + max(since - clock, 0.0), rate))
        waits.append(waited)
        clock += service

    deadlines, leave_by = [], math.inf
    for drive, _, latest, service, _, loading, _ in reversed(visits):
        deadline = leave_by - service
        deadlines.append(deadline := deadline if deadline < latest else latest)  # `min` is slow
        leave_by = deadline - drive - loading
    slack, longest = leave_by - start, worker.max_duration if worker else math.inf

    cheapest, hourly = (0.0, slack), worker.time_cost if worker else 0.0
    if by_delay or hourly:
        cost += hourly * (clock - (start if paid_until is None else paid_until))
        saving = hourly if paid_until is None else 0.0
        by_delay.append((waited, hourly))
        cheapest = _cheapest_delays(by_delay, saving, max(clock - start - longest, 0.0), slack)
        delay = max(cheapest[0], 0.0)
        cost += sum(rate * max(delay - since, 0.0) for since, rate in by_delay) - saving * delay
    deadlines.reverse()
    return Schedule(
        start, clock, departs, arrives, waits, deadlines, slack, late, longest, cost, cheapest
    )


def _cheapest_delays(
    charges: list[Charge], saving: float, least: float, most: float
) -> tuple[float, float]:
    """Each unit of delay saves `saving`, until the charges that have set in outweigh that."""
    first, last, rates = math.inf if saving else 0.0, math.inf, 0.0
    for since, rate in sorted(charges):
        rates += rate
        if rates >= saving:
            first = min(first, since)
        if rates > saving:
            last = since
            break
    return min(max(first, least), most), min(max(last, least), most)
