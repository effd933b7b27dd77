"""What came of each setting, over its days and seeds."""

from collections import Counter
from dataclasses import dataclass

import pandas as pd

from dvrp.problem import InputError
from dvrp.report.data.results import Results
from dvrp.report.manifest import FIGURES, REMARKS, RUNS, Column

FLEET, METHOD = "read.vehicles", "algo"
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

    @property
    def serves_all(self) -> bool:
        return not self.unfinished and not self.unserved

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
    names = list(dict.fromkeys([*results.manifest.varied, *differing]))
    by_setting = dict(list(runs.groupby("setting")))
    return [
        _scenario(column, {name: given[key].get(name, "null") for name in names}, by_setting[key])
        for key, column in results.columns.items()
        if key in by_setting
    ]


def cheapest(scenarios: list[Scenario]) -> Scenario | None:
    """The cheapest that serves every order. None unless all plan the same orders."""
    able = [one for one in scenarios if one.serves_all and not one.is_reference]
    kinds = {
        (one.orders, one.units["cost"], *map(one.choices.get, _PICK_THE_ORDERS)) for one in able
    }
    return min(able, key=lambda one: (round(one.cost, 6), one.fleet)) if len(kinds) == 1 else None


def _scenario(column: Column, choices: dict[str, str], runs: pd.DataFrame) -> Scenario:
    done = runs[runs["status"].isin(["ok", "unserved"])]
    by_day, served = done.groupby("instance"), done["requests"] - done["unserved"]
    unserved, reasons = by_day["unserved"], Counter(filter(None, done["why_unserved"]))
    # By day first, so that days with more finished runs weigh no more.
    means = by_day[["distance", "cost", "working_time"]].mean().mean()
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
        days_served=int(unserved.max().eq(0).sum()),
        why_unserved=max(reasons, key=reasons.__getitem__, default=""),
        vehicles=float(done["vehicles"].max()),
        distance=float(means["distance"]),
        cost=float(means["cost"]),
        working_time=float(means["working_time"]),
        mean_wait=float(waited / served.sum()) if served.sum() else float("nan"),
        longest_wait=float(done.loc[served > 0, "longest_wait"].max()),
        units={
            name: _shared(done[f"{name}_unit"]) for name in ("cost", "distance", "work", "wait")
        },
    )


def _shared(units: "pd.Series[str]") -> str:
    return units.iloc[0] if units.nunique() == 1 else ""
