"""A worksheet's cell as text, by its value and its number format (ECMA-376, part 1, 18.8.31)."""

import operator
import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

from dvrp.formats.text.numbers import show_number, trim
from dvrp.formats.text.sheets import Exact

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|.')
_CONDITION = re.compile(r"\[([<>=]+)(-?\d+(?:\.\d*)?)\]")
_COMPARISONS = {
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{">": operator.gt, ">=": operator.ge, "<>": operator.ne},
}
_DIGITS = {"0": "0", "#": "", "?": " "}  # and what each shows where the number has run out
_CONTROL = re.compile(r"(?:_x000D_)?(?:\n|_x000A_)|_x00([01][0-9A-F])_", re.IGNORECASE)
# East Asian and Thai dates and times. They are built in, so the file does not spell them out.
_LOCAL_DATES = {*range(27, 37), *range(50, 59), *range(71, 82)}
_MAC_YEAR = 1904


def cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return trim(_CONTROL.sub(_control_character, value))
    if isinstance(value, int | float) and not isinstance(value, bool):
        if not (cell.style_array.numFmtId in _LOCAL_DATES and 0 <= value < 100_000):
            return _number(value, cell)
        from openpyxl.utils.datetime import from_excel

        value = from_excel(value, _epoch(cell))
    if isinstance(value, datetime):
        value = _as_meant(value, cell)
    if isinstance(value, timedelta):
        seconds, sign = round(abs(value.total_seconds())), "-" * (value.days < 0)
        return f"{sign}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(value, date | time):
        return value.isoformat()
    return "" if value is None else str(value)


def _control_character(escape: re.Match[str]) -> str:
    """XML cannot hold them, so a workbook spells them out, and openpyxl leaves that as it is."""
    return chr(int(escape[1], 16)).replace("\r", "\n") if escape[1] else "\n"


def _epoch(cell: Any) -> datetime:
    epoch: datetime = cell.parent.parent.epoch
    return epoch


def _number(value: float, cell: Any) -> Exact:
    number = Exact(value if isinstance(value, int) else show_number(value))
    if number.isdecimal():
        if (layout := cell.number_format) != "General":
            number.shown = _laid_out(number, layout)
        if (epoch := _epoch(cell)).year == _MAC_YEAR:
            number.epoch = epoch.date()
    return number


def _as_meant(value: datetime, cell: Any) -> date | time | timedelta:
    """The date, time or duration meant. A time of 24:00 or more arrives as a very early date."""
    if value.year in (_MAC_YEAR - 1, _MAC_YEAR):  # even if the date system was changed later
        return value - datetime(_MAC_YEAR, 1, 1)
    if value.year <= 1900:
        return value - datetime(1899, 12, 31) if value.year == 1900 else value.time()
    shows_hours = any(token in ("h", "H") for token in _sections(cell.number_format)[0])
    return value if shows_hours or value.time() != time() else value.date()


@lru_cache(maxsize=256)
def _sections(layout: str) -> list[list[str]]:
    """Quoted text, an escaped character, and a locale or colour in brackets are one token each."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(layout):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _laid_out(digits: str, layout: str) -> str:
    """A whole number as a code: `000\\-000` gives `001-002`. Empty for the format of an amount."""
    tokens = next((each for each in _sections(layout) if _applies(each, int(digits))), [])
    places = [index for index, token in enumerate(tokens) if token in _DIGITS]
    if not places or any(token in (".", ",", "%", "/", "e", "E") for token in tokens):
        return ""
    shown, left = [_literal(token) for token in tokens], list(digits)
    for index in reversed(places):
        shown[index] = left.pop() if left else _DIGITS[tokens[index]]
    shown[places[0]] = "".join(left) + shown[places[0]]
    return "".join(shown).strip()


def _applies(section: list[str], number: int) -> bool:
    conditions = filter(None, map(_CONDITION.fullmatch, section))
    return all(_COMPARISONS.get(c[1], operator.eq)(number, float(c[2])) for c in conditions)


def _literal(token: str) -> str:
    if token.startswith("[$"):  # a currency, then a locale
        return token[2:-1].partition("-")[0]
    return {'"': token[1:-1], "\\": token[1:], "_": " ", "*": "", "[": ""}.get(token[0], token)
