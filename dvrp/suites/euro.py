"""The 100 final cases of the EURO Meets NeurIPS 2022 competition, with the finalists' costs."""

from dataclasses import replace
from functools import cache

from dvrp.formats.instances.waves import waves
from dvrp.problem import Instance
from dvrp.suites.benchmark import Benchmark, Case, Figure, Score, packaged_rows
from dvrp.suites.groceries import grocery_day

# By column of euro_published.csv: the method, its seconds an epoch, and its role.
_METHODS = {
    "hindsight": ("Hindsight", None, "reference"),
    "Kleopatra": ("Kleopatra", 120, "winner"),
    "ICD_600s": ("ICD", 600, ""),
    "ICD_120s": ("ICD", 120, ""),
    "Team_SB": ("Team_SB", 120, ""),
    "OptiML": ("OptiML", 120, ""),
    "HustSmart": ("HustSmart", 120, ""),
    "greedy": ("Greedy", 120, ""),
}


@cache
def _figures() -> tuple[Figure, ...]:
    rows = packaged_rows("euro_published.csv")
    return tuple(
        Figure(
            row["number"],
            method,
            float(row[column]),
            budget=f"{seconds} seconds an epoch" if seconds else "the whole day known",
            seconds=seconds,
            role=role,
        )
        for column, (method, seconds, role) in _METHODS.items()
        for row in rows
    )


def _stand_in(case: Case) -> Instance:
    number = int(case.name)
    return replace(waves(grocery_day(250, number), number), name=f"stand-in-{number}")


EURO = Benchmark(
    name="euro",
    title="the competition's final cases",
    url="https://raw.githubusercontent.com/ortec/euro-neurips-vrp-2022-quickstart/"
    "77a1a24e6b30baf3aab8931c020302c3975ca77e/instances/",
    licence="They are ORTEC's, under CC BY-NC 4.0 (https://creativecommons.org/licenses/by-nc/4.0/)"
    ": credit ORTEC, and do not use them commercially.",
    cases=tuple(
        Case(row["number"], row["file"], row["sha256"], row["digest"], int(row["seed"]))
        for row in packaged_rows("euro.csv")
    ),
    source="the competition's organisers and Lan et al.",
    runs=1,
    score=Score("seconds of driving"),
    figures=_figures,
    stand_in=_stand_in,
)
