"""Grubhub's 240 days of meal deliveries, with the published figures for 16 of them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from dvrp.formats.instances.meals import FILES, from_tables, is_meals_day, read_meals
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming
from dvrp.problem import Instance
from dvrp.suites.benchmark import Benchmark, Case, Figure, File, Reader, Score, packaged_rows
from dvrp.suites.takeaways import takeaway_day

_TRAINING = ("1", "2", "6")  # a name begins with the real day that it was made from


def _case(row: dict[str, str]) -> Case:
    first, *more = (File(f"{row['day']}/{name}", row[name]) for name in FILES)
    return Case(row["day"], *first, row["digest"], more=tuple(more))


_CASES = tuple(map(_case, packaged_rows("meals.csv")))


@cache
def _figures() -> tuple[Figure, ...]:
    """From Table 4 of Reyes et al. The optimum is Yildiz and Savelsbergh's."""
    rows = packaged_rows("meals_published.csv")
    methods = (
        ("online", "Reyes et al.", "a decision every five minutes", "winner"),
        ("hindsight", "Hindsight", "the whole day known, and bundles of at most two", "reference"),
    )
    return tuple(
        Figure(row["day"], method, float(row[column]), budget=budget, role=role)
        for column, method, budget, role in methods
        for row in rows
    )


def _read_case(case: Case, paths: Sequence[Path]) -> Instance:
    with blaming(paths[0].parent):
        return from_tables(case.name, paths, ReadOptions())


def _stand_in(case: Case) -> Instance:
    day = takeaway_day(200 if "o100" in case.name else 100, seed=_CASES.index(case))
    return replace(day, name=f"stand-in-{case.name}")


MEALS = Benchmark(
    name="meals",
    title="Grubhub's days",
    url="https://raw.githubusercontent.com/grubhub/mdrplib/"
    "a3eca9c56fb70e2bf10768f45c99020a6b8b8e84/public_instances/",
    licence="They are Grubhub's. Their source states no licence, only that they are given for "
    "research.",
    cases=_CASES,
    source="Reyes et al.",
    runs=1,
    score=Score(
        "the mean of the minutes from placing an order to its drop-off",
        name="click-to-door",
        column="mean_wait",
        decimals=2,
        spoilt_by=None,
        step="an order",
        steps="requests",
    ),
    figures=_figures,
    stand_in=_stand_in,
    read_case=_read_case,
    reader=Reader(is_meals_day, read_meals),
    subfolders=("days", "public_instances"),
    rules={"decide": "events", "seeds": 1},
    training=tuple(case for case in _CASES if case.name.startswith(_TRAINING)),
)
