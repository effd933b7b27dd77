"""The day that a server begins with: its orders so far, and travel to those still to come."""

import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from dvrp.formats.orders.day import parse_orders
from dvrp.formats.orders.finding import with_places
from dvrp.formats.orders.names import PLACE_ROLES
from dvrp.formats.reading.history import with_history
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.reading.reader import read_file
from dvrp.formats.reading.travel import whole_matrix
from dvrp.formats.text.files import note
from dvrp.formats.text.sheets import Row, Sheet
from dvrp.problem import InputError, Instance, Matrix, Site
from dvrp.problem.metric import Floats
from dvrp.problem.travel import Remembered
from dvrp.roads import Roads

_DEGREES = re.compile(r"\s*-?[1-8]?\d\.\d+\s*[,;]\s*-?1?\d?\d\.\d+\s*")


def read_day(store: Path, orders: Path | None, given: Mapping[str, Any]) -> Instance:
    options = ReadOptions(**given)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "every order came before opening")  # more will come
        day, is_orders = read_file(orders, given) if orders else (_empty(store, options), True)
    if is_orders and options.orders_until is None:  # even if the file has no release times
        day = replace(day, orders_until=None)
    if not isinstance(matrix := day.travel, Matrix):
        return day
    if options.roads:
        sites = [*day.sites, *(day.forecast.sites if day.forecast else ())]
        travel = Remembered(_KnownFirst(matrix, sites, Roads(str(options.roads))))
        travel.table(sites, sites)
        return replace(day, travel=travel)
    if not options.has_matrix:
        return day
    try:
        with warnings.catch_warnings(action="ignore"):  # reading the day has given them
            return replace(day, travel=whole_matrix(day, matrix, options))
    except InputError as error:
        note(f"orders can go only to the places that the day has now: {error}")
        return day


def _empty(store: Path, options: ReadOptions) -> Instance:
    if not (options.day or options.fleet):
        raise InputError("with no file of orders, give the working hours, as in --day 08:00-18:00")
    if not (options.depot or options.places or options.has_matrix):
        raise InputError("with no file of orders, give the depot, as in --depot 52.084,5.078")
    if options.places or options.has_matrix:
        place = ["location"]
    else:
        is_degrees = options.roads or (options.speed and _DEGREES.fullmatch(options.depot or ""))
        place = ["lat", "lon"] if is_degrees else ["x", "y"]
        note(f"places are taken to be {' and '.join(place)}; if not, give the depot in a file")
    sheet = Sheet(Row(1, ["id", *place, "release", "service"]), [], ",")
    # The other titles are for the orders that will be posted.
    titles = {role: own for role, own in (options.column or {}).items() if role in PLACE_ROLES}
    options = replace(options, column=titles if options.places else None)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(no demand column|no column has|not used: 'location')")
        day = parse_orders(with_places(sheet, options), store.stem, options)
    return with_history(day, store, options) if options.history else day


class _KnownFirst:
    """Reading the day has fetched the roads among its places, so only new ones are asked about."""

    def __init__(self, matrix: Matrix, sites: Sequence[Site], roads: Roads) -> None:
        self._matrix, self._known, self._roads = matrix, set(sites), roads

    def table(self, origins: Sequence[Site], targets: Sequence[Site]) -> tuple[Floats, Floats]:
        is_known = self._known.issuperset([*origins, *targets])
        return (self._matrix if is_known else self._roads).table(origins, targets)
