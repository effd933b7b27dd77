"""Which column of the orders, and which of a table of places, hold the same ids."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dvrp.formats.orders.names import GUESSES, NAMES, PLACE_KEY
from dvrp.formats.orders.pickups import pickup_titles
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.numbers import folded
from dvrp.formats.text.sheets import Sheet
from dvrp.formats.text.table import as_shown
from dvrp.formats.text.titles import candidates, is_called, split_title, titled

_ANY_KEY = "id no nr num number code key ref reference name"


class Key(NamedTuple):
    """Two columns that hold the same ids."""

    has_same_title: bool
    names_a_place: bool
    is_unique: bool
    matches: int
    own: int
    other: int

    def merit(self) -> tuple[int, ...]:
        return self.has_same_title, self.names_a_place, self.is_unique, self.matches


def find_key(
    orders: Sheet, places: Sheet, options: ReadOptions, own: int | None = None
) -> Key | None:
    """Orders and customers may both be numbered from 1, so a column that names a place wins.

    `own` is the orders' column, if that is known.
    """
    named = (options.column or {}).get("location")
    chosen = [own] if own is not None else titled(orders.header.cells, named) if named else []
    return max(_keys(orders, places, options, chosen), key=Key.merit, default=None)


def _keys(orders: Sheet, places: Sheet, options: ReadOptions, chosen: list[int]) -> Iterator[Key]:
    own_titles, titles, named = orders.header.cells, places.header.cells, options.column or {}
    apart = pickup_titles(own_titles)
    ids = titled(own_titles, named["id"]) if "id" in named else []
    first = next(index for index, title in enumerate(titles) if title)
    for other, title in enumerate(titles):
        if not title or (_is_measure(title) and not _is_key(title)):
            continue
        cells = [cell for cell in places.column(other) if cell]
        known = {spelling for cell in cells for spelling in spellings(cell)}
        is_unique = len(set(cells)) == len(cells)
        for own, own_title in enumerate(own_titles):
            is_alike = split_title(own_title) == split_title(title)
            is_own_key = own in (*chosen, *ids) or _is_key(own_title)
            is_pair = (is_alike and is_unique) or (
                is_own_key and (_is_key(title) or other == first)
            )
            if not is_pair or (own not in chosen if chosen else own in apart):
                continue
            if matches := sum(not known.isdisjoint(spellings(c)) for c in orders.column(own) if c):
                is_same = (
                    is_alike and (is_own_key or other == first) and not is_called(title, _ANY_KEY)
                )
                is_place = is_same or is_called(own_title, PLACE_KEY)
                yield Key(is_same, is_place, is_unique, matches, own, other)


def _is_key(title: str) -> bool:
    is_id = any(candidates([title], "id", names) for names in (NAMES, GUESSES))
    return is_id or is_called(title, f"{_ANY_KEY} {PLACE_KEY}")


def _is_measure(title: str) -> bool:
    return any(candidates([title], role, NAMES) for role in NAMES)


def spellings(cell: str) -> tuple[str, str]:
    """A worksheet may show 7 as 00007 in one table alone, and pandas writes it as 7.0."""
    return folded(as_shown(cell)), re.sub(r"^'|(?<=\d)\.0$", "", folded(cell))
