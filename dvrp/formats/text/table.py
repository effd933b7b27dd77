"""A sheet whose columns have roles: its cells as text, numbers and lengths of time."""

import re
from collections.abc import Iterator, Mapping, Sequence

from dvrp.formats.text.files import note
from dvrp.formats.text.numbers import decimal_mark, folded, is_number, normalise, parse_number
from dvrp.formats.text.sheets import Exact, Row, Sheet, Uncomputed
from dvrp.formats.text.spans import one_end, split_span
from dvrp.formats.text.titles import split_title
from dvrp.formats.text.units import CURRENCIES, MINUTES_IN, UNITS
from dvrp.problem import InputError

_AMOUNT = re.compile(r"([$€£¥]?)\s*([-\d][\d.,' ]*?)\s*([^\W\d]+3?|[$€£¥]|)")
_TOTAL = re.compile(r"(?i)((grand |sub)?totals?|sum(me)?|gesamt):?|")
_ERROR = re.compile(r"#(N/A|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!|NAME\?)")
_NOTHING = re.compile(r"(?i)-*|none|null|n/a|\[\]")
_TEXT_ROLES = re.compile(
    "id|place|depot|shift|kind|skills|vehicles|(start|end)_at|(pickup_)?(location|window|latlon)"
)


class Table:
    def __init__(self, sheet: Sheet, columns: Mapping[str, int], decimal: str | None) -> None:
        self.sheet, self.columns = sheet, dict(columns)
        self.rows, self.titles = sheet.rows, sheet.header.cells
        self._width = max(index for index, title in enumerate(self.titles) if title) + 1
        self._units: dict[str, str] = {}
        self.decimal = decimal or self.shown_mark() or ("." if sheet.delimiter == "," else None)

    def shown_mark(self) -> str | None:
        roles = [role for role in self.columns if not _TEXT_ROLES.fullmatch(role)]
        cells = (self.raw(row, role) for row in self.rows for role in roles)
        return decimal_mark(_amount(cell)[0] for cell in cells if not isinstance(cell, Exact))

    def cell(self, row: Row, role: str) -> str:
        if isinstance(text := self.raw(row, role), Uncomputed):
            raise text.error()
        return text

    def raw(self, row: Row, role: str) -> str:
        """For a look at a cell whose value is not needed."""
        index = self.columns.get(role, len(row.cells))
        return row.cells[index] if index < len(row.cells) else ""

    def has(self, row: Row, role: str) -> bool:
        """Whether the cell has a value: it is not empty, a dash or the like."""
        return not _NOTHING.fullmatch(self.raw(row, role))

    def shown(self, row: Row, role: str) -> str:
        return as_shown(self.raw(row, role))

    def names(self, row: Row, role: str) -> list[str]:
        """A list, parted by `;`, `,`, `|` or line breaks. A program may have put it in brackets."""
        text = self.name(row, role) if self.has(row, role) else ""
        if isinstance(self.raw(row, role), Exact):  # a spreadsheet has taken 1,2 for a number
            text = text.replace(".", ",")
        names = (part.strip(" \t'\"") for part in re.split(r"[;,|\n]", text.strip("[]{}")))
        return [name for name in names if name]

    def words(self, row: Row, role: str) -> list[str]:
        """The same, parted by spaces too, and in lower case."""
        return [folded(word) for name in self.names(row, role) for word in name.split()]

    def name(self, row: Row, role: str) -> str:
        """The cell as an id, as the spreadsheet shows it, with any leading zeros."""
        text = self.cell(row, role)
        if _ERROR.fullmatch(text):
            raise InputError(f"the {role} is {text}, the mark of a formula that failed")
        if self.sheet.is_guessed and not text.isascii():
            raise InputError(
                f"the file is not UTF-8, so the {role} {text!r} may be misread; save it as "
                "UTF-8, or name its code page, as in --encoding cp1252"
            )
        return as_shown(text)

    def number(self, row: Row, role: str, *, is_plain: bool = False) -> float:
        """Unless it `is_plain` it may have a unit or a currency, if the column has no other."""
        text, what = self.cell(row, role), f"the {role.replace('_', ' ')}"
        if not text:
            raise InputError(f"{what} is missing")
        if isinstance(text, Exact):
            return parse_number(text, what)
        amount, unit = (text, "") if is_plain else _amount(text)
        is_rate = unit in CURRENCIES and self.unit(role) not in CURRENCIES and "cost" in role
        stated = "" if is_rate else self.unit(role)  # `cost per km` may hold euros
        if unit and unit != (usual := self._units.setdefault(role, stated or unit)):
            raise InputError(f"{what} {text[:40]!r} is not in {usual}; give the column one unit")
        return parse_number(amount, what, self.decimal)

    def minutes(self, row: Row, role: str) -> float | None:
        """A length of time whose cell shows its unit, as `0:10`, `10 min` and `1h30` do."""
        return written_minutes(self.cell(row, role), self.unit(role), f"the {role}", self.decimal)

    def span(self, row: Row, start: str, end: str, both: str) -> tuple[str, str]:
        """The ends of a window or a shift, from their own columns or from one for both."""
        first, last = (one_end(self.cell(row, role), f"the {role}") for role in (start, end))
        return (first, last) if first or last else split_span(self.cell(row, both), f"the {both}")

    def unit(self, role: str) -> str:
        """As its title gives it, or the row under the header."""
        return unit_of(self.sheet, self.columns[role]) if role in self.columns else ""

    def unit_seen(self, role: str) -> str:
        """The column's unit, or else the unit that its cells have shown so far."""
        return self.unit(role) or self._units.get(role, "")

    def title(self, role: str) -> str:
        return self.titles[self.columns[role]]

    def note_remarks(self) -> None:
        for remark in self.sheet.remarks:
            note(remark)

    def require_whole(self, rows: Sequence[Row]) -> None:
        """A worksheet omits empty cells, but in CSV a row of another length is a broken one."""
        usual = min([self._width, *(len(row.cells) for row in self.rows[:-1])])
        for row in rows if self.sheet.delimiter else ():
            is_short = len(row.cells) <= max(self.columns.values())
            is_short |= row is self.rows[-1] and len(self.rows) > 1 and len(row.cells) < usual
            if is_short or any(row.cells[self._width :]):
                cause = "is it cut short?" if is_short else "does a value hold the delimiter?"
                raise InputError(
                    f"line {row.line}: {len(row.cells)} values for {self._width} columns: {cause}"
                )

    def may_be_totals(self, row: Row) -> bool:
        """Whether the row is labelled as a total, or has no label."""
        return bool(_TOTAL.fullmatch(self.raw(row, "id") or row.cells[0]))

    def unused(self) -> Iterator[str]:
        """The columns with no role, those without a title too."""
        filled = {index for row in self.rows for index, cell in enumerate(row.cells) if cell}
        titles = {index: title for index, title in enumerate(self.titles) if title}
        for index in sorted({*filled, *titles} - set(self.columns.values())):
            yield repr(titles[index]) if index in titles else f"column {index + 1}"


def unit_of(sheet: Sheet, index: int) -> str:
    words, unit = split_title(sheet.header.cells[index])
    is_last_word = len(words) > 1 and words[-1] in UNITS  # as in `capacity_tons`
    return unit or (words[-1] if is_last_word else sheet.unit_under(index))


def as_shown(cell: str) -> str:
    return str(cell.shown or cell) if isinstance(cell, Exact) else cell


def written_minutes(text: str, layout: str, what: str, decimal: str | None) -> float | None:
    text = normalise(text).casefold()
    if span := re.fullmatch(r"(\d{1,4})[:h] ?([0-5]\d)(?::([0-5]\d)| ?m(?:in)?)?", text):
        minutes = int(span[1]) * 60 + int(span[2]) + int(span[3] or 0) / 60
        return minutes / 60 if layout in ("mm:ss", "m:ss") and not span[3] else minutes
    with_unit = re.fullmatch(r"([\d.,]+)\s*([a-z]+)\.?", text)
    if with_unit and with_unit[2] in MINUTES_IN:
        return parse_number(with_unit[1], what, decimal) * MINUTES_IN[with_unit[2]]
    return None


def _amount(text: str) -> tuple[str, str]:
    found = _AMOUNT.fullmatch(normalise(text)) if len(text) < 40 else None
    if not found or not (found[1] or found[3]) or not is_number(found[2]):
        return text, ""
    unit = (found[1] + found[3]).casefold()
    if unit in ("k", "e"):  # thousands, or an exponent that was cut short
        return text, ""
    return found[2], {"€": "eur", "$": "usd", "£": "gbp"}.get(unit, unit)
