"""The table of requests: each number that a request has, declared once.

A snapshot, the requests seen so far, a sampled future and the search all hold these columns.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dvrp.problem.metric import Floats
from dvrp.problem.sites import Request


class Column(NamedTuple):
    field: str
    """Its name in a `Request`, and in a row of the search."""
    array: str
    """The attribute that holds it in a `Snapshot`, a `Seen` or a `Future`."""
    blank: float
    """Its value where there is no request, such as at a depot."""
    is_time: bool = False
    """Whether it is a moment of the day, rather than an amount."""


COLUMNS = (
    Column("size", "sizes", 0.0),
    Column("service", "services", 0.0),
    Column("release", "releases", -math.inf, is_time=True),
    Column("earliest", "earliest", -math.inf, is_time=True),
    Column("latest", "latest", math.inf, is_time=True),
)

Table = dict[str, Floats]
"""The values of each column, keyed by `Column.array`."""


def table_of(requests: Sequence[Request]) -> Table:
    return {c.array: np.array([getattr(r, c.field) for r in requests], float) for c in COLUMNS}


def table_in(holder: object) -> Table:
    """The columns that a snapshot, a `Seen` or a `Future` has."""
    return {c.array: getattr(holder, c.array) for c in COLUMNS if hasattr(holder, c.array)}


def counted_from(moment: float | Floats, table: Table) -> Table:
    """The table with its times counted from `moment`."""
    times = {column.array for column in COLUMNS if column.is_time}
    return {name: values - moment if name in times else values for name, values in table.items()}


def resampled(table: Table, who: np.ndarray, when: np.ndarray) -> Table:
    """Made-up requests, each with the amounts of one row and the times of another."""
    return {c.array: table[c.array][when if c.is_time else who] for c in COLUMNS}
