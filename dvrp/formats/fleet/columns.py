"""Which column of a fleet's file is which."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from dvrp.formats.fleet.names import GUESSES, NAMES, VEHICLE
from dvrp.formats.text.files import note
from dvrp.formats.text.measures import PHYSICAL, measure_in, physical_measure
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

_NO_LOAD = re.compile(r"fuel|battery|tank|engine|kwh|\b(gross|empty|tare|[ck]erb|curb|current)\b")
_SPAN = re.compile(r"\d.*(-|–|~|\bto\b|\bbis\b).*\d")


def header_score(cells: Sequence[str], named: Mapping[str, str]) -> int:
    """How many roles a row's cells name, if they are enough for a fleet."""
    found = {role: at[0] for role in NAMES if (at := candidates(cells, role, NAMES))}
    found |= {role: at[0] for role, title in named.items() if (at := titled(cells, title))}
    is_named = any(role.startswith("capacity") for role in found.keys() & named)
    is_enough = is_named or ("capacity" in found and len(found) > 1)
    return len(set(found.values())) if is_enough else 0


def guessed_score(cells: Sequence[str]) -> int:
    """A header's score with guessed titles. One must mention vehicles, as orders have weights."""
    found = [role for role in NAMES if any(candidates(cells, role, n) for n in (NAMES, GUESSES))]
    is_fleet = any(is_called(cell, f"{VEHICLE}s?* *{VEHICLE}s?") for cell in cells)
    return len(found) if is_fleet and "capacity" in found else 0


class Columns(NamedTuple):
    positions: dict[str, int]
    capacities: dict[str, str]
    """The role of each measure's column. The first measure may have no name."""


def find_columns(sheet: Sheet, named: Mapping[str, str]) -> Columns:
    header = sheet.header.cells
    roles = [*NAMES, *(role for role in named if role.startswith("capacity_"))]
    columns = dict(named_columns(header, named, roles, "--fleet-column"))
    capacities = _capacities(sheet, columns, named)
    for role in (role for role in NAMES if role not in (*named, "capacity")):
        if found := _fitting(sheet, role, NAMES, columns):
            columns[role] = _only(header, found, role)
    sure = {*named, *(r for r in columns if r not in capacities.values())}
    sure |= {r for r in capacities.values() if _is_surely_a_load(header[columns[r]])}
    for role in (role for role in NAMES if role not in (*named, *columns, "capacity")):
        found = _fitting(sheet, role, GUESSES, columns)
        if len(found) == 1 or (found and role == "id"):
            columns[role] = found[0]
    _settle_shift(sheet, columns, named)
    _settle_number(sheet, columns, named)
    if guesses := [f"{header[at]!r} as {role}" for role, at in columns.items() if role not in sure]:
        note(f"taking {', '.join(guesses)} (--fleet-column ROLE=TITLE names another, or none)")
    return Columns(columns, capacities)


def _fitting(sheet: Sheet, role: str, names: Names, columns: dict[str, int]) -> list[int]:
    unfit = [index for index in range(len(sheet.header.cells)) if not _suits(sheet, index, role)]
    return candidates(sheet.header.cells, role, names, [*columns.values(), *unfit])


def _only(header: Sequence[str], found: Sequence[int], role: str) -> int:
    advice = f'choose one, as in --fleet-column {role}="{header[found[0]]}"'
    return require_one(header, found, role, advice)


def priced_per(unit: str) -> str:
    """`EUR/h` gives `h`."""
    return re.split(r"/|\bper ", unit)[-1].strip()


def _suits(sheet: Sheet, index: int, role: str) -> bool:
    """Whether the column's unit fits the role: `max_km` is no capacity, for example."""
    title, unit = sheet.header.cells[index], unit_of(sheet, index)
    words = split_title(title)[0]
    if role == "capacity":
        is_bare = words in (("max",), ("maximum",))
        return not _NO_LOAD.search(" ".join([*words, unit])) and (unit in LOADS or not is_bare)
    if role in ("fixed_cost", "distance_cost"):
        per = priced_per(unit)
        return per not in (*MINUTES_IN, *LOADS) or (per == "m" and role == "distance_cost")
    if role == "hour_cost":
        is_hourly = words[:1] in (("hour",), ("hourly",), ("time",), ("wage",))
        return is_hourly or priced_per(unit) in MINUTES_IN.keys() - {"m"}
    if role == "max_distance":
        return unit in KM_IN or words not in (("max",), ("maximum",))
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


def _capacities(sheet: Sheet, columns: dict[str, int], named: Collection[str]) -> dict[str, str]:
    """Add a column for each measure, unless the user has chosen the one `capacity`."""
    header = sheet.header.cells
    given = {r.removeprefix("capacity").lstrip("_"): r for r in columns if r.startswith("capacity")}
    found = [] if "capacity" in columns else _loads(sheet, columns)
    by_measure: dict[str, list[int]] = {}
    for index in found:
        title = header[index]
        physical = physical_measure(title, unit_of(sheet, index))
        if len(found) + len(given) > 1:
            measure = measure_in(title) or physical
        else:  # a lone capacity is the orders' demand, whatever its unit
            is_named = is_called(title, "capacity*") or measure_in(title) in PHYSICAL
            measure = measure_in(title) * is_named
        if f"capacity_{measure}".rstrip("_") not in named:
            by_measure.setdefault(measure, []).append(index)
    for measure, indices in by_measure.items():
        given[measure] = role = f"capacity_{measure}" if len(found) > 1 or given else "capacity"
        columns[role] = _only(header, indices, "capacity")
    if not given:
        raise InputError(
            f"there is no capacity column among {show_titles(header)}; "
            'name it, as in --fleet-column capacity="Max kg"'
        )
    # The first measure is that of a plain `demand`, so it must not depend on the columns' order.
    return dict(sorted(given.items(), key=lambda m: (m[0] != "", m[0] != "weight", m[0])))


def _loads(sheet: Sheet, columns: dict[str, int]) -> list[int]:
    """Beside a capacity, a plain `weight` may be the vehicle's own."""
    header = sheet.header.cells
    free = [n for n in range(len(header)) if n not in columns.values()]
    fit = [n for n in free if _suits(sheet, n, "capacity")]
    guessed = [n for n in fit if candidates([header[n]], "capacity", GUESSES)]
    if sure := [n for n in fit if _is_surely_a_load(header[n])]:
        is_plain = any(is_called(header[n], "capacity") for n in sure)
        limits = [n for n in guessed if is_called(header[n], "max*") and measure_in(header[n])]
        # `capacity` outranks a `payload` or `max_load`, which names no other measure.
        others = [n for n in sure if measure_in(header[n]) or is_called(header[n], "capacity")]
        return sorted({*(others if is_plain else sure), *limits})
    # With nothing better, take `tank capacity` as a tanker's load.
    return guessed or [n for n in free if candidates([header[n]], "capacity", NAMES)][:1]


def _is_surely_a_load(title: str) -> bool:
    is_load = not _NO_LOAD.search(" ".join(split_title(title)[0]))
    return is_load and bool(candidates([title], "capacity", NAMES))
