"""The timing of a run of stops, in a form that can be joined to another in constant time.

It follows Vidal, Crainic, Gendreau and Prins's concatenation (2013), for hard windows. Every test
of time in the search merges a few segments: the tour up to a position, a stop, and the rest.
"""

from typing import NamedTuple

from dvrp.solvers.kernels.jit import inline


class TimeSegment(NamedTuple):
    """Begun at a time t of at most `start_by`, it is over at the later of t + `work` and `end`."""

    work: float
    """Loading, driving and serving, without any waiting."""
    end: float
    start_by: float
    lateness: float
    """By how much some stop is late, however early it is begun; 0 or less if none is."""


@inline
def stop(earliest: float, latest: float, service: float) -> TimeSegment:
    """A service, or the loading at a depot, that begins within a window."""
    return TimeSegment(service, earliest + service, latest, earliest - latest)


@inline
def merge(first: TimeSegment, drive: float, second: TimeSegment) -> TimeSegment:
    """One segment, a drive, and then the other (eqs. 8 to 10)."""
    arrival = first.end + drive
    return TimeSegment(
        first.work + drive + second.work,
        max(arrival + second.work, second.end),
        min(first.start_by, second.start_by - (drive + first.work)),
        max(first.lateness, second.lateness, arrival - second.start_by),
    )
