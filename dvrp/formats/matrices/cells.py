"""What both forms of a matrix share: rows of cells, some of which are ids."""

from collections.abc import Iterable, Iterator, Sequence

from dvrp.formats.text.files import listed
from dvrp.formats.text.numbers import folded, trim
from dvrp.formats.text.sheets import Row
from dvrp.formats.text.table import as_shown
from dvrp.problem import InputError

Rows = Iterator[tuple[int, list[str]]]


class Positions(dict[str, int]):
    """Maps a cell's text to the position of that id among those needed, or to -1."""

    def __init__(self, ids: Sequence[str]) -> None:
        super().__init__({id_: position for position, id_ in enumerate(ids)})
        self._folded = {folded(id_): position for id_, position in self.items()}

    def __missing__(self, cell: str) -> int:
        plain = trim(as_shown(cell))
        spellings = (plain, plain.removeprefix("'"), plain.removesuffix(".0"))
        known = (self._folded.get(folded(text), -1) for text in spellings)
        self[cell] = self.get(plain, max(known))
        return self[cell]


def require_ids(where: str, ids: Sequence[str], found: Iterable[int]) -> None:
    """`found` are the positions of those that the file has."""
    present = set(found)
    if not (absent := [id_ for position, id_ in enumerate(ids) if position not in present]):
        return
    if len(absent) == len(ids) > 1:
        hint = "; a table with no ids must be a square of numbers, with 0 along its diagonal"
    else:
        hint = "; if the depot has another id there, pass it as --depot" * ("depot" in absent)
    raise InputError(f"{where} lacks the id {listed(absent)}{hint}")


def filled_in(row: Row) -> list[int]:
    return [index for index, cell in enumerate(row.cells) if cell]
