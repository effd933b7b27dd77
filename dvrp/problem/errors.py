"""The error for bad input, and the checks that raise it."""

import math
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
    if is_number and math.isfinite(number := float(value)) and low <= number <= high:  # type: ignore[arg-type]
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


def require_flag(name: str, value: object) -> None:
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, not {value!r}")
