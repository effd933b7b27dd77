"""Whether the difference between two settings carries over to other instances."""

import math
from itertools import combinations
from typing import NamedTuple

from dvrp.report.data.results import Results
from dvrp.report.data.standings import excess
from dvrp.report.statistics.significance import holm, wilcoxon

MOST_PAIRED = 20  # settings; beyond that only the first is paired with the others


class Pair(NamedTuple):
    one: str
    other: str
    excess: float
    """Of the other's cost, in percent."""
    p: float
    corrected: float


def compare_pairs(results: Results, keys: list[str]) -> list[Pair]:
    tested = []
    for one, other in combinations(keys, 2):
        if len(keys) <= MOST_PAIRED or one == keys[0]:
            above = excess(results, other, one)
            if (p := wilcoxon(above)) is not None:
                tested.append((one, other, float(above.mean()), p))
    # The best was picked among all settings, so the correction counts every pair, shown or not.
    untested = [1.0] * (math.comb(len(keys), 2) - len(tested))
    corrected = holm([p for *_, p in tested] + untested)
    return [Pair(*pair, p) for pair, p in zip(tested, corrected, strict=False)]
