"""Groups of a solver's tuned numbers, which `algo.GROUP.NAME=` sets and `dvrp tune` searches."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from dvrp.problem import InputError
from dvrp.problem.errors import require_number


def within(low: float, high: float, *, default: float) -> Any:
    """A parameter and the values that it may take."""
    return field(default=default, metadata={"range": (low, high)})


@dataclass(frozen=True)
class Parameters:
    """A group. Its subclasses declare each field with `within`."""


def settle_groups(solver: Any) -> None:
    """Check each group of a frozen solver, and fill in one that was given as a mapping."""
    for group in fields(solver):
        if isinstance(group.default, Parameters):
            given = _changed(group.name, group.default, getattr(solver, group.name))
            for parameter in fields(given):
                low, high = parameter.metadata["range"]
                name, value = f"{group.name}.{parameter.name}", getattr(given, parameter.name)
                require_number(name, value, low, high, whole=parameter.type is int)
            object.__setattr__(solver, group.name, given)


def _changed(group: str, default: Parameters, given: object) -> Parameters:
    if isinstance(given, type(default)):
        return given
    names = [parameter.name for parameter in fields(default)]
    if not isinstance(given, Mapping):
        raise InputError(f"{group} is a group of parameters ({', '.join(names)}), not {given!r}")
    if unknown := [name for name in given if name not in names]:
        raise InputError(f"{group} has no parameter {unknown[0]}; it has {', '.join(names)}")
    return replace(default, **given)
