"""Distances and driving times from the files or the roads that the options name."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dvrp.formats.matrices.file import Measured, every_id, read_matrix
from dvrp.formats.matrices.unlabelled import Listings
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import in_other_file, listed, note
from dvrp.formats.text.units import KM_IN, MINUTES_IN
from dvrp.problem import InputError, Instance, Matrix, Metric, Site
from dvrp.problem.metric import Floats
from dvrp.problem.travel import MAX_MATRIX, NO_ROAD

_LONGEST_USUAL_LEG = 4 * 60  # minutes
_SAMPLE = 100  # places


def with_travel(day: Instance, options: ReadOptions, listings: Listings = ()) -> Instance:
    """The day with distances and times between all its places, its forecast's included."""
    if not options.roads and not options.has_matrix:
        return day
    day = _with_distinct_pickups(day) if options.roads else day
    sites = list(dict.fromkeys([*day.sites, *(day.forecast.sites if day.forecast else ())]))
    if not options.roads:
        return replace(day, travel=_from_files(day, sites, listings, options))
    if day.metric is not Metric.GEOGRAPHIC:
        raise InputError(
            "--roads needs latitude and longitude; if x and y are those, "
            "pass --column lon=x --column lat=y"
        )
    from dvrp.roads import road_matrix

    return replace(day, travel=road_matrix(options.roads, sites))


def whole_matrix(day: Instance, own: Matrix, options: ReadOptions) -> Matrix:
    """The day's `own` matrix with the files' other places, to which later orders may go."""
    kinds = [kind for kind in ("times", "distances") if getattr(options, kind)]
    first, *others = (every_id(kind, own.ids, options) for kind in kinds)
    shared = set(first).intersection(*others)
    sites = [Site(id_, 0.0, 0.0) for id_ in first if id_ in shared]
    return own if len(sites) == len(own.ids) else _from_files(day, sites, (), options)


def _with_distinct_pickups(day: Instance) -> Instance:
    """A table goes by ids, and a pickup may have no name, or the name of another place."""
    plain = replace(day, requests=tuple(replace(r, pickup=None) for r in day.requests))
    places, requests = {site.id: site[1:] for site in plain.sites}, list(day.requests)
    for index, request in enumerate(requests):
        if not (pickup := request.pickup):
            continue
        if not pickup.location or places.setdefault(pickup.location, pickup.place) != pickup.place:
            name = f"{pickup.site.id} ({pickup.y}, {pickup.x})"
            requests[index] = replace(request, pickup=replace(pickup, location=name))
    return replace(day, requests=tuple(requests))


def _from_files(
    day: Instance, sites: Sequence[Site], listings: Listings, options: ReadOptions
) -> Matrix:
    by_id = {site.id: site for site in sites}
    if len(by_id) > MAX_MATRIX:
        raise InputError(f"{len(by_id):,} places; the limit with a matrix is {MAX_MATRIX:,}")
    kinds = [kind for kind in ("times", "distances") if getattr(options, kind)]
    measured = [_table(kind, day, list(by_id.values()), listings, options) for kind in kinds]
    values = [table.values[: len(by_id), : len(by_id)] for table in measured]
    if any(np.isinf(table).any() for table in values):
        from dvrp.formats.matrices.missing_roads import note_missing, through_others

        given, values = values, through_others(measured, len(by_id))
        note_missing(
            list(by_id), np.maximum(given[0], given[-1]), np.maximum(values[0], values[-1])
        )
    distances, times = values[-1], values[0] if options.times else values[0] / day.fleet.speed
    is_cut = np.isinf(distances) | np.isinf(times)
    distances[is_cut] = times[is_cut] = NO_ROAD
    return Matrix(list(by_id), distances, times)


def _table(
    kind: str, day: Instance, sites: Sequence[Site], listings: Listings, options: ReadOptions
) -> Measured:
    """A title's unit converts only where the day has units: minutes, and kilometres for degrees."""
    is_geographic, ids = day.metric is Metric.GEOGRAPHIC, [site.id for site in sites]
    with in_other_file(options.path(kind)):
        _, values, unit = table = read_matrix(kind, ids, listings, options)
        is_in_minutes = kind == "times" and (bool(day.clock) or is_geographic)
        if is_in_minutes:
            values *= MINUTES_IN.get(unit, 1)
        elif kind == "distances" and is_geographic and unit:
            values /= 1 / KM_IN[unit]
        own = values[: len(ids), : len(ids)]
        _note_free_ways(ids, own)
        if is_geographic and any(site.x or site.y for site in sites):
            _note_wrong_unit(kind, own[:_SAMPLE, :_SAMPLE], sites[:_SAMPLE])
        elif is_in_minutes and not unit:
            _note_long_legs(own)
    return table


def _note_free_ways(ids: Sequence[str], values: Floats) -> None:
    """Some programs write 0 where they found no road."""
    is_zero = values == 0
    is_free = is_zero.all(axis=0) | is_zero.all(axis=1)
    if is_free.any() and not is_zero[np.ix_(~is_free, ~is_free)].all():
        names = listed([ids[index] for index in np.flatnonzero(is_free).tolist()])
        note(
            f"{names} is 0 from all other places, which makes it a free way between them; "
            "if 0 means no road, empty those cells"
        )


def _note_wrong_unit(kind: str, values: Floats, sites: Sequence[Site]) -> None:
    """It is wrong if a road is many times the straight line, or is driven slower than a walk."""
    straight = Metric.GEOGRAPHIC.matrix(np.array([site[1:] for site in sites], float))
    apart = (straight > 0.5) & np.isfinite(values)  # km
    if apart.any() and np.median(values[apart] / straight[apart]) > 25:
        _note_unit(kind)


def _note_long_legs(times: Floats) -> None:
    legs = times[0][np.isfinite(times[0]) & (times[0] > 0)]
    if len(legs) and np.median(legs) > _LONGEST_USUAL_LEG:
        _note_unit("times")


def _note_unit(kind: str) -> None:
    found, taken = ("metres", "kilometres") if kind == "distances" else ("seconds", "minutes")
    note(
        f"the {kind} look like {found}, but are taken as {taken}; to convert them, write "
        f"'{kind[:-1]} ({found})' in the table's corner, or as their column's title"
    )
