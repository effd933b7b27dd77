"""Which column of an orders file is which."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from dvrp.formats.orders import pickups
from dvrp.formats.orders.names import ADDRESS, CUSTOMER, GUESSES, NAMES, PLACE_KEY
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.sheets import Row, Sheet
from dvrp.formats.text.titles import (
    candidates,
    is_called,
    named_columns,
    require_one,
    show_titles,
    split_title,
    titled,
)
from dvrp.problem import InputError

WINDOW_ROLES = ("earliest", "latest", "window")
PLACE_ROLES = ("x", "y", "lat", "lon", "latlon")
OF_A_PLACE = (*PLACE_ROLES, *WINDOW_ROLES, "service")
"""What a table of places may say in place of the orders."""

_PLACES = (("lat", "lon"), ("latlon",), ("x", "y"))
_WINDOW = re.compile(
    r"tw(start|end|early|late|from|to|open|close)?\d?|.*window.*|earliest.*|latest.*|deadline.*"
    r"|due(date|time|by|at)?|readytime|deliver(y|ytime)?(by|before|after|from|to|until)"
    r"|time(from|to|until)|(from|to|until|start|end|opening|closing)time|opens?|closes?|timeslot"
)


class Columns(NamedTuple):
    positions: dict[str, int]
    collected: str | None = None
    """The title that makes every order a collection. Its amount then has the role `demand`."""


def header_score(cells: Sequence[str], options: ReadOptions) -> int:
    """How many roles a row's cells name, if they are enough for orders."""
    named = {role for role, title in (options.column or {}).items() if titled(cells, title)}
    is_listed = (options.has_matrix or options.places) and listing_score(cells)
    is_enough = named or is_listed or is_placed(cells, options)
    return max(len(named | _roles(cells).keys()), 1) if is_enough else 0


def listing_score(cells: Sequence[str]) -> int:
    """The same for orders whose places are in a matrix, or in another table."""
    found = _roles(cells)
    roles, ids = set(found), found.get("id", [])[:1]
    has_place = any(is_called(cell, PLACE_KEY) for n, cell in enumerate(cells) if n not in ids)
    is_a_matrix = any(is_called(cell, "from* origin* source*") for cell in cells)
    if roles and has_place and not is_a_matrix:
        roles.add("location")
    is_listed = (
        roles & {"id", "location"}
        and (len(roles) > 1 or sum(map(bool, cells)) == 1)
        and not any(is_called(cell, "*capacity") for cell in cells)  # a fleet's worksheet
    )
    return len(roles) if is_listed else 0


def is_placed(cells: Sequence[str], options: ReadOptions) -> bool:
    """Whether a header has coordinates."""
    found = _roles(cells, PLACE_ROLES)
    found |= {role: at for role, t in (options.column or {}).items() if (at := titled(cells, t))}
    return "latlon" in found or any(
        found.get(a) and found.get(b) and found[a] != found[b]
        for a, b in (("x", "y"), ("lat", "lon"))
    )


def has_ids(cells: Sequence[str]) -> bool:
    return bool(_roles(cells, ("id", "location")))


def _roles(cells: Sequence[str], roles: Collection[str] = NAMES) -> dict[str, list[int]]:
    return {
        role: at
        for role in roles
        if (at := candidates(cells, role, NAMES) or candidates(cells, role, GUESSES))
    }


def unrecognised(header: Row, options: ReadOptions) -> InputError:
    """For a table in which no columns give the places."""
    return InputError(f"line {header.line}: {_lack_of_places(header.cells, options)}")


def _lack_of_places(header: Sequence[str], options: ReadOptions) -> str:
    seen = f"the titles seen are {show_titles(header)}"
    if options.has_matrix:
        return f'no column has the ids; {seen}. Name it, as in --column id="Shop"'
    naming = 'name them, as in --column lat="North" --column lon="East"'
    if addresses := address_titles(header):
        return (
            f"there are addresses ({show_titles(addresses)}) but no coordinates: they need "
            f"geocoding first, which dvrp does not do; {seen}. If two hold coordinates, {naming}"
        )
    other = "; if another file has them, pass it as --places" * (not options.places)
    return f"no columns are x and y, or lat and lon; {seen}. If two are, {naming}{other}"


def address_titles(header: Sequence[str]) -> list[str]:
    return [title for title in header if is_called(title, ADDRESS)]


def may_repeat(title: str) -> bool:
    """Whether a column of ids names customers, who may order twice."""
    return is_called(title, CUSTOMER)


def find_columns(sheet: Sheet, options: ReadOptions, needs_places: bool) -> Columns:
    """Titles that speak of pickups count only on a day of nothing but collections."""
    header, named = sheet.header.cells, options.column or {}
    given = dict(named_columns(header, named, NAMES, "--column"))
    needs_places &= not options.has_matrix
    apart = {n for n, t in enumerate(header) if pickups.is_pickup(t) and n not in given.values()}
    columns = _by_title(sheet, given, options, apart)
    collected = (
        None if pickups.is_ignored(named) else _collected(sheet, columns, apart, needs_places)
    )
    if collected := pickups.kind_of_all(sheet) or collected:
        if "collect" in columns:
            columns["demand"] = columns.pop("collect")
        columns = _by_title(sheet, columns, options, ())
    _keep_one_kind_of_place(columns, header, options, needs_places)
    if not named.keys() & WINDOW_ROLES:
        _find_plain_window(sheet, columns)
        _refuse_other_windows(sheet, columns, apart if pickups.is_ignored(named) else ())
    if "date" in columns and "release" not in columns:  # it may hold timestamps
        columns["release"] = columns.pop("date")
    return Columns(columns, collected)


def _by_title(
    sheet: Sheet, given: dict[str, int], options: ReadOptions, apart: Collection[int]
) -> dict[str, int]:
    header, named, columns = sheet.header.cells, options.column or {}, dict(given)

    def taken(role: str) -> list[int]:
        return [] if role == "location" else [*columns.values(), *(() if role == "id" else apart)]

    for role in NAMES:
        is_open = role not in (*named, *columns) and _is_wanted(role, columns, options)
        if is_open and (found := candidates(header, role, NAMES, taken(role))):
            advice = f'choose one, as in --column {role}="{header[found[0]]}"'
            columns[role] = require_one(header, found, role, advice)
    has_places = bool(_kinds_of_place(columns))
    for role in GUESSES:
        if role not in (*named, *columns) and not (role in PLACE_ROLES and has_places):
            columns |= _guessed(sheet, role, taken(role))
    return columns


def _collected(
    sheet: Sheet, columns: dict[str, int], apart: set[int], needs_places: bool
) -> str | None:
    """The title that makes all orders collections, if any. A mix with deliveries is refused."""
    header = sheet.header.cells
    amount = columns["collect"] if "collect" in columns else pickups.collected_column(sheet, apart)
    if amount is not None:
        if "demand" in columns and pickups.has_amounts(sheet, columns["demand"]):
            raise pickups.mixed(header[amount])
        columns["collect"] = amount
    places = [n for n in sorted(apart) if _roles([header[n]], PLACE_ROLES)]
    is_placed_apart = bool(places) and needs_places and not _kinds_of_place(columns)
    if not is_placed_apart:
        pickups.refuse_flags_and_places(sheet, apart - {amount})
    if amount is not None or is_placed_apart:
        return header[places[0] if amount is None else amount]
    if "demand" in columns and pickups.is_pickup(title := header[columns["demand"]]):
        return title
    return None


def _kinds_of_place(columns: dict[str, int]) -> list[tuple[str, ...]]:
    return [kind for kind in _PLACES if columns.keys() >= {*kind}]


def _is_wanted(role: str, columns: dict[str, int], options: ReadOptions) -> bool:
    if role == "collect":  # it is sought among the pickups' titles
        return False
    if role == "day":
        return any(other in columns for other in WINDOW_ROLES)
    return role != "location" or options.has_matrix


def _guessed(sheet: Sheet, role: str, taken: Sequence[int]) -> dict[str, int]:
    found = candidates(sheet.header.cells, role, GUESSES, taken)
    if role == "id":  # any that is filled in will do
        found = [index for index in found if all(sheet.column(index))][:1]
    return {role: found[0]} if len(found) == 1 else {}


def _keep_one_kind_of_place(
    columns: dict[str, int], header: Sequence[str], options: ReadOptions, needs_places: bool
) -> None:
    kinds = _kinds_of_place(columns)
    kinds = [kind for kind in kinds if (options.column or {}).keys() & kind] or kinds
    if ("lat", "lon") in kinds and ("x", "y") in kinds:
        title = header[columns["lat"]]
        raise InputError(f'there are both x, y and lat, lon; choose, as in --column lat="{title}"')
    if not kinds and needs_places:
        raise InputError(_lack_of_places(header, options))
    for role in set(PLACE_ROLES).difference(*kinds[:1]):
        columns.pop(role, None)


def _find_plain_window(sheet: Sheet, columns: dict[str, int]) -> None:
    """`From` and `To` could be anything, unless they hold clock times."""
    ends = [
        [
            index
            for index, title in enumerate(sheet.header.cells)
            if is_called(title, patterns)
            and any(re.match(r"\d\d?:\d\d", cell) for cell in sheet.column(index))
        ]
        for patterns in ("from start begin von", "to end until bis")
    ]
    if all(len(found) == 1 for found in ends) and not columns.keys() & WINDOW_ROLES:
        columns["earliest"], columns["latest"] = ends[0][0], ends[1][0]


def _refuse_other_windows(sheet: Sheet, columns: dict[str, int], ignored: Collection[int]) -> None:
    """A plan that ignored a window would look right, and be wrong."""
    for index, title in enumerate(sheet.header.cells):
        name = "".join(split_title(title)[0])
        is_open = index not in (*columns.values(), *ignored)
        if is_open and _WINDOW.fullmatch(name) and any(sheet.column(index)):
            raise InputError(
                f"{title!r} seems to hold windows, and dvrp models one for each stop; say which "
                "with --column earliest=, latest= or window= (window=none for no windows)"
            )
