"""Which column of an orders file is which."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from dvrp.formats.orders import pickups
from dvrp.formats.orders.amounts import (
    Measures,
    all_amount_roles,
    amount_columns,
    has_amounts,
    require_capacities,
    set_aside,
    with_main_measure,
)
from dvrp.formats.orders.header import lack_of_places
from dvrp.formats.orders.names import (
    GUESSES,
    NAMES,
    OF_A_STOP,
    PICKUP,
    PLACE_ROLES,
    WINDOW_ROLES,
)
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.measures import measure_in, physical_measure
from dvrp.formats.text.sheets import Sheet
from dvrp.formats.text.titles import (
    candidates,
    is_called,
    named_columns,
    require_one,
    split_title,
)
from dvrp.problem import InputError

_PLACES = (("lat", "lon"), ("latlon",), ("x", "y"))
_WINDOW = re.compile(
    r"tw(start|end|early|late|from|to|open|close)?\d?|.*window.*|earliest.*|latest.*|deadline.*"
    r"|due(date|time|by|at)?|readytime|deliver(y|ytime)?(by|before|after|from|to|until)"
    r"|time(from|to|until)|(from|to|until|start|end|opening|closing)time|opens?|closes?|timeslot"
)


class Columns(NamedTuple):
    positions: dict[str, int]
    is_collected: bool = False
    """Whether the only places are pickups'. They are then the stops, and their goods collected."""


def find_columns(
    sheet: Sheet, options: ReadOptions, measures: Measures, needs_places: bool
) -> Columns:
    header, named = sheet.header.cells, with_main_measure(options.column or {}, measures)
    options, declined = replace(options, column=named), set_aside(header, named)
    roles = [*NAMES, *(PICKUP + role for role in OF_A_STOP), *all_amount_roles(measures), *declined]
    columns = dict(named_columns(header, named, dict.fromkeys(roles), "--column"))
    columns |= pickups.pickup_columns(sheet, columns, named)
    is_paired = pickups.is_paired(columns)
    columns |= amount_columns(sheet, measures, columns, named, is_paired)
    if is_paired:
        columns |= pickups.delivery_columns(header, columns, named)
    elif "kind" not in named:
        columns |= pickups.kind_column(sheet, columns.values())
    apart = {
        n for n, t in enumerate(header) if pickups.is_pickup(t) or physical_measure(t) in declined
    }
    apart |= pickups.pickup_titles(header).keys()
    columns = _by_title(sheet, columns, options, apart)
    require_capacities(sheet, measures, columns, options)

    needs_places &= not options.has_matrix
    is_collected = needs_places and is_paired and not columns.keys() & {*PLACE_ROLES, "location"}
    if is_collected or (not is_paired and _only_collects(sheet, columns)):
        for role in OF_A_STOP:  # the pickup is then the one stop
            if PICKUP + role in columns and role not in columns:
                columns[role] = columns.pop(PICKUP + role)
    _keep_one_kind_of_place(columns, header, options, needs_places)
    _require_whole_pickups(sheet, columns)
    if not named.keys() & WINDOW_ROLES:
        _find_plain_window(sheet, columns)
        is_settled = any(PICKUP + role in named for role in WINDOW_ROLES)
        _refuse_other_windows(sheet, columns, apart if is_settled else ())
    if "date" in columns and "release" not in columns:  # it may hold timestamps
        columns["release"] = columns.pop("date")
    return Columns(columns, is_collected)


def _only_collects(sheet: Sheet, columns: dict[str, int]) -> bool:
    delivers = "demand" in columns and has_amounts(sheet, columns["demand"])
    return "kind" in columns or ("collect" in columns and not delivers)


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
            if role == "demand" and len(own := {measure_in(header[n]) for n in found} - {""}) > 1:
                each = ",".join(f"{measure}=..." for measure in sorted(own, reverse=True))
                advice = f"give the fleet a capacity in each, as in --capacity {each}, or {advice}"
            columns[role] = require_one(header, found, role, advice)
    has_places = bool(_kinds_of_place(columns))
    for role in GUESSES:
        if role not in (*named, *columns) and not (role in PLACE_ROLES and has_places):
            columns |= _guessed(sheet, role, taken(role))
    return columns


def _kinds_of_place(columns: Collection[str], prefix: str = "") -> list[tuple[str, ...]]:
    return [kind for kind in _PLACES if all(prefix + role in columns for role in kind)]


def _is_wanted(role: str, columns: dict[str, int], options: ReadOptions) -> bool:
    if role in ("collect", "kind"):  # they are sought among the pickups' titles
        return False
    if role == "day":
        return any(other.removeprefix(PICKUP) in WINDOW_ROLES for other in columns)
    if role == "vehicles":  # without a fleet, it may be their number
        return bool(options.fleet)
    return role != "location" or options.has_matrix


def _require_whole_pickups(sheet: Sheet, columns: dict[str, int]) -> None:
    """Pickups keep the one kind of place that the deliveries have."""
    given = [role for role in PLACE_ROLES if PICKUP + role in columns]
    kinds, is_flat = _kinds_of_place(columns, PICKUP), "x" in columns
    alike = [kind for kind in kinds if ("x" in kind) == is_flat or not _kinds_of_place(columns)]
    for role in (role for role in given if not alike or role not in alike[0]):
        index = columns.pop(PICKUP + role)
        if not alike and any(sheet.column(index)):
            other = {"x": "y", "y": "x", "lat": "lon", "lon": "lat"}.get(role)
            cause = f"there is no {PICKUP}{other} (--column {PICKUP}{other}=TITLE names it)"
            if kinds:
                cause = f"the deliveries are in {'x and y' if is_flat else 'lat and lon'}"
            raise InputError(f"{sheet.header.cells[index]!r} is a pickup's {role}, but {cause}")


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
        raise InputError(lack_of_places(header, options))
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
