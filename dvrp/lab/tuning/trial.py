"""One setting under test, and how it compares with another on the runs that both have had."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from scipy import stats

from dvrp.lab.config.overrides import Override
from dvrp.lab.runs.task import Task
from dvrp.suites import benchmark

_DROP_AT = 0.1  # Wilcoxon's p. A good trial dropped by chance costs less than bad ones run out


class Score(NamedTuple):
    """Of one run or a sum of runs. Tuples sort as they should: serving orders comes first."""

    unserved: int
    cost: float
    cpu_seconds: float

    @classmethod
    def of(cls, summary: dict[str, Any], judged_by: benchmark.Score) -> Self:
        """Lateness that has no price counts as not serving, or no margin would ever pay."""
        missed = summary[judged_by.spoilt_by or "unserved"] + summary["unpriced_late"]
        return cls(missed, judged_by.loss(summary), summary["cpu_seconds"])

    @classmethod
    def total(cls, scores: list[Self]) -> Self:
        unserved, costs, seconds = ([score[index] for score in scores] for index in range(3))
        return cls(int(sum(unserved)), math.fsum(costs), math.fsum(seconds))


@dataclass
class Trial:
    number: int
    """0 is the default."""
    overrides: list[Override]
    tasks: list[Task] = field(default_factory=list)
    scores: list[Score] = field(default_factory=list)
    """Of the first so many tasks."""
    state: str = "running"
    """And then `complete`, `pruned` or `failed`."""
    error: str = ""

    @property
    def rank(self) -> tuple[int, float, int]:
        return *Score.total(self.scores)[:2], self.number

    def excess_over(self, other: "Trial") -> list[float]:
        """Run by run. One more unserved request weighs more than all the costs together."""
        weight = 100 * Score.total(other.scores).cost + 1
        pairs = zip(self.scores, other.scores, strict=False)
        return [weight * (a.unserved - b.unserved) + a.cost - b.cost for a, b in pairs]

    def is_clearly_worse_than(self, other: "Trial") -> bool:
        differences = [excess for excess in self.excess_over(other) if excess]
        if math.fsum(differences) <= 0:
            return False
        return bool(stats.wilcoxon(differences, alternative="greater").pvalue < _DROP_AT)
