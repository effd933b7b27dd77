"""The columns that each give one field of a request from one cell. A new one is a line here."""

from collections.abc import Callable
from typing import Any, NamedTuple

from dvrp.formats.text.sheets import Row
from dvrp.formats.text.table import Table


class Field(NamedTuple):
    titles: str
    """Patterns beside its own name, as `text/titles.py` matches them."""
    read: Callable[[Table, Row, str], Any]


FIELDS = {
    "skills": Field("skill (required|needed)skills? skills?(required|needed)", Table.words),
    "vehicles": Field("(allowed|permitted|only)vehicle(s|types?)? vehiclesallowed", Table.names),
    "prize": Field("(skip|drop|unserved|outsourcing)(cost|penalty)", Table.number),
}


def read_fields(table: Table, row: Row) -> dict[str, Any]:
    """As keywords of a `Request`. An empty cell leaves the field at its default."""
    filled = (role for role in FIELDS if role in table.columns and table.has(row, role))
    return {role: FIELDS[role].read(table, row, role) for role in filled}
