"""Which column plays which role, by its title or by the user's word."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache, lru_cache

from dvrp.formats.text.numbers import normalise
from dvrp.formats.text.units import MINUTES_IN
from dvrp.problem import InputError

Names = Mapping[str, Sequence[str]]
"""For each role, patterns with spaces between: those that surely mean it, then weaker ones.

A title is matched without its unit, case and punctuation. A `*` at one end of a pattern stands
for any words.
"""

NONE = "none"
_SUFFIXES = {*MINUTES_IN, "kg", "t", "lb", "lbs", "l", "m3", "km", "deg", "eur", "usd", "gbp"}
_NEW_WORD = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")


@lru_cache(maxsize=4096)
def split_title(title: str) -> tuple[tuple[str, ...], str]:
    """A title's words and unit: `ServiceTime (min)` gives `service`, `time` and `min`."""
    name, *bracketed = re.split(r"[(\[]", normalise(title[:100]), maxsplit=1)
    words = re.findall(r"[^\W_]+", _NEW_WORD.sub(" ", name).casefold())
    if bracketed:
        return tuple(words), bracketed[0].casefold().strip(")] .").removeprefix("in ")
    if len(words) > 1 and words[-1] in _SUFFIXES:
        return tuple(words[: -2 if words[-2] == "in" else -1]), words[-1]
    return tuple(words), ""


@lru_cache(maxsize=2**14)  # a server reads the same titles for each order
def is_called(title: str, patterns: str) -> bool:
    words = split_title(title)[0]
    whole, ending, beginning = _compiled(patterns)
    return bool(words) and bool(
        whole.fullmatch("".join(words))
        or any(ending.fullmatch("".join(words[n:])) for n in range(len(words)))
        or any(beginning.fullmatch("".join(words[: n + 1])) for n in range(len(words)))
    )


@cache
def _compiled(patterns: str) -> list[re.Pattern[str]]:
    each = patterns.split()
    kinds = (
        [pattern for pattern in each if pattern.strip("*") == pattern],
        [pattern[1:] for pattern in each if pattern.startswith("*")],
        [pattern[:-1] for pattern in each if pattern.endswith("*")],
    )
    return [re.compile("|".join(kind)) for kind in kinds]


def candidates(
    header: Sequence[str], role: str, names: Names, taken: Collection[int] = ()
) -> list[int]:
    """The columns that have the best name for a role."""
    for patterns in (role.replace("_", ""), *names.get(role, ())):
        found = [
            n for n, title in enumerate(header) if n not in taken and is_called(title, patterns)
        ]
        if found:
            return found
    return []


def titled(header: Sequence[str], title: str) -> list[int]:
    """The columns with exactly this title, or else those that match but for case and spaces."""
    exact = [index for index, cell in enumerate(header) if cell == title]
    loose = ["".join(normalise(text).casefold().split()) for text in (title, *header)]
    return exact or [index for index, cell in enumerate(loose[1:]) if cell == loose[0]]


def named_columns(
    header: Sequence[str], named: Mapping[str, str], roles: Collection[str], flag: str
) -> Iterator[tuple[str, int]]:
    """Those that the user gave a role with this flag. The title `none` says that none has it."""
    for role, title in named.items():
        if role not in roles:
            raise InputError(f"{flag} knows no role {role!r}; there are {', '.join(roles)}")
        if found := titled(header, title):
            yield role, require_one(header, found, role, "give them different titles")
        elif title.lower() != NONE:
            raise InputError(f"{flag} {role}: there is no {title!r} among {show_titles(header)}")


def show_titles(header: Sequence[str]) -> str:
    return ", ".join(repr(title[:40]) for title in header if title)


def require_one(header: Sequence[str], found: Sequence[int], role: str, advice: str) -> int:
    if len(found) > 1:
        titles = " and ".join(repr(header[index]) for index in found)
        raise InputError(f"{titles} could each be the {role}; {advice}")
    return found[0]
