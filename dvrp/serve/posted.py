"""Posted objects, read as the rows of the day's files would be."""

import re
from collections.abc import Mapping
from dataclasses import replace

from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.reading.rows import order_from, time_from, vehicle_type_from
from dvrp.formats.text.numbers import folded
from dvrp.problem import Clock, InputError, Instance, Request, Site, VehicleType
from dvrp.problem.travel import Remembered

_LONGEST_ID = 200
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_DEPOT = re.compile(r"(?i)d[eé]p[oô]t[\s_-]*\d*")
_ABOUT_A_FLAG = re.compile(r" \(--column [^)]*\)|, or pass --column \S+")  # a client has no flags

Values = Mapping[str, object]


class PostedRows:
    def __init__(self, day: Instance, options: ReadOptions, midnight: str | None) -> None:
        """A real clock's `midnight` gives a date to a day that has none."""
        clock = day.clock and Clock(day.clock.midnight or midnight)
        self._day, self._options = replace(day, clock=clock, requests=()), options
        self._by_place = {folded(site.id): r for r in day.requests[::-1] for site in r.sites}
        self._bases = {folded(site.id) for site in self._day.sites}
        self._places = {site.id: site for site in day.sites}
        self._needs_coordinates = day.travel is not None and day.has_coordinates

    def order(self, values: Values, now: float, fleet_of: Instance) -> tuple[Request, list[str]]:
        """The request, and the fields that were not used."""
        day = replace(self._near(values), fleet=fleet_of.fleet)
        try:
            request, unused = order_from(values, day, self._options, now)
        except InputError as error:
            raise InputError(self._for_one_order(str(error))) from None
        _require_fit_for_a_link(request.id)
        if folded(request.id) in self._bases or _DEPOT.fullmatch(request.id):
            raise InputError(f"the id {request.id} is a depot's, or would be taken for one")
        if isinstance(day.travel, Remembered):  # a place off the roads is refused here
            day.travel.table(request.sites, request.sites)
        elif self._needs_coordinates and not any(request.place):
            request = self._placed(request)
        return request, unused

    def vehicle(self, values: Values, fleet_of: Instance) -> VehicleType:
        """An id alone means one more of that type. Identical vehicles need not even that."""
        kinds = fleet_of.fleet.kinds
        if values.keys() <= {"id"}:
            id_ = values.get("id", kinds[0].id if len(kinds) == 1 else None)
            if kind := next((kind for kind in kinds if kind.id == id_), None):
                return kind
            raise InputError(
                f"the id must be one of {', '.join(kind.id for kind in kinds)}; "
                "a new type of vehicle needs a capacity too"
            )
        kind = vehicle_type_from(values, self._near(values), self._options)
        _require_fit_for_a_link(kind.id)
        if kind.count != 1:
            raise InputError("the count must be 1, as vehicles join one at a time")
        return kind

    def time(self, value: object, what: str) -> float:
        return time_from(value, what, self._day)

    def _for_one_order(self, message: str) -> str:
        """The reader speaks of a request's size, and finds the column of places by its values."""
        if self._options.places and message.startswith("no column of"):
            return f"the location is missing, or is no id in {self._options.places}"
        message = _ABOUT_A_FLAG.sub("", message)
        return message.replace(": the size ", f": the {self._day.fleet.measure or 'demand'} ")

    def _near(self, values: Values) -> Instance:
        """The day with just the orders whose places these name, as reading takes time for each."""
        named = (self._by_place.get(folded(str(value))) for value in values.values())
        return replace(self._day, requests=tuple(dict.fromkeys(filter(None, named))))

    def _placed(self, request: Request) -> Request:
        site: Site | None = self._places.get(request.site.id)
        if site is None:
            raise InputError(
                f"the location {request.site.id} needs coordinates, as the others have"
            )
        return replace(request, x=site.x, y=site.y)


def _require_fit_for_a_link(id_: str) -> None:
    if len(id_) > _LONGEST_ID or _CONTROL.search(id_) or id_ in (".", ".."):
        raise InputError(
            f"the id must be one line of at most {_LONGEST_ID} characters, and more than dots"
        )
