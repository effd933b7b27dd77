"""Notes on places that are valid, but probably mistakes."""

from collections.abc import Iterator, Sequence

import numpy as np

from dvrp.formats.orders.places import Place
from dvrp.formats.text.files import listed, note
from dvrp.problem import Metric
from dvrp.problem.metric import Floats

_SAMPLE = 200  # places among which the middle one is sought
_MOST_NOTES = 5
_OUT_OF_TOWN_KM, _SUSPECT_KM, _FAR_KM = 50, 100, 500


def note_implausible(names: Sequence[str], places: Sequence[Place], is_geographic: bool) -> None:
    """The first place is the depot."""
    points = np.array(places, float)
    if not np.all(np.abs(points) < 1e12):
        return  # they are about to be refused
    strays = list(_strays(points, is_geographic))
    for index, remark in strays[:_MOST_NOTES]:
        note(f"{names[index]} {remark}")
    if more := [names[index] for index, _ in strays[_MOST_NOTES:]]:
        note(f"also far from the other places: {listed(more)}")
    if is_geographic and not -60 < np.median(points[:, 1]) < 80:
        note("most places lie near a pole; are the columns lat and lon swapped?")
    if not is_geographic and _look_like_degrees(points):
        note(
            "x and y look like degrees, but are taken as distances on a plane; if they are, "
            "title them lon and lat, or pass --column lon=x --column lat=y (or the other way round)"
        )


def _strays(points: Floats, is_geographic: bool) -> Iterator[tuple[int, str]]:
    metric = Metric.GEOGRAPHIC if is_geographic else Metric.EUCLIDEAN
    sample = points[:: -(-len(points) // _SAMPLE)]
    middle = sample[metric.matrix(sample).sum(axis=1).argmin()]
    away = metric.between(points, middle)
    spread = float(np.quantile(away, 0.5, method="lower"))
    if is_geographic:
        suspect, far = max(_SUSPECT_KM, 5 * spread), max(_FAR_KM, 20 * spread)
        # Where nearly all places are in one town, a namesake in the next county stands out.
        out_of_town = max(_OUT_OF_TOWN_KM, 10 * spread)
        if len(points) > 3 and np.mean(away > out_of_town) <= 1 / 3:
            suspect, far = min(suspect, out_of_town), out_of_town
    elif len(points) > 4 and spread:  # a plane has no scale but the places' own
        suspect, far = 20 * spread, 100 * spread
    else:
        return
    for index in np.flatnonzero(away > suspect).tolist():
        cause = _cause(points[index], middle, away[index], metric)
        if cause or away[index] > far:
            others = "the other places" if len(points) > 2 else "the depot"
            distance = f"{away[index]:,.0f}{' km' * is_geographic}"
            yield index, f"is {distance} from {others}; {cause or 'is its place right?'}"


def _cause(point: Floats, middle: Floats, away: float, metric: Metric) -> str | None:
    x, y = point
    if x == y == 0:
        return "0, 0 is what a failed geocoding leaves"
    east, north = ("longitude", "latitude") if metric is Metric.GEOGRAPHIC else ("x", "y")
    slips = {
        f"are {north} and {east} swapped?": [(y, x)],
        f"has the {east} the wrong sign?": [(-x, y)],
        f"has the {north} the wrong sign?": [(x, -y)],
        "is a decimal mark out of place?": [(x * 10, y), (x / 10, y), (x, y * 10), (x, y / 10)],
    }
    return next(
        (
            slip
            for slip, mended in slips.items()
            if metric.between(mended, middle).min() < away / 10
        ),
        None,
    )


def _look_like_degrees(points: Floats) -> bool:
    """A small patch with fractions, on the globe, and well away from the origin."""
    reach, extent = np.sort(np.abs(points).max(axis=0)), np.ptp(points, axis=0).max()
    is_on_the_globe = reach[0] <= 90 and reach[1] <= 180
    return bool(
        is_on_the_globe and 0 < extent < min(10, reach[1] / 3) and np.mean(points % 1 != 0) > 0.7
    )
