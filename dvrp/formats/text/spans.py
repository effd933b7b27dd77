"""A window or a shift in one cell: `09:00-12:00`, `9 to 11am`, `before noon`."""

import re
from collections.abc import Iterator

from dvrp.formats.text.clock import moment_in
from dvrp.formats.text.numbers import is_number, normalise
from dvrp.problem import InputError

_ANY_TIME = re.compile(r"|-+|any ?(time)?|all day|none|null|n/?a|inf(inity)?")
_BETWEEN = re.compile(r" (?:to|until|till|bis|and) |-|~|\.\.|/|[,;]")
_BARE_SPAN = re.compile(r"\d\d?[:.h]\d[\d:]* ?-[\d:]+")  # or else -12:00 passes for a time zone
_HALF = re.compile(r"[ap]\.? ?m\.?$")


def one_end(text: str, what: str) -> str:
    """Empty if the cell says that there is no limit."""
    plain = normalise(text).lower()
    if _BARE_SPAN.fullmatch(plain):
        raise InputError(f"{what} must be one time, not {text[:40]!r}")
    return "" if _ANY_TIME.fullmatch(plain) else text


def split_span(text: str, what: str) -> tuple[str, str]:
    """Its start and its end, either of which may be empty."""
    plain = normalise(text).lower().strip("[] ") if len(text) < 200 else "?"
    if _ANY_TIME.fullmatch(plain):
        return "", ""
    for start, end in _splits(plain):
        if _is_end(start) and _is_end(end):
            return _as_clock_times(start, end)
    if len(re.findall(r"\d ?(?:[ap]m)? ?(?:-|to) ?\d", plain)) > 1 and ":" in plain[:5]:
        raise InputError(f"several windows for one stop ({text[:40]!r}): dvrp does not model that")
    raise InputError(f"{what} must have a start and an end, as 09:00-12:00, not {text[:40]!r}")


def _is_end(text: str) -> bool:
    return not text or is_number(text) or bool(moment_in(text) and not _BARE_SPAN.fullmatch(text))


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Dates hold hyphens and slashes too, so each of them is tried."""
    if found := re.fullmatch(r"(?:before|by|until|till|<=?) ?(.+)", text):
        yield "", found[1]
    if found := re.fullmatch(r"(?:after|from|>=?) ?(.+)", text):
        yield found[1], ""
    text = re.sub("^(from|between) ", "", text)
    for between in _BETWEEN.finditer(text):
        if between[0] != "," or not is_number(text):
            yield text[: between.start()].strip(), text[between.end() :].strip()


def _as_clock_times(start: str, end: str) -> tuple[str, str]:
    if all(re.fullmatch(r"[0-2]\d\.[0-5]\d", part) for part in (start, end)):
        return start.replace(".", ":"), end.replace(".", ":")
    if (half := _HALF.search(end)) and not _HALF.search(start):  # 1-3pm, but 11-1pm
        first, last = moment_in(start + half[0]), moment_in(end)
        if first and last:
            is_same_half = (first.minutes or 0) <= (last.minutes or 0)
            return start + (half[0] if is_same_half else "am" if "p" in half[0] else "pm"), end
    return start, end
