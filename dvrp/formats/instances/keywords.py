"""The layout that VRPTEST and VRPLIB share: `KEY: value` lines, and sections of numbered rows."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from dvrp.formats.text.files import blaming
from dvrp.formats.text.numbers import decimal_mark, is_number, normalise, parse_number, trim
from dvrp.problem import InputError
from dvrp.problem.instance import MAX_REQUESTS

MATRIX = "EDGE_WEIGHT_SECTION"
"""Its rows have no ids and may hold millions of numbers, so each stays one cell."""

_KEYWORD = re.compile(r"([A-Za-z][A-Za-z_0-9]*)\s*(:?)\s*(.*)", re.DOTALL)


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass
class Document:
    header: dict[str, Row] = field(default_factory=dict)
    sections: dict[str, list[Row]] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    """Where each key and section is."""
    has_end: bool = False
    last_line: int = 0
    decimal: str = "."

    def text(self, key: str) -> str:
        return self.header[key].cells[0] if key in self.header else ""

    def number(self, key: str) -> float:
        if key not in self.header:
            raise InputError(f"there is no {key} line")
        with blaming(f"line {self.lines[key]}"):
            return parse_number(self.text(key), key, self.decimal)

    def count(self, key: str) -> int:
        number = self.number(key)
        with blaming(f"line {self.lines[key]}"):
            return whole(number, key)

    def error(self, key: str, message: str) -> InputError:
        return InputError(f"line {self.lines.get(key, self.last_line)}: {message}")

    def refuse_unknown(self, known: Collection[str], unmodelled: Mapping[str, str]) -> None:
        """Anything that we do not understand could be a constraint, so it is never skipped."""
        if found := [key for key in self.lines if key in unmodelled]:
            causes = " and ".join(dict.fromkeys(unmodelled[key] for key in found))
            raise self.error(found[0], f"{causes} ({found[0]}): dvrp cannot read that")
        for key in self.lines:
            if key not in known:
                raise self.error(key, f"{key} is not something that dvrp models")

    def table(self, section: str, width: int | None, *, labelled: bool = False) -> "Table":
        """Rows of an id and `width` numbers (any, if None). If `labelled`, words may follow."""
        if section not in self.sections:
            cut = "" if self.has_end else "; the file seems cut short"
            raise self.error(section, f"there is no {section}{cut}")
        table = Table(section, self.lines[section])
        for line, (key, *cells) in self.sections[section]:
            with blaming(f"line {line}"):
                is_label = labelled and any(not is_number(cell) for cell in cells[width:][:1])
                if width not in (len(cells), None) and not is_label:
                    raise InputError(
                        f"a row of {section} has an id and {width} number(s), not {len(cells)}"
                    )
                if (id_ := identifier(key)) in table.values:
                    raise InputError(f"the id {key} is repeated in {section}")
                table.values[id_] = numbers_of(cells[:width], f"a value of {section}", self.decimal)
            table.lines[id_] = line
        return table


@dataclass
class Table:
    name: str
    line: int
    values: dict[str, list[float]] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)

    def cover(
        self, ids: Collection[str], what: str, spare: Iterable[str] = (), owner: str = "request"
    ) -> "Table":
        """Insist on a row for each id, and for no other but those in `spare`."""
        for id_ in ids:
            if id_ not in self.values:
                raise InputError(f"line {self.line}: {owner} {id_} has no {what} in {self.name}")
        for id_ in sorted(self.values.keys() - {*ids, *spare}):
            raise InputError(
                f"line {self.lines[id_]}: {self.name} has a row for an unknown id {id_}"
            )
        return self


def identifier(text: str) -> str:
    """Whole numbers name the same thing however they are written."""
    if text.isascii() and text.isdecimal():
        return text.lstrip("0") or "0"
    number = re.fullmatch(r"\+?0*(\d+)(?:[.,]0*)?", normalise(text), re.ASCII)
    return number[1] if number else text


def in_number_order(ids: list[str]) -> list[str]:
    """The ids sorted if all are numbers, and otherwise as they are listed."""
    return sorted(ids, key=float) if all(id_.isdecimal() for id_ in ids) else ids


def whole(number: float, what: str) -> int:
    if number < 0 or not number.is_integer():
        raise InputError(f"{what} must be a whole number, not {number:g}")
    return int(number)


def scan(text: str, sizes: Mapping[str, int]) -> Document:
    """`sizes` gives the header keys that state a size, with the most that each may claim."""
    document, rows = Document(), None
    for line, raw in enumerate(text.split("\n"), start=1):
        content = trim(raw)
        if not content or content.startswith("#"):
            continue
        if document.has_end:
            if re.match(r"(?i)VRPTEST|NAME\s*:|\w+_SECTION", content):
                raise InputError(f"line {line}: the file goes on after EOF")
            continue
        document.last_line = line
        found = _KEYWORD.fullmatch(content)
        key = found[1].upper() if found else ""
        if key in ("COMMENT", "VRPTEST"):
            continue
        if key == "EOF":
            document.has_end = True
        elif found and (key.endswith("_SECTION") or key == "DEPOTS") and not found[3]:
            rows = document.sections[_first_mention(document, key, line)] = []
        elif found and found[2]:
            document.header[_first_mention(document, key, line)] = Row(line, [found[3].strip('" ')])
            if key in sizes and document.number(key) > sizes[key]:
                raise document.error(key, f"{key} is {found[3]}; {_LIMIT}")
        elif rows is not None and rows is document.sections.get(MATRIX):
            rows.append(Row(line, [content]))
        elif rows is not None:
            rows.append(Row(line, content.split()))
            if len(rows) > MAX_REQUESTS + 2:
                raise InputError(f"line {line}: too many rows; {_LIMIT}")
        elif document.lines:
            raise InputError(
                f"line {line}: expected `KEY: value` or a section, not {content[:40]!r}"
            )
    if not document.has_end and not text.rstrip(" \t").endswith("\n") and text.split()[-1] != "-1":
        raise InputError(f"line {document.last_line}: no EOF; the file seems cut short")
    cells = [row.cells for rows in document.sections.values() for row in rows]
    document.decimal = mark_of(cell for row in cells for cell in row[1:3])
    return document


def mark_of(cells: Iterable[str]) -> str:
    return decimal_mark(cell for cell in cells if not cell.isdecimal()) or "."


def numbers_of(cells: Iterable[str], what: str, decimal: str) -> list[float]:
    """Parse the cells, with a fast path for plain whole numbers, which most are."""
    return [
        float(cell) if cell.isdecimal() and len(cell) < 16 else parse_number(cell, what, decimal)
        for cell in cells
    ]


def rows_of(text: str) -> list[Row]:
    """The lines of a file that has no keywords, but for blank ones and comments."""
    rows = (Row(line, trim(raw).split()) for line, raw in enumerate(text.split("\n"), start=1))
    return [row for row in rows if row.cells and not row.cells[0].startswith("#")]


_LIMIT = f"the limit is {MAX_REQUESTS:,} requests"


def _first_mention(document: Document, key: str, line: int) -> str:
    if key in document.lines:
        raise InputError(f"line {line}: {key} was already given on line {document.lines[key]}")
    document.lines[key] = line
    return key
