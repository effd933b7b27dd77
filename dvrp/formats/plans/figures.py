"""A planner's figures in words and units, the same wherever they are shown."""

from typing import NamedTuple

from dvrp.problem import Instance, Matrix, Metric, Plan
from dvrp.problem.figures import figures_of

TITLES = {
    "served": "Orders served",
    "distance": "Distance",
    "cost": "Cost",
    "vehicles": "Vehicles",
    "working_time": "Drivers' hours",
    "mean_wait": "Mean wait",
    "longest_wait": "Longest wait",
}


class Units(NamedTuple):
    """Each is empty where the day does not say."""

    distance: str
    cost: str
    wait: str
    work: str
    minute: float | None
    """A minute in the day's own unit of time."""


class Stated(NamedTuple):
    title: str
    value: float
    unit: str
    digits: int

    @property
    def number(self) -> str:
        return f"{self.value:,.{self.digits}f}"

    def __str__(self) -> str:
        return f"{self.number} {self.unit}".rstrip()


def units_of(day: Instance) -> Units:
    is_geographic = day.metric is Metric.GEOGRAPHIC
    is_timed = isinstance(day.travel, Matrix) and day.travel.times is day.travel.distances
    minute, distance = None, "km" if is_geographic else ""
    if day.clock or is_geographic:
        minute, distance = 1.0, "min of driving" if is_timed else distance
    elif is_timed and day.decisions:  # the competition's
        minute, distance = 60.0, "s of driving"
    is_priced = any(kind.fixed_cost or kind.distance_cost != 1 for kind in day.fleet.types)
    wait, work = ("min", "h") if minute else ("", "")
    return Units(distance, "" if is_priced else distance, wait, work, minute)


def stated(day: Instance, plan: Plan) -> dict[str, Stated]:
    """By the names in `TITLES`, in their order."""
    figures, units = figures_of(day, plan), units_of(day)
    minute, hour = (units.minute, 60 * units.minute) if units.minute else (1, 1)
    wait_digits = 0 if units.minute else 1
    is_whole = units.minute == 60  # seconds
    values = {
        "served": (figures.served, f"of {figures.orders:,}", 0),
        "distance": (figures.distance, units.distance, 0 if is_whole else 1),
        "cost": (figures.cost, units.cost, 0 if is_whole else 2),
        "vehicles": (figures.vehicles, "", 0),
        "working_time": (figures.working_time / hour, units.work, 1),
        "mean_wait": (figures.mean_wait / minute, units.wait, wait_digits),
        "longest_wait": (figures.longest_wait / minute, units.wait, wait_digits),
    }
    titles = TITLES if units.minute else TITLES | {"working_time": "Drivers' time"}
    return {name: Stated(titles[name], *value) for name, value in values.items()}
