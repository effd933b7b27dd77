"""Zhang, Luo, Florio and Van Woensel's 92 cases: accept or refuse each request at once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming, note
from dvrp.problem import InputError, Instance
from dvrp.suites.benchmark import Benchmark, Case, Figure, File, Reader, Score, packaged_rows
from dvrp.suites.storage import locate
from dvrp.suites.vienna_days import read_day, read_streets, sample_day, stand_in_streets
from dvrp.suites.vienna_demand import SHAPES

_STREETS = (
    File("in/coords/vienna.xy", "2ceb952f09f5a40da1e13655a881092961eb6fe0ae31d34ad6f69b59c3ddcf3b"),
    File("in/dists/vienna.d", "48d12000c47acdae14001599e5a3003fab45b7ed9c21b8a993608d78bcc8f303"),
)
_ROWS = packaged_rows("vienna.csv")
# By column of vienna.csv: the method, and its mean seconds an answer where that is known.
_METHODS = {
    "PbP": ("PbP", None),
    "S-PbP": ("S-PbP", 0.6),
    "PFA": ("PFA", None),
    "rollout": ("Rollout", None),
    "greedy": ("Greedy", None),
}
_FLEETS = (0.2, 2), (0.2, 3), (0.4, 3), (0.4, 5), (0.8, 6), (0.8, 12)  # rates and vehicles


@cache
def _figures() -> tuple[Figure, ...]:
    return tuple(
        Figure(
            row["case"],
            method,
            float(row[column]),
            seconds=float(row["PbP_seconds"]) if column == "PbP" else seconds,
            role="winner" * (column == "PbP"),
        )
        for column, (method, seconds) in _METHODS.items()
        for row in _ROWS
    )


def _vehicles(case: Case) -> int:
    return int(case.name.rpartition("-K")[2])


def _read_case(case: Case, paths: Sequence[Path]) -> Instance:
    """A training day has no file of its own."""
    streets = read_streets(*paths[-2:])
    if case.files == _STREETS:
        return sample_day(case.name, streets, _vehicles(case))
    with blaming(paths[0]):
        return read_day(paths[0], streets, _vehicles(case))


def _read_file(path: Path, options: ReadOptions) -> Instance:
    if others := options.given().keys() - {"vehicles"}:
        raise InputError(
            f"Vienna's days bring their own rules; leave out --{min(others).replace('_', '-')}"
        )
    if options.vehicles is None:
        raise InputError("the file does not say how many vehicles there are; give --vehicles")
    found = locate(VIENNA, _STREETS)
    day = read_day(path, read_streets(*(found[file] for file in _STREETS)), options.vehicles)
    if not day.forecast:
        note("there is no forecast, as the name does not begin like V-0.4-UTI")
    return day


def _stand_in(case: Case) -> Instance:
    day = sample_day(case.name, stand_in_streets(), _vehicles(case))
    return replace(day, name=f"stand-in-{case.name}")


VIENNA = Benchmark(
    name="vienna",
    title="Vienna's cases",
    url="https://raw.githubusercontent.com/amflorio/dvrp-stochastic-requests/"
    "a7423526e122ccb3471da325a7066ab2432830db/",
    licence="They are under the MIT licence, and the streets are © OpenStreetMap contributors.",
    cases=tuple(
        Case(row["case"], f"reqs/{row['file']}", row["sha256"], row["digest"], more=_STREETS)
        for row in _ROWS
    ),
    source="Zhang, Luo, Florio and Van Woensel",
    runs=1,
    score=Score(
        "the percentage of the requests made during the day that were accepted",
        name="acceptance",
        column="later_accepted",
        factor=100,
        perfect=100,
        decimals=2,
        spoilt_by="owed",
        step="an answer",
        steps="later",
    ),
    figures=_figures,
    stand_in=_stand_in,
    read_case=_read_case,
    reader=Reader(lambda path: path.suffix.lower() == ".req", _read_file),
    subfolders=("requests",),
    # With a commitment time of the whole day, a vehicle that has a stop to make never waits.
    rules={"decide": "events", "answer": "at-once", "commitment": 1, "slices": 10, "seeds": 1},
    restrictions={"keep_vehicle": True},
    training=tuple(
        Case(f"V-{rate}-{shape}.sample{draw}-K{vehicles}", *_STREETS[0], "", more=_STREETS[1:])
        for draw in (1, 2)
        for rate, vehicles in _FLEETS
        for shape in SHAPES
    ),
)
