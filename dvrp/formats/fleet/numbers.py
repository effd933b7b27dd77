"""A fleet's capacities, speeds, ranges and costs, in the day's units."""

import math
import re
from collections.abc import Mapping, Sequence

from dvrp.formats.fleet.columns import priced_per
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming, note
from dvrp.formats.text.sheets import Row
from dvrp.formats.text.table import Table
from dvrp.formats.text.units import KM_IN, LOADS, MINUTES_IN, Scale, load_factor
from dvrp.problem import InputError

_FIELDS = {
    "fixed_cost": "fixed_cost",
    "distance_cost": "distance_cost",
    "hour_cost": "time_cost",
    "speed": "speed",
    "max_distance": "max_distance",
}
"""For each column or flag, its field of a `VehicleType`."""
_UNLIMITED = re.compile(r"(?i)unlimited|inf(inite|inity)?|∞")
_MILES = re.compile(r"(?i)mile|mph|(?<![a-z])mi\b")


def flagged_numbers(options: ReadOptions, scale: Scale) -> dict[str, float]:
    """The fields that the flags set for every vehicle whose row does not."""
    given = {role: getattr(options, role) for role in ("fixed_cost", "hour_cost", "max_distance")}
    return {_FIELDS[role]: _per_minute(role, n, scale) for role, n in given.items() if n}


def read_numbers(table: Table, rows: Sequence[Row], scale: Scale) -> list[dict[str, float]]:
    """For each row, the fields that its cells set."""
    fields: list[dict[str, float]] = [{} for _ in rows]
    for role in (role for role in _FIELDS if role in table.columns):
        numbers, factor = _column(table, rows, role), _factor(table, role, scale)
        for own, number in zip(fields, numbers, strict=True):
            if number is not None:
                own[_FIELDS[role]] = _per_minute(role, number * factor, scale)
    return fields


def read_capacities(
    table: Table, rows: Sequence[Row], roles: Mapping[str, str], units: Mapping[str, str]
) -> list[dict[str, float]]:
    """For each row, by measure. They are in the orders' `units`, where both files name theirs."""
    capacities: list[dict[str, float]] = [{} for _ in rows]
    for rank, (measure, role) in enumerate(roles.items()):
        numbers = _column(table, rows, role)
        factor = _load_factor(table.unit_seen(role), units.get(measure, ""))
        for own, row, number in zip(capacities, rows, numbers, strict=True):
            if number is None and not rank:
                raise InputError(f"line {row.line}: the {role.replace('_', ' ')} is missing")
            if number is not None:
                own[measure] = number if factor == 1 else float(f"{number * factor:.12g}")
        if blank := [row.line for row in rows if not table.has(row, role)]:
            note(f"line {blank[0]}: an empty {table.title(role)!r} is no limit; for none, write 0")
    return capacities


def _column(table: Table, rows: Sequence[Row], role: str) -> list[float | None]:
    numbers = []
    for row in rows:
        with blaming(f"line {row.line}"):
            is_open = role.startswith(("max", "capacity_")) and _UNLIMITED.fullmatch(
                table.raw(row, role)
            )
            numbers.append(
                table.number(row, role) if table.has(row, role) and not is_open else None
            )
    return numbers


def _per_minute(role: str, number: float, scale: Scale) -> float:
    """An hour is 60 units on a day in numbers too."""
    return (
        scale.speed(number) if role == "speed" else number / 60 if role == "hour_cost" else number
    )


def _factor(table: Table, role: str, scale: Scale) -> float:
    """From the column's own unit to hours, and on a day in degrees to kilometres."""
    title, unit = table.title(role), table.unit_seen(role)
    if role == "hour_cost":
        return 60 / MINUTES_IN.get(priced_per(unit), 60)
    if not scale.is_geographic or role == "fixed_cost":
        return 1.0
    km = KM_IN["mile"] if _MILES.search(f"{title} {unit}") else 1.0
    km = {"max_distance": KM_IN.get(unit, km), "speed": 3.6 if unit == "m/s" else km}.get(role, km)
    if not math.isclose(km, 1):
        to = {"distance_cost": "a cost for a kilometre", "speed": "km/h"}.get(role, "kilometres")
        note(f"{title!r} is converted to {to}")
    return 1 / km if role == "distance_cost" else km


def _load_factor(unit: str, wanted: str) -> float:
    if (factor := load_factor(unit, wanted)) is None and unit in LOADS and wanted in LOADS:
        note(f"the capacities are in {unit} and the orders in {wanted}, yet they are compared")
    if factor not in (None, 1):
        note(f"the capacities are converted from {unit} to the orders' {wanted}")
    return factor or 1.0
