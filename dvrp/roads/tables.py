"""A whole day's table, kept on disk so that the day can be read again without the server."""

import hashlib
import os
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from zipfile import BadZipFile

import numpy as np

from dvrp.problem import InputError, Matrix, Site, Travel
from dvrp.problem.travel import MAX_MATRIX
from dvrp.roads.cache import cache_folder, writing
from dvrp.roads.engine import Point, UnavailableError
from dvrp.roads.server import Server
from dvrp.roads.source import Roads, points_of
from dvrp.roads.survey import Survey

_SAMPLE = 10  # places


def road_matrix(source: str | os.PathLike[str] | Travel, sites: Sequence[Site]) -> Matrix:
    """Kilometres and minutes among places, by their ids."""
    sites = list(dict.fromkeys(sites))
    if len(sites) > MAX_MATRIX:
        raise InputError(f"{len(sites):,} places; the limit on roads is {MAX_MATRIX:,}")
    ids = [site.id for site in sites]
    if isinstance(source, Travel):
        return Matrix(ids, *source.table(sites, sites))

    points = points_of(sites)
    distinct = {point: row for row, point in enumerate(sorted(set(points)))}
    rows = [distinct[point] for point in points]
    distances, times, moved = _survey(Roads(source), list(distinct))
    cells = np.ix_(rows, rows)
    return Matrix(
        ids, *Survey(distances[cells], times[cells], moved[rows * 2]).vetted(sites, sites)
    )


def _survey(roads: Roads, points: list[Point]) -> Survey:
    key = hashlib.sha256(roads.engine.identity.encode() + np.array(points, "<f8").tobytes())
    path = cache_folder() / f"table-{key.hexdigest()[:20]}.npz"
    if (kept := _load(path)) and _is_current(kept, roads, points):
        return kept
    survey = roads.survey(points, points)
    try:
        with writing(path) as file:
            np.savez(file, **survey._asdict())
    except OSError as error:
        advice = "set DVRP_ROADS_CACHE to a folder for it"
        warnings.warn(f"the roads' table is not kept ({error.strerror}); {advice}", stacklevel=1)
    return survey


def _load(path: Path) -> Survey | None:
    with (
        suppress(OSError, ValueError, KeyError, EOFError, BadZipFile),
        path.open("rb") as file,
        np.load(file) as arrays,
    ):
        return Survey(*(arrays[name] for name in Survey._fields))
    return None


def _is_current(kept: Survey, roads: Roads, points: list[Point]) -> bool:
    """A file is known by its content, but a server may have been given another map or profile."""
    if not isinstance(roads.engine, Server):
        return True
    step = -(-len(points) // _SAMPLE)
    try:
        sample = roads.survey(points[::step], points[::step])
    except UnavailableError as error:
        warnings.warn(f"{error}; using the table that it gave before", stacklevel=1)
        return True
    return all(
        np.array_equal(now, before[::step, ::step], equal_nan=True)
        for now, before in zip(sample[:2], kept[:2], strict=True)
    )
