"""What a title says that an amount is a measure of: weight, volume, or any other word."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, cast

from dvrp.formats.text.titles import split_title
from dvrp.formats.text.units import KG_IN, LITRES_IN, LOADS
from dvrp.problem.errors import InputError, require_positive

PHYSICAL = ("weight", "volume", "pallets")
"""The measures that always limit a load. A count of parcels may be just for information."""

_ALSO_CALLED = {
    **dict.fromkeys(["wt", "mass", "gewicht", "poids", "peso"], "weight"),
    **dict.fromkeys(["vol", "cube", "volumen"], "volume"),
    "pallet": "pallets",
}
_SAY_NOTHING = {
    *("capacity", "cap", "max", "maximum", "limit", "payload", "vehicle", "van", "truck"),
    *("demand", "size", "load", "quantity", "qty", "amount", "units", "order", "delivery"),
    *("total", "number", "num", "no", "of", "in", "to", *LOADS),
}


def measure_in(title: str) -> str:
    """`Max volume (m3)` gives `volume`, and `capacity` gives nothing."""
    words = (_ALSO_CALLED.get(word, word) for word in split_title(title)[0])
    return "_".join(word for word in words if word not in _SAY_NOTHING)


def physical_measure(title: str, unit: str = "") -> str:
    """By any of its words or by its unit: both `Parcel weight` and `load (kg)` are weights."""
    own, bracketed = split_title(title)
    words = {*measure_in(title).split("_"), *own[-1:], bracketed or unit}
    by_unit = "weight" if words & KG_IN.keys() else "volume" * bool(words & LITRES_IN.keys())
    return next((measure for measure in PHYSICAL if measure in words), by_unit)


def is_measure(title: str, measure: str) -> bool:
    """Whether the title names just this measure, in the singular or the plural."""
    own, wanted = (measure_in(text).removesuffix("s") for text in (title, measure))
    return own == wanted if wanted else split_title(title)[0] == split_title(measure)[0]


def parse_capacity(given: Any) -> float | dict[str, float] | None:
    """A number, or numbers by measure, from a mapping or as in `weight=1200,volume=9`."""
    if isinstance(given, str) and "=" in given:
        parts = re.split(r"[,;\s]+(?=[^\W\d][^=,;]*=)", re.sub(r"\s*=\s*", "=", given.strip()))
        pairs = [part.partition("=")[::2] for part in parts]
    elif isinstance(given, Mapping):
        pairs = [(measure, size) for measure, size in given.items() if size is not None]
    else:
        return None if given is None else _size("the capacity", given)
    sizes: dict[str, float] = {}
    for name, size in pairs:
        if not (measure := "_".join(re.findall(r"[^\W_]+", str(name).casefold()))):
            raise InputError(f"capacities are given as weight=1200,volume=9, not {given!r}")
        if measure in sizes:
            raise InputError(f"there are two capacities in {measure}")
        sizes[measure] = _size(f"the capacity in {measure}", size)
    return sizes or None


def _size(what: str, given: Any) -> float:
    with suppress(ValueError):
        given = float(given) if isinstance(given, str) else given
    require_positive(what, given)
    return cast(float, given)
