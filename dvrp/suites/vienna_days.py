"""Vienna's days: read from the benchmark's files, or sampled from its distributions."""

import re
import zlib
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from dvrp.formats.text.files import blaming, decode, in_other_file, read_bytes
from dvrp.problem import Depot, Fleet, InputError, Instance, Metric, Request
from dvrp.problem.errors import require_number
from dvrp.problem.streets import Streets
from dvrp.suites.vienna_demand import CLOSES, SHAPES, Demand

_KM_A_MINUTE = 0.333
_DEPOT = 16.438460, 48.178808
_NAME = re.compile(rf"V-(\d+(?:\.\d+)?)-({'|'.join(SHAPES)})", re.IGNORECASE)
_STATIC = 40, 54  # the range of the published days' requests at opening time
_GRID, _SPAN = 40, ((16.25, 16.50), (48.15, 48.29))  # of the stand-in streets

Row = tuple[float, float, float]
"""A request's release, junction and service."""


@lru_cache(maxsize=1)
def read_streets(junctions: Path, arcs: Path) -> Streets:
    with in_other_file(junctions):
        places = np.degrees(_counted_rows(junctions)[:, :0:-1])
    with in_other_file(arcs):
        lengths = _counted_rows(arcs) / (1, 1, 1000)
        if not 0 <= lengths.min() <= lengths[:, :2].max() < len(places):
            raise InputError("an arc has a negative length, or ends at no junction")
    return Streets(places, lengths, _KM_A_MINUTE)


@cache
def stand_in_streets() -> Streets:
    """A grid over the same part of the map."""
    places = np.stack(np.meshgrid(*(np.linspace(*span, _GRID) for span in _SPAN)), 2).reshape(-1, 2)
    numbers = np.arange(_GRID**2).reshape(_GRID, _GRID)
    pairs = np.vstack([np.c_[grid[:-1].ravel(), grid[1:].ravel()] for grid in (numbers, numbers.T)])
    pairs = np.vstack([pairs, pairs[:, ::-1]])
    lengths = Metric.GEOGRAPHIC.between(*places[pairs.T]).round(3)
    return Streets(places, np.c_[pairs, lengths], _KM_A_MINUTE)


def read_day(path: Path, streets: Streets, vehicles: int) -> Instance:
    """A name such as `V-0.4-UTI.1.req` gives the forecast. With another, there is none."""
    return _day(path.stem, streets, vehicles, _rows(path))


def sample_day(name: str, streets: Streets, vehicles: int) -> Instance:
    """The name gives the distribution, and seeds the draw."""
    rng, demand = np.random.default_rng(zlib.crc32(name.encode())), _forecast(name, streets)
    assert demand
    static = Demand(streets, demand.rate, "UTI").released_at(np.zeros(rng.integers(*_STATIC)), rng)
    futures = static, demand.draw(rng, 0, CLOSES)
    rows = (row for f in futures for row in np.c_[f.releases, f.sites, f.services].tolist())
    return _day(name, streets, vehicles, enumerate(rows, 1))


def _day(name: str, streets: Streets, vehicles: int, rows: Iterable[tuple[int, Row]]) -> Instance:
    requests = []
    for line, (release, junction, service) in rows:
        with blaming(f"line {line}"):
            require_number("the release", release, 0)
            if not (junction.is_integer() and 0 <= junction < len(streets.sites)):
                raise InputError(f"the streets have no junction {junction:g}")
            location, x, y = streets.sites[int(junction)]
            requests.append(Request(str(line), x, y, 0.0, release, service, location=location))
    depot = streets.sites[Metric.GEOGRAPHIC.between(streets.places, _DEPOT).argmin()]
    return Instance(
        name,
        Depot(depot.x, depot.y, 0.0, CLOSES, id=depot.id),
        Fleet(capacity=1.0, vehicles=vehicles, speed=_KM_A_MINUTE),
        tuple(requests),
        Metric.GEOGRAPHIC,
        default_cutoff=1.0,
        travel=streets,
        orders_until=CLOSES,
        forecast=_forecast(name, streets),
    )


def _forecast(name: str, streets: Streets) -> Demand | None:
    found = _NAME.match(name)
    return Demand(streets, float(found[1]), found[2].upper()) if found else None


def _rows(path: Path, skip: int = 0) -> Iterator[tuple[int, Row]]:
    """With the number of each line that is not blank."""
    lines = decode(read_bytes(path)).content.split("\n")
    for number, line in enumerate(lines[skip:], 1 + skip):
        if words := line.split():
            try:
                first, second, third = map(float, words)
            except ValueError:
                raise InputError(
                    f"line {number}: {line.strip()[:60]!r} is not three numbers"
                ) from None
            yield number, (first, second, third)


def _counted_rows(path: Path) -> np.ndarray:
    """The first line says how many rows follow."""
    rows = [row for _, row in _rows(path, skip=1)]
    if not rows or decode(read_bytes(path)).content.split(maxsplit=1)[0] != str(len(rows)):
        raise InputError(f"it has {len(rows):,} rows, which is not what its first line says")
    return np.array(rows)
