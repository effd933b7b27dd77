"""How much each factor of a full grid of settings matters."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from dvrp.problem.metric import Floats
from dvrp.report.statistics.intervals import Interval, t_interval
from dvrp.report.statistics.significance import ALPHA


def shares(values: Floats) -> list[float] | None:
    """Sums of squares of a balanced design, in percent of the variation within instances.

    `values` has an axis for each factor, then one for instances and one for seeds. The shares are
    each factor's, their interactions', that of effects differing by instance, and the seeds'.
    """
    *factors, _, seed = range(values.ndim)
    within = values - values.mean(axis=(*factors, seed), keepdims=True)
    if not (total := np.square(within).mean()) > 0:
        return None

    def explained_by(*kept: int) -> float:
        others = tuple(axis for axis in range(values.ndim) if axis not in kept)
        return float(100 * np.square(within.mean(axis=others)).mean() / total)

    alone = [explained_by(factor) for factor in factors]
    together, by_instance = explained_by(*factors), explained_by(*range(seed))
    rest = together - sum(alone), by_instance - together, 100 - by_instance
    return [*alone, *(max(share, 0.0) for share in rest)]


def lead_interval(values: Floats) -> Interval | None:
    """For how much wider the first factor's range of means is than the second's.

    `values` has an axis for each of the two, and one for independent repeats. Noise alone widens
    a range, and more so with more levels, so an interval on each repeat's ranges would find a
    lead where there is none. This bounds every difference at once (Bonferroni) instead.
    """
    first, second = list(_contrasts(values.mean(axis=1))), list(_contrasts(values.mean(axis=0)))
    alpha = ALPHA / (len(first) * len(second) / 2)  # each has a mirror image
    found = [t_interval(one - other, alpha) for one in first for other in second]
    if None in found:
        return None
    bounds = np.array(found).reshape(len(first), len(second), 3)
    return Interval(*bounds.min(axis=1).max(axis=0).tolist())


def _contrasts(levels: Floats) -> Iterator[Floats]:
    for one, other in combinations(levels, 2):
        yield from (one - other, other - one)
