"""A planner's figures in words and units, the same wherever they are shown."""

from typing import NamedTuple

from dvrp.problem import Instance, Matrix, Metric, Plan
from dvrp.problem.costs import costs_of
from dvrp.problem.figures import failures, figures_of

TITLES = {
    "served": "Orders served",
    "distance": "Distance",
    "cost": "Cost",
    "vehicles": "Vehicles",
    "working_time": "Drivers' hours",
    "mean_wait": "Mean wait",
    "longest_wait": "Longest wait",
    "on_time": "On time",
    "lateness": "Lateness",
    "accepted": "Accepted",
}
COST_TITLES = {
    "distance": "for distance",
    "fixed": "for going out",
    "hours": "for hours",
    "waits": "for waits",
    "lateness": "for lateness",
    "prizes": "for prizes lost",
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
    wait, work = ("min", "h") if minute else ("", "")
    return Units(distance, "" if _is_priced(day) else distance, wait, work, minute)


def _is_priced(day: Instance) -> bool:
    """Whether the cost is anything but the distance."""
    return (
        bool(day.wait_cost or day.late_cost)
        or any(k.fixed_cost or k.time_cost or k.distance_cost != 1 for k in day.fleet.types)
        or any(request.is_optional for request in day.requests)
    )


def stated(day: Instance, plan: Plan) -> dict[str, Stated]:
    """Those of `every_figure` that say something of this plan."""
    can_be_late = plan.off_plan_from is not None or plan.delays or day.late_cost is not None
    mute = ("on_time", "lateness") * (not can_be_late) + ("accepted",) * (not plan.refused)
    return {name: figure for name, figure in every_figure(day, plan).items() if name not in mute}


def cost_terms(day: Instance, plan: Plan) -> list[Stated]:
    """Each term that is not zero; none if the distance is all that there is to pay for."""
    terms = {name: cost for name, cost in costs_of(day, plan)._asdict().items() if cost}
    is_plain = terms.keys() <= {"distance"}
    return [] if is_plain else [Stated(COST_TITLES[n], cost, "", 2) for n, cost in terms.items()]


def every_figure(day: Instance, plan: Plan) -> dict[str, Stated]:
    """By the names in `TITLES`, in their order.

    An order that had to be served and was not counts as not on time, or dropping orders would pay.
    """
    figures, units = figures_of(day, plan), units_of(day)
    due = figures.served + len(failures(day, plan))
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
        "on_time": (_percent(figures.on_time, due), "%", 1),
        "lateness": (figures.lateness / minute, units.wait, 1),
        "accepted": (_percent(figures.orders - figures.refused, figures.orders), "%", 1),
    }
    titles = TITLES if units.minute else TITLES | {"working_time": "Drivers' time"}
    return {name: Stated(titles[name], *value) for name, value in values.items()}


def _percent(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 100.0
