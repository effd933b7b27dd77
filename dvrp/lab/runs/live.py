"""A setting's keywords for a live day: how it decides and answers, and what goes wrong."""

from collections.abc import Mapping
from typing import Any

from dvrp.dispatch.model.settings import EVENTS, LATER, SLICES, Rules
from dvrp.problem import InputError
from dvrp.problem.delays import Delays
from dvrp.problem.errors import require_number
from dvrp.problem.instance import MAX_REQUESTS

_RULES = {"decide": SLICES, "answer": LATER, "keep_vehicle": False, "margin": 0, "replan": True}
DEFAULTS: dict[str, Any] = _RULES | {"delays": 0, "breakdowns": 0}
"""Those of `simulate()`."""


def live_of(values: Mapping[str, Any], are_orders: bool, is_reference: bool) -> dict[str, Any]:
    """Only those that differ from the defaults, so that other settings keep their stored keys."""
    live = {key: DEFAULTS[key] if values[key] is None else values[key] for key in DEFAULTS}
    if values["decide"] is None and are_orders:
        live["decide"] = EVENTS
    Rules(0, 1, 0, **{key: live[key] for key in _RULES})  # these refuse a bad value before any run
    Delays(live["delays"])
    require_number("breakdowns", live["breakdowns"], 0, MAX_REQUESTS, whole=True)
    changed = {key: value for key, value in live.items() if value != DEFAULTS[key]}
    if not is_reference:
        return changed
    if beyond := [key for key in ("delays", "breakdowns", "margin") if key in changed]:
        raise InputError(f"hindsight plans a day that goes to plan, so it takes no {beyond[0]}")
    return {}
