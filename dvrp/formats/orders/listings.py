"""The sequences in which the files list their places, for a matrix that has no ids."""

from collections.abc import Sequence

from dvrp.formats.orders.table import Orders
from dvrp.formats.text.sheets import Row
from dvrp.formats.text.table import as_shown


def listings(orders: Orders, rows: Sequence[Row], depots: Sequence[str]) -> list[list[str]]:
    """The possible sequences of places, likeliest first.

    `rows` are the orders of all dates. A depot that has no row comes first in each sequence.
    """
    numbers = {row.line: str(number) for number, row in enumerate(rows, start=1)}

    def place(row: Row) -> str:
        names = (as_shown(orders.raw(row, role)) for role in ("location", "place", "id"))
        return next(filter(None, names), numbers.get(row.line, ""))

    own = [
        place(row) for row in orders.rows if row.line in numbers or not orders.may_be_totals(row)
    ]
    listings = [own, list(dict.fromkeys(own))]
    if places := orders.places:
        spelt = {
            link.row.line: place(row) for row in orders.rows if (link := orders.links.get(row.line))
        }
        listings.insert(0, [spelt.get(row.line, places.label(row)) for row in places.rows])
    return [[depot for depot in depots if depot not in ids] + ids for ids in listings]
