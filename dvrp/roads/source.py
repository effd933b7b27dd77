"""Roads as a source of travel times, and of the streets that a leg follows."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby, pairwise, product
from pathlib import Path

import numpy as np

from dvrp.problem import InputError, Site
from dvrp.problem.errors import require_number
from dvrp.problem.metric import Floats
from dvrp.roads.engine import Engine, Point, TooBigError
from dvrp.roads.map_file import MapFile
from dvrp.roads.server import Server
from dvrp.roads.survey import Survey

Streets = dict[tuple[Point, Point], list[Point]]
"""The corners of the way from one place to another, both included."""

CREDIT = "© OpenStreetMap contributors, under the ODbL; routed by OSRM"
_AT_ONCE = 100  # places; the limit of a server with OSRM's own settings


class Roads:
    """An `.osm.pbf` file, or the address of an OSRM server. Gives kilometres and minutes.

    A place's `x` is its longitude and its `y` its latitude.
    """

    def __init__(self, source: str | os.PathLike[str]) -> None:
        self.source = os.fspath(source)
        self.engine: Engine = (
            Server(self.source) if "://" in self.source else MapFile(Path(source).expanduser())
        )
        self._at_once = _AT_ONCE

    def __repr__(self) -> str:
        return f"Roads({self.source!r})"

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return Roads, (self.source,)

    def table(self, origins: Sequence[Site], targets: Sequence[Site]) -> tuple[Floats, Floats]:
        return self.survey(points_of(origins), points_of(targets)).vetted(origins, targets)

    def survey(self, origins: Sequence[Point], targets: Sequence[Point]) -> Survey:
        """In blocks, which are halved until the server takes them."""
        while True:
            with self._halving(fewest=1):
                return self._survey(origins, targets)

    def streets(self, routes: Iterable[Sequence[Point]]) -> Streets:
        """The way from each stop of these routes to the next, door to door."""
        ways: Streets = {}
        for route in routes:
            ahead = [point for point, _ in groupby(route)]
            while len(ahead) > 1:
                with self._halving(fewest=2):
                    stops = ahead[: max(self._at_once, 2)]
                    legs = self.engine.route(stops)["routes"][0]["legs"]
                    for (here, there), leg in zip(pairwise(stops), legs, strict=True):
                        lines = (step["geometry"]["coordinates"] for step in leg["steps"])
                        corners = [(lon, lat) for line in lines for lon, lat in line]
                        ways[here, there] = [p for p, _ in groupby([here, *corners, there])]
                    del ahead[: len(stops) - 1]
        return ways

    def _survey(self, origins: Sequence[Point], targets: Sequence[Point]) -> Survey:
        tables = np.empty((2, len(origins), len(targets)))
        moved_origins, moved_targets = np.zeros(len(origins)), np.zeros(len(targets))
        for rows, columns in product(self._blocks(origins), self._blocks(targets)):
            points, count = [*origins[rows], *targets[columns]], len(origins[rows])
            reply = self.engine.table(points, range(count), range(count, len(points)))
            block = [[list(row) for row in reply[name]] for name in ("distances", "durations")]
            tables[:, rows, columns] = np.array(block, float).reshape(2, count, len(points) - count)
            moved_origins[rows] = [place["distance"] for place in reply["sources"]]
            moved_targets[columns] = [place["distance"] for place in reply["destinations"]]
        metres, seconds = np.maximum(tables, 0)  # places a step apart can come out below 0
        return Survey(metres / 1000, seconds / 60, np.append(moved_origins, moved_targets) / 1000)

    def _blocks(self, points: Sequence[Point]) -> list[slice]:
        return [slice(n, n + self._at_once) for n in range(0, len(points), self._at_once)]

    @contextmanager
    def _halving(self, fewest: int) -> Iterator[None]:
        """Around one question and the reading of its reply. After a refusal, ask again for less."""
        try:
            yield
        except TooBigError:
            if self._at_once <= fewest:
                raise
            self._at_once //= 2
        except InputError:
            raise
        except (LookupError, TypeError, ValueError) as error:
            raise InputError(f"{self.source} gave a reply that is not OSRM's: {error!r}") from None


def points_of(sites: Sequence[Site]) -> list[Point]:
    for site in sites:
        require_number(f"{site.id}: the longitude (x)", site.x, -180, 180)
        require_number(f"{site.id}: the latitude (y)", site.y, -90, 90)
    return [(round(site.x, 6), round(site.y, 6)) for site in sites]  # as OSRM keeps them
