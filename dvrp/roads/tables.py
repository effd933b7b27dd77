"""A whole day's table, kept on disk so that the day can be read again without the server."""

import hashlib
import math
import os
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from dvrp.drafts import drafting
from dvrp.problem import InputError, Matrix, Site, Travel
from dvrp.problem.travel import MAX_MATRIX
from dvrp.roads.cache import cache_folder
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
    whole = cache_folder() / f"table-{key.hexdigest()[:20]}.npz"
    unfinished = whole.with_suffix(".part.npz")
    if kept := _recall(whole, roads, points):
        return kept
    survey = _recall(unfinished, roads, points) or Survey.blank(len(points), len(points))
    try:
        roads.survey(points, points, survey)
    except BaseException:  # Ctrl-C too
        _keep(survey, unfinished)
        raise
    _keep(survey, whole)
    _forget(unfinished)
    return survey


def _keep(survey: Survey, path: Path) -> None:
    """A refused table is not kept, as the user may now mend the server."""
    if survey.is_refused or not survey.fetched.any():
        return
    try:
        with drafting(path) as draft, draft.open("wb") as file:
            np.savez(file, **survey._asdict())
    except OSError as error:
        advice = "set DVRP_ROADS_CACHE to a folder for it"
        warnings.warn(f"the roads' table is not kept ({error.strerror}); {advice}", stacklevel=1)


def _forget(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _recall(path: Path, roads: Roads, points: list[Point]) -> Survey | None:
    """What is kept there, unless it is damaged, refused or out of date."""
    kept = _load(path)
    if kept is None:
        return None
    try:
        if not kept.is_refused and _is_current(kept, roads, points):
            return kept
    except UnavailableError as error:
        if not kept.fetched.all():
            raise
        warnings.warn(f"{error}; using the table that it gave before", stacklevel=1)
        return kept
    _forget(path)
    return None


def _load(path: Path) -> Survey | None:
    # What a damaged archive raises depends on the byte that was hit.
    with suppress(Exception), path.open("rb") as file, np.load(file) as arrays:
        if arrays.zip.testzip() is None:
            return Survey(*(arrays[name] for name in Survey._fields))
    return None


def _is_current(kept: Survey, roads: Roads, points: list[Point]) -> bool:
    """A file is known by its content, but a server may have been given another map or profile."""
    if not isinstance(roads.engine, Server):
        return True
    fetched, moved = kept.fetched, kept.moved[: len(points)]
    # The place that is farthest from a road is the likeliest to have been given one.
    rows = np.union1d(_spread(fetched.any(axis=1)), [moved.argmax()])
    columns = _spread(fetched[rows].all(axis=0))
    sample = roads.survey([points[n] for n in rows], [points[n] for n in columns])
    cells = np.ix_(rows, columns)
    return all(
        np.array_equal(now, before[cells]) for now, before in zip(sample[:2], kept[:2], strict=True)
    ) and np.array_equal(sample.moved[: len(rows)], moved[rows])


def _spread(is_candidate: ArrayLike) -> np.ndarray:
    candidates = np.flatnonzero(is_candidate)
    return candidates[:: max(math.ceil(len(candidates) / _SAMPLE), 1)]
