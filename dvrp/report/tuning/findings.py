"""What a search found, as plain rows."""

from dataclasses import dataclass
from typing import Any, NamedTuple


class Axis(NamedTuple):
    """A parameter that was searched."""

    key: str
    is_choice: bool
    is_log: bool


@dataclass(frozen=True)
class Findings:
    command: str
    command_for_best: str
    note: str
    """What every table on these days has to say."""
    axes: list[Axis]
    trials: list[dict[str, Any]]
    """The rows of `trials.csv`. The first is the default."""
    best: int
    training_days: int
    held_out: list[dict[str, Any]]
    """The rows of `held_out.csv`: none if no day was held out, or the default was best."""

    @property
    def all_failed(self) -> bool:
        return all(trial["state"] == "failed" for trial in self.trials[1:])


def shown(value: object) -> str:
    """As it is written in an override."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    return f"{value:.10g}" if isinstance(value, float) else str(value)
