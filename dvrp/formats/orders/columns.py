"""Which column of an orders file is which."""

import re
from collections.abc import Iterator, Sequence

from dvrp.formats.options import ReadOptions
from dvrp.formats.orders.names import ADDRESS, CUSTOMER, GUESSES, NAMES
from dvrp.formats.text.sheets import Row, Sheet
from dvrp.formats.text.titles import (
    candidates,
    is_called,
    require_one,
    show_titles,
    split_title,
    titled,
)
from dvrp.problem import InputError

WINDOW_ROLES = ("earliest", "latest", "window")
_NONE = "none"

_PLACES = (("lat", "lon"), ("latlon",), ("x", "y"))
_WINDOW = re.compile(
    r"tw(start|end|early|late|from|to|open|close)?\d?|.*window.*|earliest.*|latest.*|deadline.*"
    r"|due(date|time|by|at)?|readytime|deliver(y|ytime)?(by|before|after|from|to|until)"
    r"|time(from|to|until)|(from|to|until|start|end|opening|closing)time|opens?|closes?|timeslot"
)
_PICKUP = re.compile(r"(?i)pick[ -]?up|collect(ion)?")


def header_score(cells: Sequence[str], options: ReadOptions) -> int:
    """How many roles a row's cells name, if they are enough for orders."""
    named = {role for role, title in (options.column or {}).items() if titled(cells, title)}
    found = {
        role: at
        for role in NAMES
        if (at := candidates(cells, role, NAMES) or candidates(cells, role, GUESSES))
    }
    is_placed = "latlon" in found or any(
        found.get(a) and found.get(b) and found[a] != found[b]
        for a, b in (("x", "y"), ("lat", "lon"))
    )
    is_listed = (
        options.has_matrix
        and found.keys() & {"id", "location"}
        and (len(found) > 1 or sum(map(bool, cells)) == 1)
        and not any(is_called(cell, "*capacity") for cell in cells)  # a fleet's worksheet
    )
    return len(named | found.keys()) if named or is_placed or is_listed else 0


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
    return f"no columns are x and y, or lat and lon; {seen}. If two are, {naming}"


def address_titles(header: Sequence[str]) -> list[str]:
    return [title for title in header if is_called(title, ADDRESS)]


def may_repeat(title: str) -> bool:
    """Whether a column of ids names customers, who may order twice."""
    return is_called(title, CUSTOMER)


def find_columns(sheet: Sheet, options: ReadOptions) -> dict[str, int]:
    """The position of each column that is there."""
    header, named = sheet.header.cells, options.column or {}
    columns = dict(_named_columns(header, options))
    for role in NAMES:
        taken = () if role == "location" else [*columns.values()]
        is_open = role not in named and _is_wanted(role, columns, options)
        if is_open and (found := candidates(header, role, NAMES, taken)):
            advice = f'choose one, as in --column {role}="{header[found[0]]}"'
            columns[role] = require_one(header, found, role, advice)
    is_placed = any(columns.keys() >= {*kind} for kind in _PLACES)
    for role in GUESSES:
        is_place = any(role in kind for kind in _PLACES)
        if role not in (*named, *columns) and not (is_place and is_placed):
            columns |= _guessed(sheet, role, [*columns.values()])
    _keep_one_kind_of_place(columns, header, options)
    if not named.keys() & WINDOW_ROLES:
        _find_plain_window(sheet, columns)
        _refuse_other_windows(sheet, columns)
    _refuse_pickups(sheet, columns, named.get("demand"))
    if "date" in columns and "release" not in columns:  # it may hold timestamps
        columns["release"] = columns.pop("date")
    return columns


def _named_columns(header: Sequence[str], options: ReadOptions) -> Iterator[tuple[str, int]]:
    for role, title in (options.column or {}).items():
        if role not in NAMES:
            raise InputError(f"--column knows no role {role!r}; there are {', '.join(NAMES)}")
        if found := titled(header, title):
            yield role, require_one(header, found, role, "give them different titles")
        elif title.lower() != _NONE:
            raise InputError(f"--column {role}: there is no {title!r} among {show_titles(header)}")


def _is_wanted(role: str, columns: dict[str, int], options: ReadOptions) -> bool:
    if role == "day":
        return any(other in columns for other in WINDOW_ROLES)
    return role != "location" or options.has_matrix


def _guessed(sheet: Sheet, role: str, taken: Sequence[int]) -> dict[str, int]:
    found = candidates(sheet.header.cells, role, GUESSES, taken)
    if role == "id":  # any that is filled in will do
        found = [index for index in found if all(_cells(sheet, index))][:1]
    return {role: found[0]} if len(found) == 1 else {}


def _keep_one_kind_of_place(
    columns: dict[str, int], header: Sequence[str], options: ReadOptions
) -> None:
    kinds = [kind for kind in _PLACES if columns.keys() >= {*kind}]
    kinds = [kind for kind in kinds if (options.column or {}).keys() & kind] or kinds
    if ("lat", "lon") in kinds and ("x", "y") in kinds:
        title = header[columns["lat"]]
        raise InputError(f'there are both x, y and lat, lon; choose, as in --column lat="{title}"')
    if not kinds and not options.has_matrix:
        raise InputError(_lack_of_places(header, options))
    for role in {role for kind in _PLACES for role in kind}.difference(*kinds[:1]):
        columns.pop(role, None)


def _find_plain_window(sheet: Sheet, columns: dict[str, int]) -> None:
    """`From` and `To` could be anything, unless they hold clock times."""
    ends = [
        [
            index
            for index, title in enumerate(sheet.header.cells)
            if is_called(title, patterns)
            and any(re.match(r"\d\d?:\d\d", cell) for cell in _cells(sheet, index))
        ]
        for patterns in ("from start begin von", "to end until bis")
    ]
    if all(len(found) == 1 for found in ends) and not columns.keys() & WINDOW_ROLES:
        columns["earliest"], columns["latest"] = ends[0][0], ends[1][0]


def _refuse_other_windows(sheet: Sheet, columns: dict[str, int]) -> None:
    """A plan that ignored a window would look right, and be wrong."""
    for index, title in enumerate(sheet.header.cells):
        name = "".join(split_title(title)[0])
        if index not in columns.values() and _WINDOW.fullmatch(name) and any(_cells(sheet, index)):
            raise InputError(
                f"{title!r} seems to hold windows, and dvrp models one for each stop; say which "
                "with --column earliest=, latest= or window= (window=none for no windows)"
            )


def _refuse_pickups(sheet: Sheet, columns: dict[str, int], demand: str | None) -> None:
    for index, title in enumerate(sheet.header.cells):
        name, cells = "".join(split_title(title)[0]), _cells(sheet, index)
        is_amount = re.fullmatch("pickups?(demand|qty|quantity)?", name) and set(cells) - {"", "0"}
        is_kind = re.search("type|kind|action", name) and any(map(_PICKUP.fullmatch, cells))
        if (is_amount and not (demand and columns.get("demand") == index)) or is_kind:
            raise InputError(f"pickups ({title!r}): dvrp does not model that")


def _cells(sheet: Sheet, index: int) -> list[str]:
    return [row.cells[index] if index < len(row.cells) else "" for row in sheet.rows]
