"""What an order delivers and collects, in each measure that the fleet has."""

import re
from collections.abc import Collection, Mapping, Sequence

from dvrp.formats.orders.names import NAMES
from dvrp.formats.orders.pickups import is_fetched, is_pickup, without_pickup
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import note
from dvrp.formats.text.measures import PHYSICAL, is_measure, measure_in, physical_measure
from dvrp.formats.text.sheets import Row, Sheet
from dvrp.formats.text.table import Table, unit_of
from dvrp.formats.text.titles import NONE, candidates, is_called, require_one, split_title
from dvrp.formats.text.units import CURRENCIES
from dvrp.problem import InputError

Measures = Sequence[str]
"""The fleet's. The first is that of `demand` and `collect`, and may have no name."""

_SIDES = ("demand", "collect")


def amount_roles(measures: Measures, side: str) -> dict[str, str]:
    """By measure, the roles of what is delivered (`demand`) or of what is collected."""
    prefix = "collect_" * (side == "collect")
    return {measures[0]: side} | {measure: prefix + measure for measure in measures[1:]}


def all_amount_roles(measures: Measures) -> list[str]:
    return [role for side in _SIDES for role in amount_roles(measures, side).values()]


def with_main_measure(named: Mapping[str, str], measures: Measures) -> dict[str, str]:
    """`--column weight=` means `demand=` if weight comes first, and may set a measure aside."""
    if taken := NAMES.keys() & measures[1:]:
        raise InputError(f"a further measure cannot be called {min(taken)}, as a column is")
    same = {measures[0]: "demand", f"collect_{measures[0]}": "collect"} if measures[0] else {}
    return {same.get(role, role): title for role, title in named.items()}


def amount_columns(
    sheet: Sheet, measures: Measures, taken: Mapping[str, int], named: Collection[str], paired: bool
) -> dict[str, int]:
    """All but a plain `demand`. Where goods are fetched, `pickup_weight` is what they weigh."""
    header, columns = sheet.header.cells, dict[str, int]()
    free = [n for n, title in enumerate(header) if title and n not in taken.values()]
    plain = {n: header[n] for n in free if not is_pickup(header[n])}
    rests = {n: without_pickup(header[n]) for n in free if n not in plain and _is_goods(sheet, n)}
    fetched = {n: rest for n, rest in rests.items() if paired and is_fetched(header[n])}
    collected = {n: rest for n, rest in rests.items() if n not in fetched}
    has_own = "demand" in taken or any(map(_is_amount, plain.values()))
    if bare := [
        n for n in plain if is_called(header[n], "deliver(y|ies)?") and _is_goods(sheet, n)
    ]:
        # Beside `pickup` or `collect`, that is an amount too.
        columns |= {"demand": bare[0]} if collected and not (has_own or "demand" in named) else {}
    for side, titles in (("demand", plain if has_own else plain | fetched), ("collect", collected)):
        roles = amount_roles(measures, side)
        for measure in (*measures[1:], measures[0]):
            titles = {n: title for n, title in titles.items() if n not in columns.values()}
            found = _of_measure(sheet, titles, measure, measures)
            if roles[measure] == side and not found:
                found = [n for n, rest in titles.items() if n in rests and _is_amount(rest)]
            if found and (role := roles[measure]) not in (*named, *columns):
                advice = f'choose one, as in --column {role}="{header[found[0]]}"'
                columns[role] = require_one(header, found, role, advice)
    return columns


def require_capacities(
    sheet: Sheet, measures: Measures, columns: Mapping[str, int], options: ReadOptions
) -> None:
    """Once a fleet names its measures, a plan that ignored another would overload it."""
    header, demand, named = sheet.header.cells, columns.get("demand"), options.column or {}
    is_chosen = demand is not None and ("demand" in named or not measure_in(header[demand]))
    is_single = len(measures) == 1 and (options.fleet or "demand" in named)
    if not any(measures) or (is_chosen and is_single):
        return
    own = {physical_measure(measure) for measure in measures}
    for index, title in enumerate(header):
        rest = without_pickup(title)
        measure = measure_in(rest) if is_called(rest, "demand*") else ""
        measure = physical_measure(rest, unit_of(sheet, index)) or measure
        is_free = index not in columns.values() or (
            index == demand and measures[0] and not is_chosen and not is_measure(title, measures[0])
        )
        is_lacking = measure and measure not in (*own, *measures, *named) and _is_amount(rest)
        if is_free and is_lacking and has_amounts(sheet, index):
            raise InputError(
                f"{title!r} is a measure that the fleet lacks: give it a capacity in {measure} "
                f"(--capacity {measures[0] or 'load'}=...,{measure}=..., or a fleet's "
                f"capacity_{measure}), or pass --column {measure}=none"
            )


def set_aside(header: Sequence[str], named: Mapping[str, str]) -> set[str]:
    """The measures of which the user says that they do not count."""
    known = {*PHYSICAL, *map(measure_in, header)}
    return {role for role, title in named.items() if title.lower() == NONE and role in known}


def read_amounts(table: Table, row: Row, measures: Measures) -> list[dict[str, float]]:
    """What is delivered and what is collected. A cell may be empty if another is not."""
    sides = [amount_roles(measures, side) for side in _SIDES]
    present = [role for side in sides for role in side.values() if role in table.columns]
    if present and not any(table.has(row, role) for role in present):
        table.number(row, present[0])  # raises the reason
    sizes, collects = (
        {name: table.number(row, role) for name, role in side.items() if table.has(row, role)}
        for side in sides
    )
    if not (sizes or collects):
        sizes[measures[0]] = 1.0
    return [sizes, collects]


def note_amounts(table: Table, measures: Measures) -> None:
    sizes, collects = (amount_roles(measures, side) for side in _SIDES)
    if not table.columns.keys() & {*sizes.values(), *collects.values()}:
        note("no demand column, so each order counts as one unit")
    elif absent := [m for m in measures if not table.columns.keys() & {sizes[m], collects[m]}]:
        name = absent[0] or "demand"
        note(f"no column has the {name}, so that is no limit (--column {name}=TITLE names one)")
    for side in (side for side in _SIDES if side in table.columns and measures[0] and measures[1:]):
        title = without_pickup(table.title(side))
        if not _of_measure(table.sheet, {table.columns[side]: title}, measures[0], measures):
            note(f"{table.title(side)!r} is taken to be in {measures[0]}")
    titles = [table.title(role) for role in collects.values() if role in table.columns]
    if guessed := [repr(title) for title in titles if not is_called(title, "collect*")]:
        note(f"collections, which are carried to the depot, are read from {', '.join(guessed)}")


def has_amounts(sheet: Sheet, index: int) -> bool:
    return any(re.search("[1-9]", cell) and ":" not in cell for cell in sheet.column(index))


def _of_measure(
    sheet: Sheet, titles: Mapping[int, str], measure: str, measures: Measures
) -> list[int]:
    """The columns that name the measure, or else those of its kind, as `load (kg)` for weight."""
    if not measure:
        return []
    exact = [n for n, title in titles.items() if is_measure(title, measure)]
    kind = physical_measure(measure)
    if exact or not kind or [*map(physical_measure, measures)].count(kind) > 1:
        return exact
    return [
        n
        for n, title in titles.items()
        if _is_amount(title) and physical_measure(title, unit_of(sheet, n)) == kind
    ]


def _is_amount(title: str) -> bool:
    is_bare = not split_title(title)[0]  # all that is left of `collect`
    is_physical = (measure_in(title) or physical_measure(title)) in PHYSICAL
    return is_bare or is_physical or bool(candidates([title], "demand", NAMES))


def _is_goods(sheet: Sheet, index: int) -> bool:
    """Whether a pickup's column holds quantities. An "amount to collect" is usually cash."""
    words, unit = split_title(sheet.header.cells[index])
    is_cash = unit in CURRENCIES or {"amount", "collect"} <= {*words}
    cells = [cell for cell in sheet.column(index) if cell.strip("-")]
    return not is_cash and (not cells or any(re.fullmatch(r"\W*\d[^:]*", c) for c in cells))
