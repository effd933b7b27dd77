"""How far rounding may take a time or a load beyond its limit."""

TOLERANCE = 5e-7
"""How far a valid plan may exceed a limit."""
EPSILON = TOLERANCE / 50
"""What a search allows, so that an exact fit survives rounding and its plans are clearly valid."""


def exceeds(value: float, limit: float) -> bool:
    """Whether `value` is above `limit` by more than rounding can explain. True for NaN."""
    return not value <= limit + max(TOLERANCE, 1e-13 * abs(limit))
