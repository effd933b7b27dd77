"""Kilby, Prosser and Shaw's 21 instances, with the figures of the paper's tables."""

from functools import cache

from dvrp.suites.benchmark import Benchmark, Case, Figure, Score, packaged_rows

_PLACEHOLDER = 20000  # E-ACO's f134


def catalogue() -> tuple[Case, ...]:
    """In the order of the paper's Table 4."""
    return tuple(
        Case(row["name"], f"{row['name']}D.vrp", row["sha256"], row["digest"])
        for row in packaged_rows("kilby.csv")
    )


@cache
def _figures() -> tuple[Figure, ...]:
    return tuple(map(_figure, packaged_rows("kilby_published.csv")))


def _figure(row: dict[str, str]) -> Figure:
    least, mean = (float(row[key] or "nan") for key in ("min", "avg"))
    return Figure(
        row["instance"],
        row["method"],
        mean,
        least if row["min"] else None,
        float(row["cutoff"]),
        int(row["table"]),
        row["budget"],
        is_misprint=mean < least or mean == _PLACEHOLDER,
    )


KILBY = Benchmark(
    name="kilby",
    title="Kilby's instances",
    url="https://raw.githubusercontent.com/mjakobczyk/vrp/"
    "1a596d0308d393d3cea69d16efe6abc83a6a35e1/resources/benchmark/",
    licence="",
    cases=catalogue(),
    source="Okulewicz and Mańdziuk",
    runs=30,
    score=Score("distance driven"),
    figures=_figures,
)
