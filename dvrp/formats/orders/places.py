"""The coordinates of a row."""

import re

from dvrp.formats.orders.header import address_titles
from dvrp.formats.orders.names import PLACE_ROLES
from dvrp.formats.orders.table import Orders
from dvrp.formats.text.numbers import normalise, parse_number
from dvrp.formats.text.sheets import Row
from dvrp.problem import InputError
from dvrp.problem.errors import require_number

Place = tuple[float, float]

_PART = r"(\d+(?:\.\d+)?)"
_MINUTES = rf"{_PART} ?['\u2032] ?(?:{_PART} ?(?:\"|['\u2032]{{2}}))?"
_DEGREES = re.compile(rf"([-+NSEW]?) ?{_PART} ?°? ?(?:{_MINUTES})? ?([NSEW]?)")


def has_places(orders: Orders) -> bool:
    return bool(orders.links) or any(orders.raw(row, r) for row in orders.rows for r in PLACE_ROLES)


def place_of(orders: Orders, row: Row) -> Place:
    with orders.holder(row, *PLACE_ROLES) as (table, own):
        return _written_place(table, own)


def _written_place(orders: Orders, row: Row) -> Place:
    is_blank = not any(orders.cell(row, role) for role in PLACE_ROLES)
    if is_blank and orders.places:
        name, title = orders.name(row, "place"), orders.title("place")
        cause = f"{name!r} is not in {orders.places.source}" if name else "is missing"
        raise InputError(f"the {title!r} {cause}")
    if is_blank and address_titles(orders.titles):
        raise InputError("the coordinates are missing; an address needs geocoding first")
    if "latlon" in orders.columns:
        text = orders.cell(row, "latlon")
        if not (pair := split_pair(text.strip("()[]"))):
            raise InputError(f"the place must look like 52.08, 5.12, not {text[:40]!r}")
        return on_earth(*pair)
    if "lat" in orders.columns:
        return on_earth(orders.cell(row, "lat"), orders.cell(row, "lon"))
    return orders.number(row, "x", is_plain=True), orders.number(row, "y", is_plain=True)


def given_place(orders: Orders, text: str) -> Place | None:
    """`x,y` or `lat,lon`, as the orders have them. None if the text is no two coordinates."""
    if not (pair := split_pair(text)) or not all(re.search(r"\d", part) for part in pair):
        return None
    if orders.is_geographic:
        return on_earth(*pair)
    x, y = (parse_number(part.replace(",", "."), "the place") for part in pair)
    return x, y


def split_pair(text: str) -> tuple[str, str] | None:
    """With a semicolon, or a comma and a space, between them, they may have decimal commas."""
    for between in (";", ", ", ","):
        if len(parts := text.split(between)) == 2:
            return parts[0].strip(), parts[1].strip()
    return None


def on_earth(latitude: str, longitude: str) -> Place:
    north, east = _degrees(latitude, "the lat", "NS"), _degrees(longitude, "the lon", "EW")
    if abs(east) <= 90 < abs(north) <= 180:
        raise InputError(f"the latitude {north:g} is beyond the pole; are lat and lon swapped?")
    require_number("the latitude", north, -90, 90)
    require_number("the longitude", east, -180, 180)
    return east, north


def _degrees(text: str, what: str, sides: str) -> float:
    if not text:
        raise InputError(f"{what} is missing")
    text = text.replace(",", ".")  # no thousands here, so either mark is the decimal one
    found = _DEGREES.fullmatch(normalise(text.replace("º", "°")).upper())
    if not found or (side := found[1] + found[5]) not in ("", "+", "-", *sides):
        return parse_number(text, what)
    degrees, minutes, seconds = (float(part or 0) for part in found.group(2, 3, 4))
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if side in ("-", "S", "W") else 1)
