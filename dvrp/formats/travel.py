"""Distances and driving times from the files or the roads that the options name."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dvrp.formats.matrices.file import read_matrix
from dvrp.formats.options import ReadOptions
from dvrp.formats.text.files import in_other_file, note
from dvrp.formats.text.titles import MINUTES_IN
from dvrp.problem import InputError, Instance, Matrix, Metric, Site
from dvrp.problem.metric import Floats
from dvrp.problem.travel import MAX_MATRIX

_METRES = ("m", "meters", "metres")
_SAMPLE = 100  # places


def with_travel(day: Instance, options: ReadOptions) -> Instance:
    """Among the day's places and its forecast's."""
    if not options.roads and not options.has_matrix:
        return day
    sites = list(dict.fromkeys([*day.sites, *(day.forecast.sites if day.forecast else ())]))
    if options.speed and (options.roads or options.times):
        note(f"--speed is not used, as {'--roads' if options.roads else '--times'} gives the times")
    if not options.roads:
        return replace(day, travel=_from_files(day, sites, options))
    if day.metric is not Metric.GEOGRAPHIC:
        raise InputError(
            "--roads needs latitude and longitude; if x and y are those, "
            "pass --column lon=x --column lat=y"
        )
    from dvrp.roads import road_matrix

    return replace(day, travel=road_matrix(options.roads, sites))


def _from_files(day: Instance, sites: Sequence[Site], options: ReadOptions) -> Matrix:
    by_id = {site.id: site for site in sites}
    if len(by_id) > MAX_MATRIX:
        raise InputError(f"{len(by_id):,} places; the limit with a matrix is {MAX_MATRIX:,}")
    tables = {
        kind: _table(kind, day, list(by_id.values()), options)
        for kind in ("distances", "times")
        if getattr(options, kind)
    }
    if "times" not in tables:
        tables["times"] = tables["distances"] / day.fleet.speed
    return Matrix(list(by_id), tables.get("distances", tables["times"]), tables["times"])


def _table(kind: str, day: Instance, sites: Sequence[Site], options: ReadOptions) -> Floats:
    """A title's unit converts only where the day has units: minutes, and kilometres for degrees."""
    is_geographic = day.metric is Metric.GEOGRAPHIC
    with in_other_file(options.path(kind)):
        values, unit = read_matrix(kind, [site.id for site in sites], options)
        if kind == "times" and (day.clock or is_geographic):
            values *= MINUTES_IN.get(unit, 1)
        elif kind == "distances" and is_geographic and unit in _METRES:
            values /= 1000
        if is_geographic:
            _note_wrong_unit(kind, values[:_SAMPLE, :_SAMPLE], sites[:_SAMPLE])
    return values


def _note_wrong_unit(kind: str, values: Floats, sites: Sequence[Site]) -> None:
    straight = Metric.GEOGRAPHIC.matrix(np.array([site[1:] for site in sites], float))
    apart = straight > 0.5  # km
    if (
        apart.any() and np.median(values[apart] / straight[apart]) > 25
    ):  # a km, or slower than a walk
        found, taken = ("metres", "kilometres") if kind == "distances" else ("seconds", "minutes")
        note(f"the {kind} look like {found}, but are taken as {taken}")
