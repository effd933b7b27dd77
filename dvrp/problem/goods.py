"""What vehicles carry: its kind, its measures, and the skills that it needs."""

from collections.abc import Iterable, Mapping
from enum import StrEnum

from dvrp.problem.errors import InputError, require_number, require_text

Amounts = Mapping[str, float] | tuple[tuple[str, float], ...]
"""By measure, such as `{"volume": 9}`. They are kept as sorted pairs, which can be hashed."""


class Goods(StrEnum):
    STOCK = "stock"
    """Any vehicle with room can take a request: collections, or goods that are all alike."""
    LOADED = "loaded"
    """A request's own goods go on board at a depot, after its release."""


def settle_amounts(holder: object, field: str, owner: str) -> None:
    """Check a frozen object's `Amounts`, and store them as sorted pairs."""
    if (given := getattr(holder, field)) == ():
        return
    try:
        amounts = dict(given)
    except (TypeError, ValueError):
        raise InputError(f"{owner}: {field} must map measures to numbers, not {given!r}") from None
    for measure, amount in amounts.items():
        require_text(f"{owner}: a measure", measure)
        require_number(f"{owner}: the {measure}", amount, 0)
    object.__setattr__(holder, field, tuple(sorted(amounts.items())))


def settle_words(holder: object, field: str, owner: str) -> None:
    """Check a frozen object's words, and store them sorted. A lone string is one word."""
    if (given := getattr(holder, field)) == ():
        return
    words = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for word in words:
        require_text(f"{owner}: each of its {field}", word)
    object.__setattr__(holder, field, tuple(sorted(set(words))))
