"""The overrides that are searched: Hydra's `interval`, `range` and `choice`."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from hydra.core.override_parser.types import IntervalSweep, RangeSweep

from dvrp.lab.config.composer import Composer
from dvrp.lab.config.keys import WHOLE_SWEEP
from dvrp.lab.config.overrides import Override, override_of, root_of
from dvrp.problem import InputError

_CONDITIONS = ("cutoff", "read")
"""These make a day easier or harder, so the best value would only be the easiest."""
_SEARCH = re.compile(r"\s*(\w+\(\s*(\w+\s*,\s*)*)*(interval|range|choice|glob)\(")
_DIGITS = 4  # more would only make the best setting hard to read


@dataclass(frozen=True)
class Parameter:
    key: str
    prefix: str
    options: tuple[Override, ...] = ()
    """Of a choice. A parameter without them is a number from `low` to `high`."""
    low: float = 0
    high: float = 0
    step: float | None = None
    is_log: bool = False

    @property
    def ends(self) -> list[Override]:
        """The values to check before any run."""
        return list(self.options) or [self._at(self.low), self._at(self.high)]

    def distribution(self) -> Any:
        from optuna import distributions

        if self.options:
            return distributions.CategoricalDistribution(range(len(self.options)))
        if isinstance(self.low, int) and isinstance(self.high, int):
            return distributions.IntDistribution(
                self.low, self.high, self.is_log, int(self.step or 1)
            )
        if self.step:
            return distributions.IntDistribution(0, round((self.high - self.low) / self.step))
        return distributions.FloatDistribution(self.low, self.high, self.is_log)

    def override(self, drawn: Any) -> Override:
        """For a value that was drawn from its distribution."""
        if self.options:
            return self.options[int(drawn)]
        if isinstance(self.low, int):
            return self._at(drawn)
        if self.step:
            return self._at(float(f"{self.low + drawn * self.step:.12g}"))
        scale = drawn if self.is_log else self.high - self.low
        rounded = round(drawn, _DIGITS - 1 - math.floor(math.log10(scale)))
        return self._at(min(max(rounded, self.low), self.high))

    def draw_for(self, value: object) -> float | None:
        """The draw that gives this value, if there is one."""
        if self.options:
            return next((i for i, one in enumerate(self.options) if one.value == value), None)
        if not isinstance(value, int | float) or not self.low <= value <= self.high:
            return None
        if not self.step:
            return value
        steps = (value - self.low) / self.step
        if not math.isclose(steps, round(steps), abs_tol=1e-9):
            return None
        return int(value) if isinstance(self.low, int) else round(steps)

    def _at(self, value: float) -> Override:
        return override_of(self.key, value)._replace(prefix=self.prefix)


def split_overrides(words: Sequence[str], composer: Composer) -> tuple[list[str], list[Parameter]]:
    """The overrides that every trial shares, and the parameters to search."""
    shared, searched = [], []
    keys = [word.partition("=")[0].lstrip("+~") for word in words]
    for word, key in zip(words, keys, strict=True):
        is_search = _SEARCH.match(word.partition("=")[2])
        if root_of(key) in (*_CONDITIONS, *WHOLE_SWEEP, "seeds"):
            if is_search and root_of(key) in _CONDITIONS:
                raise InputError(
                    f"{word}: {key} is part of the problem, so it cannot be tuned. "
                    f"To tune for several values at once, list them as {key}=a,b"
                )
            if is_search or (key == "seeds" and "," in word):
                raise InputError(f"{word}: {key} is the same for every trial")
            shared.append(word)
        elif is_search or len(composer.parse([word])[key]) > 1:
            if keys.count(key) > 1:
                raise InputError(f"{key} is given twice")
            searched.append(_parameter(word, key, composer))
        else:
            shared.append(word)
    if not searched:
        raise InputError("nothing to tune; give a range, as in 'commitment=interval(0,0.3)'")
    return shared, searched


def _parameter(word: str, key: str, composer: Composer) -> Parameter:
    head, _, text = word.partition("=")
    prefix = head.removesuffix(key)
    sweep = Override(key, text, prefix).value if _SEARCH.match(text) else None
    is_log = "log" in getattr(sweep, "tags", ())
    if not isinstance(sweep, IntervalSweep | RangeSweep):
        options = tuple(dict.fromkeys(composer.parse([word])[key]))
        if len(options) < 2:
            raise InputError(f"{word}: a choice needs at least two values")
        return Parameter(key, prefix, options)

    bounds = _interval(sweep) if isinstance(sweep, IntervalSweep) else _range(sweep)
    low, high, step = bounds
    if not (math.isfinite(low) and math.isfinite(high) and low < high):
        raise InputError(f"{word}: a range needs a finite start below its end, and two values")
    if is_log and (low <= 0 or step not in (None, 1) or (step and isinstance(low, float))):
        raise InputError(f"{word}: a log scale needs a start above 0, and no step")
    return Parameter(key, prefix, (), low, high, step, is_log)


def _interval(sweep: Any) -> tuple[float, float, float | None]:
    """`int(interval(1,9))` has whole numbers, as in Hydra's own sweeper for Optuna."""
    return sweep.start, sweep.end, 1 if isinstance(sweep.start, int) else None


def _range(sweep: Any) -> tuple[float, float, float | None]:
    """As in a sweep, the end is left out."""
    numbers = sweep.start, sweep.stop, sweep.step
    if not all(map(math.isfinite, numbers)) or not sweep.step:
        return 0, 0, None
    start, stop, step = numbers if all(isinstance(n, int) for n in numbers) else map(float, numbers)
    if (count := math.ceil((stop - start) / step - 1e-9)) < 2:
        return 0, 0, None
    last = start + (count - 1) * step
    last = last if isinstance(last, int) else float(f"{last:.12g}")
    return min(start, last), max(start, last), abs(step)
