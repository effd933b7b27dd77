"""Overrides in Hydra's grammar, and the combinations that they sweep."""

import itertools
from collections.abc import Iterable
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.errors import HydraException

from dvrp.problem import InputError

Choice = dict[str, Any]
"""One value for each overridden key. A key that starts with `+` may be a new one."""

MAX_SETTINGS = 2_000

# Paths, times and places are taken as typed: Hydra's grammar would split or refuse many.
_VERBATIM = {"out", "store", "suite", "experiment", "backend.address"}
_VERBATIM |= {f"read.{key}" for key in ("day", "depot", "date", "encoding", "decimal", "sheet")}


def parse_overrides(overrides: Iterable[str]) -> dict[str, list[Any]]:
    """The values of each key; several where it is swept."""
    values: dict[str, list[Any]] = {}
    for text in overrides:
        key, equals, raw = text.partition("=")
        if not equals or key.startswith("~") or not raw:
            raise InputError(f"{text!r} is not an override; those look like algo=de")
        if key in values:
            raise InputError(f"{key} is given twice; sweep it as {key}=a,b")
        if key in _VERBATIM:
            is_quoted = len(raw) > 1 and raw[0] == raw[-1] and raw[0] in "'\""
            values[key] = [raw[1:-1] if is_quoted else None if raw == "null" else raw]
        elif key == "instances":  # names such as 007 or 1e3 stay text
            names = [name.strip(" '\"") for name in raw.strip("[]").split(",")]
            values[key] = [None if raw == "null" else [name for name in names if name]]
        else:
            values[key] = _values(text)
    return values


def _values(text: str) -> list[Any]:
    try:
        override = OverridesParser.create().parse_override(text)
        if not override.is_sweep_override():
            return [override.value()]
        swept = itertools.islice(override.sweep_iterator(), MAX_SETTINGS + 1)
        values = [getattr(value, "text", value) for value in swept]
    except HydraException as error:
        raise InputError(f"cannot read {text!r}: {str(error).splitlines()[0]}") from None
    if not values:
        raise InputError(f"{text!r} gives no value")
    return values


def combinations(values: dict[str, list[Any]]) -> list[Choice]:
    every = itertools.product(*values.values())
    choices = [
        dict(zip(values, one, strict=True)) for one in itertools.islice(every, MAX_SETTINGS + 1)
    ]
    if len(choices) > MAX_SETTINGS:
        raise InputError(f"the overrides give more than {MAX_SETTINGS:,} settings")
    return choices
