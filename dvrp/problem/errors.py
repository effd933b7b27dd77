"""The error for bad input, and the checks that raise it."""

import math
from importlib.util import find_spec
from numbers import Integral, Real


class InputError(ValueError):
    """A file, setting or argument cannot be used. The message names the cause."""


def require_number(
    name: str,
    value: object,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    whole: bool = False,
) -> None:
    """Refuse anything but a finite number from `low` to `high`."""
    is_number = isinstance(value, Integral if whole else Real) and not isinstance(value, bool)
    if is_number and abs(value) < 1e308 and low <= value <= high:  # type: ignore[arg-type, operator]
        return
    wanted = "a whole number" if whole else "a finite number"
    if high < math.inf:
        wanted += f" from {low:g} to {high:g}"
    elif low > -math.inf:
        wanted += f" of at least {low:g}"
    raise InputError(f"{name} must be {wanted}, not {value!r}")


def require_positive(name: str, value: float) -> None:
    require_number(name, value)
    if value <= 0:
        raise InputError(f"{name} must be above 0, not {value!r}")


def require_span(name: str, start: float, end: float) -> None:
    """Either end may be open, as an infinity."""
    if start != -math.inf:
        require_number(f"{name}'s start", start)
    if end != math.inf:
        require_number(f"{name}'s end", end)
    if end < start:
        raise InputError(f"{name} ends at {end:g}, before it starts at {start:g}")


def require_text(name: str, value: object) -> None:
    if not isinstance(value, str) or not value:
        raise InputError(f"{name} must be a non-empty string, not {value!r}")


def require_flag(name: str, value: object) -> None:
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, not {value!r}")


def require_format(kind: str, data: object, newest: int) -> None:
    """Refuse stored data that has no format version, or one that this release does not know."""
    version = data.get("format") if isinstance(data, dict) else None
    if not isinstance(version, int) or version < 1:
        raise InputError(f"not a {kind}: it has no format version")
    if version > newest:
        raise InputError(f"this {kind} has format {version}, which needs a newer dvrp")


def require_extra(module: str, extra: str) -> None:
    if find_spec(module) is None:
        raise InputError(f"{module} is not installed; in a clone, run pip install '.[{extra}]'")
