"""The longest working time: from a vehicle's first loading to its last return.

Each tour keeps its `time_left`, which is all that a day without windows needs. With windows a
vehicle may also have to wait, and `overtime` allows for that.
"""

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Record
from dvrp.solvers.ruin.rules.segments import TimeSegment


@inline
def hours_of(spec: Record) -> float:
    """The most work that the vehicle has time for."""
    return float(min(spec.closes - spec.ready, spec.max_duration) + EPSILON)


@inline
def overtime(spec: Record, tour: TimeSegment) -> float:
    """By how much the tour is too long, even if it starts as late as it can; else 0 or less."""
    return float(max(tour.work, tour.end - tour.start_by) - spec.max_duration)


@inline
def excess_of(spec: Record, working_time: float) -> float:
    """By how much a working time is above the limit."""
    return float(working_time - spec.max_duration)
