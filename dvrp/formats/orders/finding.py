"""Which table holds the orders, and which their places."""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from dvrp.formats.options import ReadOptions
from dvrp.formats.orders.columns import header_score, is_placed, listing_score, unrecognised
from dvrp.formats.orders.joining import Places, Tables, find_key, holds_depots
from dvrp.formats.orders.names import NAMES
from dvrp.formats.orders.pickups import is_pickup
from dvrp.formats.text.files import decode_companion, in_other_file, note, read_bytes
from dvrp.formats.text.sheets import MOST_COLUMNS, Sheet, count_words, read_csv
from dvrp.formats.text.titles import candidates
from dvrp.formats.text.workbook import is_workbook, opened, read_workbook, visible
from dvrp.problem import InputError

MAX_ROWS = 200_000  # a file may hold many days

_ORDERS = re.compile(r"(?i)order|deliver|job|shipment|demand|request|auftr|bestell|pedido|command")
_PLACES = re.compile(r"(?i)customer|client|location|place|address|store|shop|site|coord|kunde")


def with_places(orders: Sheet, options: ReadOptions) -> Tables:
    """And the tables of the file that `--places` names."""
    if not options.places:
        return Tables(orders)
    path, score = options.path("places"), partial(_places_score, options=options)
    with in_other_file(path):
        data = read_bytes(path)
        for each in (score, count_words):
            if is_workbook(data):
                sheets = visible(read_workbook(data, each, MAX_ROWS))
                found = [_worksheet(path, name, sheet) for name, sheet in sheets.items()]
                found = (
                    [p._replace(name=f"{path.stem} {p.name}") for p in found]
                    if len(found) == 1
                    else found
                )
            else:
                sheet = read_csv(decode_companion(data, options.encoding), each, MAX_ROWS)
                found = [Places(path.stem, str(path), sheet)] if sheet else []
            if found and each is score:
                return Tables(orders, found)
            if found:
                raise unrecognised(found[0].sheet.header, ReadOptions())
        raise InputError("no header row has the columns x and y, or lat and lon")


def in_workbook(data: bytes, path: Path, options: ReadOptions) -> Tables:
    is_own = bool(options.places) and options.path("places").resolve() == path.resolve()
    with opened(data) as book:
        if options.sheet not in (None, *book.names):
            raise InputError(f"there is no sheet {options.sheet!r} among {', '.join(book.names)}")
        score = partial(_score, options=options)
        sheets = {name: s for name in book.names if (s := book.sheet(name, score, MAX_ROWS))}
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
    if not may_join:
        return with_places(orders, options)
    others = [_worksheet(path, other, sheet) for other, sheet in placed.items() if other != name]
    if name in placed and not is_own:
        others = [places for places in others if places.are_depots]
    if not others and not header_score(orders.header.cells, options):
        raise unrecognised(orders.header, options)
    return Tables(orders, others)


def _worksheet(path: Path, name: str, sheet: Sheet) -> Places:
    return Places(name, f"{path}: sheet {name}", sheet)


def _places_score(cells: Sequence[str], options: ReadOptions) -> int:
    return header_score(cells, options) if is_placed(cells, options) else 0


def _score(cells: Sequence[str], options: ReadOptions) -> int:
    """A header that is enough by itself comes before one that needs a table of places."""
    return MOST_COLUMNS * header_score(cells, options) or listing_score(cells)


def _orders_sheet(
    sheets: dict[str, Sheet], placed: dict[str, Sheet], options: ReadOptions
) -> str | None:
    """One whose rows name those of a table of places; or else the one that is enough by itself."""
    whole = visible({n: s for n, s in sheets.items() if header_score(s.header.cells, options)})
    names = [name for name in whole if not holds_depots(name)] or list(whole)
    joining, doubtful = [], []
    for name, sheet in visible(sheets).items():
        for other, places in placed.items() if name not in placed else ():
            if not holds_depots(other) and (key := find_key(sheet, places, options)):
                is_named = bool(_ORDERS.search(name)) and not _ORDERS.search(other)
                if _has_amounts(places) or _ORDERS.search(other):
                    is_sure = is_named and bool(_PLACES.search(other))
                else:
                    is_sure = is_named or (key.names_a_place and _has_amounts(sheet))
                is_sure |= bool(options.places)
                joining += [name] * is_sure
                doubtful += [name] * ((_has_amounts(sheet) and key.names_a_place) or is_named)
    names = list(dict.fromkeys(joining)) or names
    if len(names) > 1:
        raise InputError(f"the sheets {', '.join(names)} all hold orders; choose with --sheet")
    if names and doubtful and not joining:
        note(f"the sheet {names[0]} is planned; if {doubtful[0]} holds the orders, pass --sheet")
    return names[0] if names else None


def _has_amounts(sheet: Sheet) -> bool:
    header = sheet.header.cells
    return bool(candidates(header, "demand", NAMES)) or any(map(is_pickup, header))
