"""CSV that a spreadsheet opens without taking anybody's text for a formula."""

import csv
import io
from collections.abc import Iterable

_TRIGGERS = ("=", "+", "-", "@", "\t", "\r", "'")


def as_text(value: object) -> object:
    """An apostrophe in front is the spreadsheets' own mark for text."""
    return f"'{value}" if isinstance(value, str) and value.startswith(_TRIGGERS) else value


def from_text(cell: str) -> str:
    return cell.removeprefix("'")


def format_csv(rows: Iterable[Iterable[object]]) -> str:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(as_text, row) for row in rows)
    return out.getvalue()
