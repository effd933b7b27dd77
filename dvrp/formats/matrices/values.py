"""The numbers of a matrix, of which there may be millions."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dvrp.formats.text.files import blaming
from dvrp.formats.text.numbers import decimal_mark, is_number, parse_number, trim
from dvrp.formats.text.sheets import Exact, Uncomputed
from dvrp.formats.text.table import written_minutes
from dvrp.problem import InputError
from dvrp.problem.metric import Floats

_NO_ROAD = re.compile(r"(?i)\+?inf(inity)?|∞|[-–—]+|x|none|null|n/?a")


class Batch(NamedTuple):
    """Some cells of a matrix."""

    lines: NDArray[np.int_]
    cells: NDArray[np.int_]
    """As positions in the flattened matrix."""
    texts: list[str]


def is_value(text: str) -> bool:
    """Whether a cell could stand in a matrix's body."""
    is_time = re.fullmatch(r"\d+:\d\d(:\d\d)?", text)
    return bool(not text or is_number(text) or is_time or _NO_ROAD.fullmatch(text))


def fill(
    batches: Iterable[Batch], ids: Sequence[str], what: str, usual: str | None, given: str | None
) -> Floats:
    """The matrix: NaN where no value is given, and infinite where the file says "no road".

    The decimal mark that the numbers show comes before others.
    """
    matrix = _Matrix(ids, what)
    mark, waiting = None, []
    for batch in batches:
        joined = "".join(batch.texts)
        if not mark and ("," in joined or "." in joined):
            mark = decimal_mark(text for text in batch.texts if not isinstance(text, Exact))
            if not mark and not (usual and not given):
                waiting.append(batch)
                continue
        matrix.enter(batch, mark or usual or ".")
    for batch in waiting:
        matrix.enter(batch, mark or given or usual)
    return matrix.values.reshape(len(ids), len(ids))


class _Matrix:
    def __init__(self, ids: Sequence[str], what: str) -> None:
        self.ids, self.what = ids, what
        self.values = np.full(len(ids) ** 2, np.nan)
        self.values[:: len(ids) + 1] = 0

    def enter(self, batch: Batch, mark: str | None) -> None:
        wanted = np.flatnonzero(batch.cells % (len(self.ids) + 1))  # the diagonal counts as 0
        lines, cells = batch.lines[wanted], batch.cells[wanted]
        texts = [batch.texts[index] for index in wanted.tolist()]
        numbers = _plain_numbers(texts, mark)
        for index in np.flatnonzero(~(np.isfinite(numbers) & (numbers >= 0))):
            with blaming(f"line {lines[index]}"):
                numbers[index] = self._number(texts[index], cells[index], mark)
        before = self.values[cells]
        self.values[cells] = numbers
        after = self.values[cells]
        differs = (before < numbers) | (before > numbers) | (after < numbers) | (after > numbers)
        for index in np.flatnonzero(differs)[:1]:
            raise InputError(f"line {lines[index]}: {self._name(cells[index])} has two values")

    def _number(self, text: str, cell: int, mark: str | None) -> float:
        if not trim(text):
            return np.nan
        if _NO_ROAD.fullmatch(trim(text)):
            return np.inf
        if isinstance(text, Uncomputed):
            raise text.error()
        name = self._name(cell)
        number = written_minutes(text, "", name, mark) if self.what == "time" else None
        if number is None:
            number = parse_number(text, name, "." if isinstance(text, Exact) else mark)
        if number < 0:
            raise InputError(f"{name} must be 0 or more, not {text}")
        return number

    def _name(self, cell: int) -> str:
        origin, target = divmod(cell, len(self.ids))
        return f"the {self.what} from {self.ids[origin]} to {self.ids[target]}"


def _plain_numbers(texts: list[str], mark: str | None) -> Floats:
    """Parse the plain numbers quickly, with NaN for each cell that needs the full parser."""
    if mark != ".":
        texts = [text if isinstance(text, Exact) else _with_point(text, mark) for text in texts]
    with suppress(ValueError):
        return np.array(texts, float)
    return np.array([_float(text) for text in texts], float)


def _with_point(text: str, mark: str | None) -> str:
    return "" if "." in text else text.replace(",", "." if mark else "?")


def _float(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return np.nan
