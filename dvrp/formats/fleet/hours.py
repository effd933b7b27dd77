"""A fleet's shifts and longest working times, with notes on implausible values."""

import math
import shlex
from collections.abc import Sequence

from dvrp.formats.text.clock import DAY, Moment
from dvrp.formats.text.files import blaming, listed, note
from dvrp.formats.text.numbers import is_number
from dvrp.formats.text.sheets import Row
from dvrp.formats.text.table import Table
from dvrp.formats.text.timeline import Span, Time, parse_end
from dvrp.formats.text.titles import is_called
from dvrp.formats.text.units import MINUTES_IN, Scale
from dvrp.problem import InputError

_NO_LIMIT = ("", "-", "none", "unlimited", "inf")
_SHORTEST = 30  # minutes; nobody is hired for less


def read_shift(table: Table, row: Row, scale: Scale) -> Span:
    is_clock = scale.is_clock

    def end_at(text: str, role: str) -> Time | None:
        factor = MINUTES_IN.get(table.unit(role))
        if factor and scale.is_in_minutes and is_number(text) and table.cell(row, role):
            minutes = table.number(row, role, is_plain=True) * factor
            if 0 <= minutes < 2 * DAY:
                return Moment(minutes) if is_clock else minutes
        try:
            return parse_end(text, f"the {role}", is_clock, table.decimal)
        except InputError as error:
            hint = f"; if that is a place, pass {_as_places(table)}" * may_be_places(table)
            raise InputError(f"{error}{hint}") from None

    start, end = table.span(row, "start", "end", "shift")
    return end_at(start, "start"), end_at(end, "end")


def may_be_places(table: Table) -> bool:
    """Whether `start` and `end` may hold ids of places, as they do in other tools' fleets."""
    roles = [role for role in ("start", "end") if role in table.columns]
    cells = [table.raw(row, role) for row in table.rows for role in roles]
    return (
        all(is_called(table.title(r), "start end from to") and not table.unit(r) for r in roles)
        and any(cells)
        and not any(":" in cell or "." in cell for cell in cells)
    )


def _as_places(table: Table) -> str:
    roles = [role for role in ("start", "end") if role in table.columns]
    return " ".join(f"--fleet-column {role}_at={shlex.quote(table.title(role))}" for role in roles)


def note_doubtful_shifts(
    table: Table, rows: Sequence[Row], shifts: Sequence[Span], is_geographic: bool
) -> None:
    ends = [end for shift in shifts for end in shift if end is not None]
    is_clock = any(isinstance(end, Moment) for end in ends)
    is_small = (
        bool(ends) and all(isinstance(end, float) and end <= 24 for end in ends) and any(ends)
    )
    roles = [role for role in ("start", "end") if role in table.columns]
    are_whole = all(
        table.raw(row, role).isdecimal() or not table.raw(row, role)
        for row in rows
        for role in roles
    )
    if may_be_places(table) and are_whole and (is_clock or is_small):
        titles = " and ".join(repr(table.title(role)) for role in roles)
        values = " and ".join(table.raw(rows[0], role) or "nothing" for role in roles)
        note(
            f"line {rows[0].line}: {values} under {titles} are read as "
            f"{'hours of the day' if is_clock else 'times'}, for a shift. If they are places, "
            f"pass {_as_places(table)}"
        )
    elif is_small and is_geographic:
        note("the shifts are numbers, so they are taken as minutes; for hours, pass a clock --day")


def read_limits(table: Table, rows: Sequence[Row], is_in_minutes: bool) -> list[float]:
    """Each row's longest working time. `is_in_minutes` is whether the day's unit is known."""
    limits, bare = dict[int, float](), dict[int, float]()
    for row in rows:
        with blaming(f"line {row.line}"):
            if (minutes := table.minutes(row, "max_hours")) is not None:
                limits[row.line] = minutes
            elif table.cell(row, "max_hours").lower() not in _NO_LIMIT:
                bare[row.line] = table.number(row, "max_hours", is_plain=True)
    factor = _minutes_in_unit(table, bare, is_in_minutes) if bare else 1
    limits |= {line: number * factor for line, number in bare.items()}
    for line, minutes in sorted(limits.items()):
        is_long = minutes > DAY and (is_in_minutes or factor == 60)
        if is_long or (is_in_minutes and 0 < minutes < _SHORTEST):
            length = f"{minutes / 60:g} hours" if is_long else f"{minutes:g} minutes"
            note(
                f"line {line}: {table.title('max_hours')!r} is read as {length} of work; if that "
                "is not meant, write the unit, as in 7:30 or 450 min"
            )
            break
    return [limits.get(row.line, math.inf) for row in rows]


def _minutes_in_unit(table: Table, numbers: dict[int, float], is_in_minutes: bool) -> float:
    """Hours, unless the title names no unit and no value could be hours."""
    title, unit = table.title("max_hours"), table.unit("max_hours")
    if unit in MINUTES_IN:
        return MINUTES_IN[unit]
    if unit in ("d", "day", "days"):
        return DAY
    if min(numbers.values()) <= 24 or "hour" in f"{title} {unit}".lower():
        return 60
    are_seconds = is_in_minutes and all(n > DAY and n % 60 == 0 for n in numbers.values())
    taken = "seconds" if are_seconds else "minutes" if is_in_minutes else "the day's units of time"
    shown = listed([f"{number:g}" for number in dict.fromkeys(numbers.values())])
    note(
        f"{title!r} holds {shown}, which is too much for hours, so it is read as {taken}; "
        f"a unit in the title settles it, as in '{title} (min)'"
    )
    return 1 / 60 if are_seconds else 1
