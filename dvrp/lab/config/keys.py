"""The kinds of key in `conf/config.yaml`, and the error for an unknown key."""

import difflib
from collections.abc import Iterable
from typing import Any

from dvrp.lab.config.overrides import root_of
from dvrp.problem import InputError

GROUPS = ("algo", "encoding", "penalty", "cutoff", "budget", "backend")
BUILT = ("algo", "encoding", "penalty", "backend")
"""The keys below these are a constructor's arguments."""
CONTINUOUS_ONLY = ("encoding", "penalty", "contdvrp")
WHOLE_SWEEP = (
    "experiment",
    "suite",
    "instances",
    "workers",
    "out",
    "store",
    "dry_run",
    "backend",
    "on_time",
)
"""The same for every setting of a sweep."""
SWEEP_KEYS = (*WHOLE_SWEEP, "read")


def flatten(values: Any, prefix: str = "") -> dict[str, Any]:
    """Every value by its dotted key, branches too."""
    flat = {}
    for key, value in values.items():
        flat[f"{prefix}{key}"] = value
        if isinstance(value, dict):
            flat |= flatten(value, f"{prefix}{key}.")
    return flat


def unknown_key(key: str, settings: Iterable[dict[str, Any]]) -> InputError:
    flat = {name: value for values in settings for name, value in flatten(values).items()}
    known = {*GROUPS, *(name for name, value in flat.items() if not isinstance(value, dict))}
    near = difflib.get_close_matches(key, sorted(known), n=1, cutoff=0.75)
    siblings = sorted(k for k in known if k.startswith(f"{root_of(key)}.") and "_target_" not in k)
    hint = f"did you mean {near[0]}?" if near else f"there are {', '.join(siblings)}"
    if not near and not siblings:
        hint = "`dvrp run --help` lists the main ones"
    return InputError(f"there is no setting {key}; {hint}")
