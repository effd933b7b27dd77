"""Which table holds the orders, and which their places."""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from dvrp.formats.orders.header import (
    has_ids,
    header_score,
    is_placed,
    listing_score,
    unrecognised,
)
from dvrp.formats.orders.joining import Places, Tables, holds_depots
from dvrp.formats.orders.keys import find_key
from dvrp.formats.orders.names import NAMES, ORDER_KEY, ORDERS_SHEET, PLACES_SHEET
from dvrp.formats.orders.pickups import is_pickup, names_its_pickups
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import decode_companion, in_other_file, note, read_bytes
from dvrp.formats.text.sheets import MOST_COLUMNS, Score, Sheet, count_words, read_csv
from dvrp.formats.text.titles import candidates, is_called
from dvrp.formats.text.workbook import is_workbook, opened, read_workbook, visible
from dvrp.problem import InputError

MAX_ROWS = 200_000  # a file may hold many days


def with_places(orders: Sheet, options: ReadOptions) -> Tables:
    """The orders, with the tables of the file that `--places` names."""
    if not options.places:
        return Tables(orders)
    with in_other_file(path := options.path("places")):
        data = read_bytes(path)
        if found := _tables_in(data, path, partial(_places_score, options=options), options):
            return Tables(orders, found)
        for table in _tables_in(data, path, count_words, options):
            raise unrecognised(table.sheet.header, ReadOptions(places=options.places))
        raise InputError("no header row has the columns x and y, or lat and lon")


def _tables_in(data: bytes, path: Path, score: Score, options: ReadOptions) -> list[Places]:
    if not is_workbook(data):
        sheet = read_csv(decode_companion(data, options.encoding), score, MAX_ROWS)
        return [Places(path.stem, str(path), sheet)] if sheet else []
    found = [
        _worksheet(path, *each) for each in visible(read_workbook(data, score, MAX_ROWS)).items()
    ]
    return [found[0]._replace(name=f"{path.stem} {found[0].name}")] if len(found) == 1 else found


def in_workbook(data: bytes, path: Path, options: ReadOptions) -> Tables:
    is_own = bool(options.places) and options.path("places").resolve() == path.resolve()
    with opened(data) as book:
        if options.sheet not in (None, *book.names):
            raise InputError(f"there is no sheet {options.sheet!r} among {', '.join(book.names)}")
        sheets = {
            name: sheet
            for name in book.names
            if (sheet := book.sheet(name, partial(_score, name=name, options=options), MAX_ROWS))
        }
        sheets = {n: s for n, s in sheets.items() if not _is_companion(n, options)} or sheets
        placed = {name: s for name, s in sheets.items() if is_placed(s.header.cells, options)}
        # A matrix needs no coordinates, so there a sheet that was asked for is read alone.
        may_join = is_own or not (options.places or (options.has_matrix and options.sheet))
        name = options.sheet or _orders_sheet(sheets, placed if may_join else {}, options)
        if name not in sheets:
            names = [options.sheet] if options.sheet else book.names
            tables = {n: s for n in names if (s := book.sheet(n, count_words, MAX_ROWS))}
            if not tables:
                raise InputError("there is no sheet with a header that has x and y, or lat and lon")
            name = max(visible(tables), key=lambda each: len(tables[each].rows))
            sheets[name] = tables[name]
    orders = sheets[name]
    if options.places and not is_own:
        return with_places(orders, options)
    others = [_worksheet(path, n, sheet) for n, sheet in placed.items() if n != name and may_join]
    if name in placed and not (is_own or names_its_pickups(orders.header.cells)):
        others = [places for places in others if places.are_depots]
    is_listed = options.has_matrix and has_ids(orders.header.cells)
    if not (others or is_listed or header_score(orders.header.cells, options)):
        raise unrecognised(orders.header, options)
    return Tables(orders, others)


def _is_companion(name: str, options: ReadOptions) -> bool:
    """A fleet or a matrix may have ids and places too."""
    is_called_so = is_called(name, "fleet vehicles? distances? times? durations? *matrix")
    return is_called_so and name != options.sheet


def _worksheet(path: Path, name: str, sheet: Sheet) -> Places:
    return Places(name, f"{path}: sheet {name}", sheet)


def _places_score(cells: Sequence[str], options: ReadOptions) -> int:
    return header_score(cells, options) if is_placed(cells, options) else 0


def _score(cells: Sequence[str], name: str, options: ReadOptions) -> int:
    """A header that is enough by itself comes before one that needs a table of places."""
    is_named = name.strip().lower() in ("orders", "deliveries", "jobs")
    score = MOST_COLUMNS * header_score(cells, options) or 2 * listing_score(cells)
    return score or int(is_named and count_words(cells) > 0)


def _orders_sheet(
    sheets: dict[str, Sheet], placed: dict[str, Sheet], options: ReadOptions
) -> str | None:
    """The sheet that refers to a table of places, or else the one that has its own places."""
    whole = visible({n: s for n, s in sheets.items() if header_score(s.header.cells, options)})
    names = [name for name in whole if not holds_depots(name)] or list(whole)
    names = [name for name in names if names_its_pickups(whole[name].header.cells)] or names
    customers = [name for name in placed if not holds_depots(name)]
    verdicts = [
        (name, _holds_the_orders(name, sheet, other, placed[other], options))
        for name, sheet in visible(sheets).items()
        for other in customers
        if name not in placed
    ]
    joining = list(dict.fromkeys(name for name, verdict in verdicts if verdict))
    doubtful = [name for name, verdict in verdicts if verdict is None]
    if len(names := joining or names) > 1:
        raise InputError(f"the sheets {', '.join(names)} all hold orders; choose with --sheet")
    if names and doubtful and not joining:
        note(f"the sheet {names[0]} is planned; if {doubtful[0]} holds the orders, pass --sheet")
    return names[0] if names else None


def _holds_the_orders(
    name: str, sheet: Sheet, other: str, places: Sheet, options: ReadOptions
) -> bool | None:
    """Whether this sheet without coordinates holds the orders, not `other`. None if unsure."""
    key = find_key(sheet, places, options)
    is_named = bool(re.search(ORDERS_SHEET, name) and not re.search(ORDERS_SHEET, other))
    is_plain = is_named and bool(re.search(PLACES_SHEET, other))
    is_whole = _has_amounts(places) or bool(re.search(ORDERS_SHEET, other))
    has_orders = _has_amounts(sheet) or any(is_called(t, ORDER_KEY) for t in sheet.header.cells)
    looks_so = bool(key and (is_named or (key.names_a_place and has_orders)))
    if (key and options.places) or (looks_so and is_plain if is_whole else looks_so or is_plain):
        return True
    return None if looks_so or is_named else False


def _has_amounts(sheet: Sheet) -> bool:
    header = sheet.header.cells
    return bool(candidates(header, "demand", NAMES)) or any(map(is_pickup, header))
