"""What came of each setting, over its days and seeds."""

from collections import Counter
from dataclasses import dataclass

import pandas as pd

from dvrp.problem import InputError
from dvrp.problem.tolerance import exceeds
from dvrp.report.data.results import Results
from dvrp.report.manifest import COSTS, FIGURES, REMARKS, RUNS, Column
from dvrp.report.statistics.intervals import Interval, t_interval

FLEET, MARGIN, METHOD = "read.vehicles", "margin", "algo"
_PICK_THE_ORDERS = {"read.date", "read.sheet", "read.waves"}


@dataclass(frozen=True)
class Scenario:
    """Orders are totals over the days. The rest is a mean of the runs, unless it says otherwise."""

    key: str
    choices: dict[str, str]
    """Its value of each key that the sweep varies."""
    is_reference: bool
    """It knew the future, and is never ranked."""
    unfinished: int
    """Runs that failed or are missing."""
    days: int
    orders: int
    unserved: float
    unserved_range: tuple[int, int]
    """Orders unserved, if every day goes as with its best seed, and as with its worst."""
    left_out: float
    """Optional orders, which are not among the unserved."""
    days_served: int
    """How many days had every order served in every run."""
    why_unserved: str
    vehicles: float
    """The most that any run used."""
    distance: float
    cost: float
    working_time: float
    mean_wait: float
    """Over all served orders."""
    longest_wait: float
    """In any run."""
    units: dict[str, str]
    """Of `cost`, `distance`, `work` and `wait`."""
    on_time: float
    """Of the orders that were not left out, so that an unserved one counts against it."""
    on_time_by_run: dict[tuple[str, int], float]
    """By the day and the seed."""
    late: float
    """Orders that were served late."""
    lateness: float
    accepted: float
    costs: dict[str, float]
    """By the term."""
    target: float | None
    """The share to keep on time. None in a sweep in which no order can be late."""

    @property
    def serves_all(self) -> bool:
        return not self.unfinished and not self.unserved

    @property
    def is_enough(self) -> bool:
        """Whether it meets the target or, with none, serves every order."""
        if self.target is None:
            return self.serves_all
        return not self.unfinished and not exceeds(self.target, self.on_time)

    @property
    def on_time_interval(self) -> Interval | None:
        return t_interval(list(self.on_time_by_run.values()))

    @property
    def margin(self) -> float:
        return float(self.choices.get(MARGIN, "0").replace("null", "0"))

    @property
    def fleet(self) -> float:
        """The size of its fleet; without a limit, the number of vehicles that it used."""
        limit = self.choices.get(FLEET, "")
        return int(limit) if limit.isdigit() else self.vehicles


def scenarios_of(results: Results, day: str | None = None) -> list[Scenario]:
    """In the sweep's order; over all its days, or one."""
    runs = results.runs if day is None else results.runs[results.runs["instance"] == day]
    if lacking := {*FIGURES, *REMARKS} - set(runs.columns):
        raise InputError(f"{RUNS} lacks the columns {', '.join(sorted(lacking))}")
    given = {key: {METHOD: c.method} | c.overrides for key, c in results.columns.items()}
    others = dict.fromkeys(name for own in given.values() for name in own)
    differing = [name for name in others if len({own.get(name) for own in given.values()}) > 1]
    # An answer on punctuality names the margin, even where all settings share it.
    names = list(dict.fromkeys([*results.manifest.varied, *differing, *{MARGIN} & others.keys()]))
    by_setting = dict(list(runs.groupby("setting")))
    target = results.manifest.on_time if can_be_late(results) else None
    return [
        _scenario(column, {n: given[key].get(n, "null") for n in names}, by_setting[key], target)
        for key, column in results.columns.items()
        if key in by_setting
    ]


def can_be_late(results: Results) -> bool:
    given = [column.overrides for column in results.columns.values()]
    is_disturbed = any(
        own.get(key, "0") != "0" for own in given for key in ("delays", "breakdowns")
    )
    return is_disturbed or bool(results.runs["lateness"].gt(0).any())


def cheapest(scenarios: list[Scenario]) -> Scenario | None:
    """Of those that are enough, the cheapest that serves most. None unless their orders match."""
    able = [one for one in scenarios if one.is_enough and not one.is_reference]
    kinds = {
        (one.orders, one.units["cost"], *map(one.choices.get, _PICK_THE_ORDERS)) for one in able
    }
    if len(kinds) != 1:
        return None
    return min(able, key=lambda one: (one.unserved, round(one.cost, 6), one.fleet))


def _scenario(
    column: Column, choices: dict[str, str], runs: pd.DataFrame, target: float | None
) -> Scenario:
    done = runs[runs["status"].isin(["ok", "unserved"])]
    due = done["requests"] - done["left_out"]
    served, on_time = due - done["unserved"], (done["on_time"] * due).round()
    by_day = done.assign(late=served - on_time).groupby("instance")
    unserved, reasons = by_day["unserved"], Counter(filter(None, done["why_unserved"]))
    # By day first, so that days with more finished runs weigh no more.
    means = by_day[["distance", "cost", "working_time", "lateness", *COSTS]].mean().mean()
    run_keys = zip(done["instance"], done["seed"], strict=True)
    waited = (done["mean_wait"] * served).sum()
    return Scenario(
        key=column.key,
        choices=choices,
        is_reference=column.role == "reference",
        unfinished=len(runs) - len(done),
        days=by_day.ngroups,
        orders=int(by_day["requests"].max().sum()),
        unserved=float(unserved.mean().sum()),
        unserved_range=(int(unserved.min().sum()), int(unserved.max().sum())),
        left_out=float(by_day["left_out"].mean().sum()),
        days_served=int(unserved.max().eq(0).sum()),
        why_unserved=max(reasons, key=reasons.__getitem__, default=""),
        vehicles=float(done["vehicles"].max()),
        distance=float(means["distance"]),
        cost=float(means["cost"]),
        working_time=float(means["working_time"]),
        mean_wait=_ratio(waited, served.sum()),
        longest_wait=float(done.loc[served > 0, "longest_wait"].max()),
        units={
            name: _shared(done[f"{name}_unit"]) for name in ("cost", "distance", "work", "wait")
        },
        on_time=_ratio(on_time.sum(), due.sum()) if due.sum() or done.empty else 1.0,
        on_time_by_run=dict(zip(run_keys, done["on_time"], strict=True)),
        late=float(by_day["late"].mean().sum()),
        lateness=float(means["lateness"]),
        accepted=_ratio((done["accepted"] * done["requests"]).sum(), done["requests"].sum()),
        costs={name.removeprefix("cost_"): float(means[name]) for name in COSTS},
        target=target,
    )


def _ratio(part: float, whole: float) -> float:
    return float(part / whole) if whole else float("nan")


def _shared(units: "pd.Series[str]") -> str:
    return units.iloc[0] if units.nunique() == 1 else ""
