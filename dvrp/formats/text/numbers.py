"""Numbers as people and spreadsheets write them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import filterfalse

from dvrp.problem import InputError

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_SHOWS_NO_MARK = re.compile(r"[^.,]*|[1-9]\d{0,2}[.,]\d{3}")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_LOOK_ALIKES = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2014": "-", "\u2019": "'"})


def trim(text: str) -> str:
    return (text if text.isascii() else text.translate(_INVISIBLE)).strip()


def normalise(text: str) -> str:
    """With plain digits, spaces and minus signs, and no apostrophe to mark it as text."""
    return unicodedata.normalize("NFKC", trim(text)).translate(_LOOK_ALIKES).lstrip("'")


def folded(name: str) -> str:
    """A key for comparing names, which ignores case and how accents and spaces are stored."""
    return unicodedata.normalize("NFKC", trim(name)).casefold()


def parse_number(text: str, what: str, decimal: str | None = ".") -> float:
    """With `decimal` None the mark is unknown, and a number that depends on it is refused."""
    readings = {_reading(text, mark) for mark in decimal or ".,"} - {None}
    if len(readings) > 1:
        raise InputError(
            f"{what} {text!r} could have a decimal mark or a thousands separator; "
            "say which with --decimal . or --decimal ,"
        )
    number = readings.pop() if readings else None
    if number is None:
        hint = f" with the decimal mark {decimal!r}" if decimal and is_number(text) else ""
        raise InputError(f"{what} must be a finite number{hint}, not {text[:40]!r}")
    return number


def is_number(text: str) -> bool:
    return any(_reading(text, mark) is not None for mark in ".,")


def decimal_mark(numbers: Iterable[str]) -> str | None:
    """The decimal mark of the first number that can be read in only one way."""
    for text in filterfalse(_SHOWS_NO_MARK.fullmatch, numbers):
        marks = [mark for mark in ".," if _reading(text, mark) is not None]
        if len(marks) == 1:
            return marks[0]
    return None


@lru_cache(maxsize=4096)
def _reading(text: str, decimal: str) -> float | None:
    text = re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", normalise(text))  # accountants' minus
    separator = "[ '" + ("," if decimal == "." else ".") + "]"
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}({separator}\d{{3}})+([{decimal}]\d*)?", text):
        text = re.sub(separator, "", text)
    if decimal == ",":
        text = text.replace(".", "?").replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) and math.isfinite(float(text)) else None


def show_number(number: float) -> str:
    """In full, and without a needless `.0`."""
    return repr(float(number)).removesuffix(".0")
