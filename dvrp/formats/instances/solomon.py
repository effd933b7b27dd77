"""Solomon's format: a name, the fleet, and a row for the depot and for each customer."""

import re

from dvrp.formats.instances.building import Vehicles, build_day
from dvrp.formats.instances.keywords import Row, identifier, mark_of, numbers_of, rows_of, whole
from dvrp.formats.reading.entries import Entry
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming
from dvrp.formats.text.numbers import is_number
from dvrp.problem import InputError, Instance

_COLUMNS = "number, x, y, demand, ready time, due date and service time"


def parse_solomon(text: str, name: str, options: ReadOptions) -> Instance:
    rows = rows_of(text)
    start = next((i for i, row in enumerate(rows) if re.match("(?i)VEHICLE", row.cells[0])), 0)
    titles = [i for i, row in enumerate(rows) if i > start and re.match("(?i)CUST", row.cells[0])]
    if not titles or not (body := rows[titles[:2][-1] + 1 :]):
        raise InputError(f"line {rows[-1].line}: no customers; the file seems cut short")
    decimal = mark_of(cell for row in body for cell in row.cells)
    depot, *customers = (_node(row, decimal) for row in body)

    stated = [
        (r.line, cell) for r in rows[start : titles[0]] for cell in r.cells if is_number(cell)
    ]
    line = stated[0][0] if stated else rows[start].line
    with blaming(f"line {line}"):
        if len(stated) != 2:
            raise InputError("the number of vehicles and their one capacity should come here")
        number, capacity = numbers_of((cell for _, cell in stated), "the fleet", decimal)
        fleet = Vehicles(line, whole(number, "the number of vehicles"), depot.id, capacity)
    title = " ".join(rows[start - 1].cells) if start else name
    return build_day(title, [depot], customers, [fleet], options)


def _node(row: Row, decimal: str) -> Entry:
    with blaming(f"line {row.line}"):
        if len(row.cells) != 7:
            raise InputError(f"a row has 7 values ({_COLUMNS}), not {len(row.cells)}")
        x, y, size, ready, due, service = numbers_of(row.cells[1:], "a value", decimal)
    return Entry(row.line, identifier(row.cells[0]), x, y, size, 0.0, service, ready, due)
