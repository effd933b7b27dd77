"""Which column of a fleet's file is which. `text/titles.py` says how patterns match."""

import re
from collections.abc import Collection, Mapping, Sequence

from dvrp.formats.text.files import note
from dvrp.formats.text.sheets import Sheet
from dvrp.formats.text.table import unit_of
from dvrp.formats.text.titles import (
    Names,
    candidates,
    is_called,
    named_columns,
    require_one,
    show_titles,
    split_title,
    titled,
)
from dvrp.formats.text.units import KM_IN, LOADS, MINUTES_IN
from dvrp.problem import InputError

_VEHICLE = "(vehicle|van|truck|lorry|car|bike|courier|driver|fleet|type|vehicletype)"
_WORK = "(shift|work|working)"
_AVAILABLE = "availab(le|ility)(time)?"

NAMES = {
    "capacity": ("*capacity capacity* cap payload max(imum)?(load|weight)",),
    "count": ("(number|num|no|nr)(of)?vehicles vehiclecount vehicles quantity qty available",),
    "id": (
        "(vehicle|van|truck|type|vehicletype)(id|name)",
        "vehicle van truck",
        "name",
        "type vehicletype",
        "driver(id|name)? (licen[cs]e|number)?plate registration",
    ),
    "depot": ("depot(id|name) home(depot|base)? startdepot base",),
    "start": ("(shift|work)(start|begin|from)s?(time)? starttime from availablefrom earliest",),
    "end": ("(shift|work)(end|to|until)s?(time)? endtime to until available(to|until) latest",),
    "shift": ("shifttime workinghours window timewindow",),
    "max_hours": ("max(imum)?(work|working|shift|route)?(hours|time|duration)? longest(day)?",),
    "fixed_cost": ("fixed(costs)? cost(per|a)?(day|vehicle) (daily|day)(cost|rate)",),
    "distance_cost": (
        "(variable|km|mile)costs? costper cost(per|a)?(km|mile|distance) per(km|mile)?",
    ),
}
"""Two columns with equally good names for one role are an error."""

_GUESSES = {
    "capacity": (
        "*(payload|weight|volume|load|pallets) payload* max(imum)?(load|weight|volume)* "
        "max(imum)? *(kapazität|capacité|capacidade?|capaciteit|nutzlast)",
    ),
    "count": (f"(number|num|no|nr|n)(of)?{_VEHICLE}s {_VEHICLE}count anzahl aantal",),
    "id": (f"*{_VEHICLE}(id|code|no|nr|num|number|ref|key|name) code label fahrzeug véhicule",),
    "depot": ("(vehicle|home|start|base)?depot(id|code|name|no)?",),
    "start": (f"*({_WORK}|tw|window|{_AVAILABLE})(start|from|early)(time)? earlieststart",),
    "end": (f"*({_WORK}|tw|window|{_AVAILABLE})(end|to|until|late)(time)? latest(end|return)",),
    "shift": (f"{_WORK}(time|hours|window)? availability",),
    "max_hours": (
        f"*max(imum)?({_WORK}|route|tour)(hours|time|duration|length)? "
        f"{_WORK}(length|duration|limit) (time|duration)limit",
    ),
    "fixed_cost": ("*(fixed|startup|setup|activation)costs? fixedcosts?perday fixkosten",),
    "distance_cost": ("*variablecosts?(per)? *(cost|rate|price)per(km|miles?)?",),
}
"""For roles that have no column by a name above. A note says what was taken for what."""

_NO_LOAD = re.compile(r"fuel|battery|tank|engine|kwh|\b(gross|empty|tare|[ck]erb|curb|current)\b")
_SPAN = re.compile(r"\d.*(-|–|~|\bto\b|\bbis\b).*\d")


def header_score(cells: Sequence[str], named: Mapping[str, str]) -> int:
    """How many roles a row's cells name, if they are enough for a fleet."""
    found = {role: at[0] for role in NAMES if (at := candidates(cells, role, NAMES))}
    found |= {role: at[0] for role, title in named.items() if (at := titled(cells, title))}
    is_enough = "capacity" in found and (len(found) > 1 or "capacity" in named)
    return len(set(found.values())) if is_enough else 0


def guessed_score(cells: Sequence[str]) -> int:
    """A header's score with guessed titles. One must mention vehicles, as orders have weights."""
    found = [role for role in NAMES if any(candidates(cells, role, n) for n in (NAMES, _GUESSES))]
    is_fleet = any(is_called(cell, f"{_VEHICLE}s?* *{_VEHICLE}s?") for cell in cells)
    return len(found) if is_fleet and "capacity" in found else 0


def find_columns(sheet: Sheet, named: Mapping[str, str]) -> dict[str, int]:
    """The position of each column that is there."""
    header = sheet.header.cells
    columns = dict(named_columns(header, named, NAMES, "--fleet-column"))
    for role in (role for role in NAMES if role not in named):
        if found := _fitting(sheet, role, NAMES, columns):
            columns[role] = _only(header, found, role)
    sure = dict(columns)
    for role in (role for role in NAMES if role not in (*named, *columns)):
        found = _fitting(sheet, role, _GUESSES, columns)
        # With nothing better, take `tank capacity` as a tanker's load.
        if role == "capacity":
            found = found or candidates(header, role, NAMES, [*columns.values()])
        if len(found) == 1 or (found and role in ("capacity", "id")):
            columns[role] = found[0] if role == "id" else _only(header, found, role)
    _settle_shift(sheet, columns, named)
    _settle_number(sheet, columns, named)
    if "capacity" not in columns:
        raise InputError(
            f"there is no capacity column among {show_titles(header)}; "
            'name it, as in --fleet-column capacity="Max kg"'
        )
    if guesses := [f"{header[at]!r} as {role}" for role, at in columns.items() if role not in sure]:
        note(f"taking {', '.join(guesses)} (--fleet-column ROLE=TITLE names another, or none)")
    return columns


def _fitting(sheet: Sheet, role: str, names: Names, columns: dict[str, int]) -> list[int]:
    unfit = [index for index in range(len(sheet.header.cells)) if not _suits(sheet, index, role)]
    return candidates(sheet.header.cells, role, names, [*columns.values(), *unfit])


def _only(header: Sequence[str], found: Sequence[int], role: str) -> int:
    second = "dvrp does not model a second capacity, so " * (role == "capacity")
    advice = f'{second}choose one, as in --fleet-column {role}="{header[found[0]]}"'
    return require_one(header, found, role, advice)


def _suits(sheet: Sheet, index: int, role: str) -> bool:
    """Whether the column's unit fits the role: `max_km` is no capacity, for example."""
    title, unit = sheet.header.cells[index], unit_of(sheet, index)
    words = split_title(title)[0]
    if role == "capacity":
        is_bare = words in (("max",), ("maximum",))
        return not _NO_LOAD.search(" ".join([*words, unit])) and (unit in LOADS or not is_bare)
    if role in ("fixed_cost", "distance_cost"):
        per = re.split(r"/|\bper ", unit)[-1].strip()
        return per not in (*MINUTES_IN, *LOADS) or (per == "m" and role == "distance_cost")
    if role in ("start", "end", "shift", "max_hours"):
        return unit in MINUTES_IN or unit not in (*KM_IN, *LOADS)
    return True


def _settle_shift(sheet: Sheet, columns: dict[str, int], named: Collection[str]) -> None:
    """`Shift hours` may hold 08:00-16:00, or 8."""
    if "shift" not in columns or "shift" in named:
        return
    index = columns["shift"]
    if not any(cells := sheet.column(index)) or any(map(_SPAN.search, cells)):
        return
    if unit_of(sheet, index) in MINUTES_IN and "max_hours" not in (*named, *columns):
        columns["max_hours"] = columns.pop("shift")
    elif not candidates([sheet.header.cells[index]], "shift", NAMES):
        del columns["shift"]


def _settle_number(sheet: Sheet, columns: dict[str, int], named: Collection[str]) -> None:
    """A column `Number` is the count if there is one row, as in Solomon's files; else the id."""
    found = [
        n for n, title in enumerate(sheet.header.cells) if is_called(title, "number no nr num")
    ]
    role = "count" if len(sheet.rows) == 1 else "id"
    if len(found) == 1 and "id" not in columns and role not in (*named, *columns):
        columns[role] = found[0]
