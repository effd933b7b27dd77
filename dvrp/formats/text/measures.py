"""What a title says that an amount is a measure of: weight, volume, or any other word."""

from dvrp.formats.text.titles import split_title
from dvrp.formats.text.units import KG_IN, LITRES_IN, LOADS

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
