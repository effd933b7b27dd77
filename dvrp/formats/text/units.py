"""The units that titles and cells name, and how they convert."""

from typing import NamedTuple

MINUTES_IN = {
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds"], 1 / 60),
    **dict.fromkeys(["m", "min", "mins", "minute", "minutes"], 1.0),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours"], 60.0),
}
KM_IN = {
    **dict.fromkeys(["m", "meters", "metres"], 0.001),
    **dict.fromkeys(["km", "kms", "kilometers", "kilometres"], 1.0),
    **dict.fromkeys(["mi", "mile", "miles"], 1.609344),
}
KG_IN = {
    **dict.fromkeys(["g", "grams"], 0.001),
    **dict.fromkeys(["kg", "kgs", "kilos", "kilograms"], 1.0),
    **dict.fromkeys(["t", "ton", "tons", "tonne", "tonnes"], 1000.0),
    **dict.fromkeys(["lb", "lbs", "pounds"], 0.45359237),
}
LITRES_IN = {
    **dict.fromkeys(["l", "liters", "litres"], 1.0),
    **dict.fromkeys(["m3", "cbm"], 1000.0),
    **dict.fromkeys(["ft3", "cuft"], 28.316846592),
}
LOADS = {*KG_IN, *LITRES_IN}
CURRENCIES = {"eur", "usd", "gbp", "€", "$", "£"}
UNITS = {*MINUTES_IN, *KM_IN, *LOADS, *CURRENCIES, "deg", "degrees", "°"}


class Scale(NamedTuple):
    """The units that a day is known to have. With degrees they are minutes and kilometres."""

    is_clock: bool
    is_geographic: bool

    @property
    def is_in_minutes(self) -> bool:
        return self.is_clock or self.is_geographic

    def speed(self, given: float) -> float:
        """On a day in minutes, a speed is given for an hour."""
        return given / 60 if self.is_in_minutes else given


def load_factor(unit: str, wanted: str) -> float | None:
    """None unless both are weights, or both are volumes."""
    for table in (KG_IN, LITRES_IN):
        if unit in table and wanted in table:
            return table[unit] / table[wanted]
    return None
