"""Roads as a source of travel times, and of the streets that a leg follows."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from dvrp.problem import InputError, Site
from dvrp.problem.errors import require_number
from dvrp.problem.metric import Floats
from dvrp.roads.engine import Engine, OffRoadError, Point, TooBigError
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
        self._unfinished: dict[tuple[tuple[Point, ...], ...], Survey] = {}

    def __repr__(self) -> str:
        return f"Roads({self.source!r})"

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return Roads, (self.source,)

    def table(self, origins: Sequence[Site], targets: Sequence[Site]) -> tuple[Floats, Floats]:
        """After a failure, the same question goes on from the blocks that it has fetched."""
        question = tuple(points_of(origins)), tuple(points_of(targets))
        survey = self._unfinished.get(question) or Survey.blank(len(origins), len(targets))
        self._unfinished = {question: survey}
        self.survey(question[0], question[1], survey)
        self._unfinished = {}
        return survey.vetted(origins, targets)

    def survey(
        self, origins: Sequence[Point], targets: Sequence[Point], begun: Survey | None = None
    ) -> Survey:
        """In blocks, which are halved until the server takes them.

        What `begun` lacks is fetched into it, so it holds those blocks even after a failure.
        """
        survey = begun or Survey.blank(len(origins), len(targets))
        for row, distances in enumerate(survey.distances):
            while len(columns := np.flatnonzero(distances == np.inf)[: self._at_once]):
                lacks_them_too = (survey.distances[row:, columns] == np.inf).all(axis=1)
                rows = row + np.flatnonzero(lacks_them_too)[: self._at_once]
                try:
                    with self._halving(max(len(rows), len(columns)), fewest=1):
                        self._fetch(survey, origins, targets, rows, columns)
                except OffRoadError as error:  # go on, so that all such places are named at once
                    is_off = np.array([point == error.point for point in [*origins, *targets]])
                    survey.moved[is_off] = np.inf
                    survey.distances[is_off[: len(origins)]] = np.nan
                    survey.distances[:, is_off[len(origins) :]] = np.nan
        return survey

    def streets(self, routes: Iterable[Sequence[Point]]) -> Streets:
        """The way from each stop of these routes to the next, door to door."""
        ways: Streets = {}
        for route in routes:
            ahead = [point for point, _ in groupby(route)]
            while len(ahead) > 1:
                stops = ahead[: max(self._at_once, 2)]
                with self._halving(len(stops), fewest=2):
                    legs = self.engine.route(stops)["routes"][0]["legs"]
                    for (here, there), leg in zip(pairwise(stops), legs, strict=True):
                        lines = (step["geometry"]["coordinates"] for step in leg["steps"])
                        corners = [(lon, lat) for line in lines for lon, lat in line]
                        ways[here, there] = [p for p, _ in groupby([here, *corners, there])]
                    del ahead[: len(stops) - 1]
        return ways

    def _fetch(
        self,
        survey: Survey,
        origins: Sequence[Point],
        targets: Sequence[Point],
        rows: np.ndarray,
        columns: np.ndarray,
    ) -> None:
        points = [*(origins[row] for row in rows), *(targets[column] for column in columns)]
        reply = self.engine.table(points, range(len(rows)), range(len(rows), len(points)))
        tables = [[list(row) for row in reply[name]] for name in ("distances", "durations")]
        block = np.array(tables, float).reshape(2, len(rows), len(columns))
        moved = [place["distance"] for end in ("sources", "destinations") for place in reply[end]]
        if np.isinf(block).any():  # it would count as not fetched, for ever
            raise ValueError("an infinite distance or time")
        metres, seconds = np.maximum(block, 0)  # places a step apart can come out below 0
        survey.moved[np.append(rows, len(origins) + columns)] = np.array(moved, float) / 1000
        survey.times[np.ix_(rows, columns)] = seconds / 60
        survey.distances[np.ix_(rows, columns)] = metres / 1000  # last, as it marks them fetched

    @contextmanager
    def _halving(self, asked: int, fewest: int) -> Iterator[None]:
        """Around one question and the reading of its reply. After a refusal, ask again for less."""
        try:
            yield
        except TooBigError:
            if asked <= fewest:
                raise
            self._at_once = (asked + 1) // 2
        except InputError:
            raise
        except (LookupError, TypeError, ValueError) as error:
            raise InputError(f"{self.source} gave a reply that is not OSRM's: {error!r}") from None


def points_of(sites: Sequence[Site]) -> list[Point]:
    for site in sites:
        require_number(f"{site.id}: the longitude (x)", site.x, -180, 180)
        require_number(f"{site.id}: the latitude (y)", site.y, -90, 90)
    return [(round(site.x, 6), round(site.y, 6)) for site in sites]  # as OSRM keeps them
