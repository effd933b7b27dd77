"""A setting's keywords for a live day: how it decides and answers, and what goes wrong."""

from collections.abc import Mapping
from typing import Any

from dvrp.problem import InputError
from dvrp.problem.errors import require_flag, require_number

DEFAULTS: dict[str, Any] = {
    "decide": "slices",
    "answer": "later",
    "keep_vehicle": False,
    "margin": 0,
    "delays": 0,
    "breakdowns": 0,
    "replan": True,
}
"""Those of `simulate()`."""


def live_of(values: Mapping[str, Any], are_orders: bool, is_reference: bool) -> dict[str, Any]:
    """Only those that differ from the defaults, so that other settings keep their stored keys."""
    live = {key: DEFAULTS[key] if values[key] is None else values[key] for key in DEFAULTS}
    _require_valid(live)
    changed = {key: value for key, value in live.items() if value != DEFAULTS[key]}
    if not is_reference:
        return changed
    if beyond := [key for key in ("delays", "breakdowns", "margin") if key in changed]:
        raise InputError(f"hindsight plans a day that goes to plan, so it takes no {beyond[0]}")
    return {}


def _require_valid(live: dict[str, Any]) -> None:
    for key, choices in (("decide", ("slices", "events")), ("answer", ("later", "at-once"))):
        if live[key] not in choices:
            raise InputError(f"{key} must be {' or '.join(choices)}, not {live[key]!r}")
    require_flag("keep_vehicle", live["keep_vehicle"])
    require_flag("replan", live["replan"])
    require_number("margin", live["margin"], 0, 10)
    require_number("delays", live["delays"], 0, 10)
    require_number("breakdowns", live["breakdowns"], 0, whole=True)
