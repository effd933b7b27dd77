"""Each of the paper's claims checked against the runs, and the verdict in words."""

import math
from dataclasses import dataclass

import numpy as np

from dvrp.report.claims.paper import CLAIMS, THESES, Claim, Thesis
from dvrp.report.data.measuring import change, level, relative_costs
from dvrp.report.data.results import Results
from dvrp.report.statistics.estimates import NOT_MEASURED, Measured
from dvrp.report.statistics.intervals import Interval
from dvrp.report.statistics.variation import lead_interval

HOLDS, FAILS, UNDECIDED, TOO_FEW = "holds", "does not hold", "undecided", "too few runs"

LEAST_INSTANCES = 5


@dataclass(frozen=True)
class Finding:
    statement: str
    meaning: str
    claimed: tuple[float, float]
    keys: list[str]
    measured: Measured
    instances: int
    remarks: tuple[str, ...] = ()
    """Remarks on figures that would otherwise seem to contradict the verdict."""

    @property
    def outcome(self) -> str:
        """The verdict on these instances, from the interval over seeds."""
        is_enough = self.instances >= LEAST_INSTANCES
        return self._judge(self.measured.over_seeds) if is_enough else TOO_FEW

    @property
    def carries_over(self) -> bool:
        return self._judge(self.measured.across_instances) == self.outcome

    @property
    def verdict(self) -> str:
        if self.outcome == TOO_FEW:
            return TOO_FEW
        is_local = self.outcome != UNDECIDED and not self.carries_over
        scope = " on these instances; not shown across instances" * is_local
        return "; ".join([self.outcome + scope, *self.remarks])

    def _judge(self, interval: Interval | None) -> str:
        low, high = self.claimed
        if not interval:
            return TOO_FEW
        if interval.high <= low or interval.low >= high:
            return FAILS
        return HOLDS if low < interval.low and interval.high < high else UNDECIDED


def check_claims(results: Results) -> list[Finding]:
    """Check the claims whose methods the sweep has run."""
    theses = (_check_thesis(results, thesis) for thesis in THESES)
    return [found for found in (*theses, *(_check(results, claim) for claim in CLAIMS)) if found]


def _check(results: Results, claim: Claim) -> Finding | None:
    subject, base = (
        [results.find(method, claim.cutoff, claim.commitment) for method in side]
        for side in (claim.methods, claim.base)
    )
    if len(subject) == len(base):  # like against like
        pairs = [pair for pair in zip(subject, base, strict=True) if all(pair)]
        subject, base = [one for one, _ in pairs], [other for _, other in pairs]
    keys, bases = [key for key in subject if key], [key for key in base if key]
    if not keys or (claim.base and not bases):
        return None
    if not claim.base:
        meaning, measured, remarks = claim.meaning, level(results, claim.measure, keys), []
    else:
        meaning = f"{claim.meaning}, change in %"
        measured = change(results, claim.measure, keys, bases)
        remarks = _remarks(results, claim, keys, bases, measured.estimate)
    size = len(results.instances)
    return Finding(
        claim.statement, meaning, claim.claimed, keys + bases, measured, size, (*remarks,)
    )


def _remarks(
    results: Results, claim: Claim, keys: list[str], bases: list[str], estimate: float
) -> list[str]:
    remarks, (low, high) = [], claim.claimed
    sums = results.means("cost").sum(skipna=False)
    if claim.measure == "cost" and sums[bases].mean() > 0:
        by_sum = 100 * (sums[keys].mean() / sums[bases].mean() - 1)
        if (low < by_sum < high) != (low < estimate < high):
            remarks.append(f"the sums say otherwise ({by_sum:+.2f}%)")
    if len({results.columns[key].settings["commitment"] for key in keys + bases}) > 1:
        remarks.append("T_AC differs")
    return remarks


def _check_thesis(results: Results, thesis: Thesis) -> Finding | None:
    methods = [f"{algo} {encoding}" for encoding in thesis.encodings for algo in thesis.optimisers]
    keys = [key for method in methods if (key := results.find(method, thesis.cutoff))]
    if len(keys) < len(methods):
        return None
    costs, measured = relative_costs(results, keys), NOT_MEASURED
    if costs.size:
        grid = costs.reshape(len(thesis.encodings), len(thesis.optimisers), *costs.shape[1:])
        means = grid.mean(axis=(2, 3))
        lead = float(np.ptp(means.mean(axis=1)) - np.ptp(means.mean(axis=0)))
        measured = Measured(lead, *(lead_interval(grid.mean(axis)) for axis in (2, 3)))
    meaning = "encodings' range of cost less optimisers', %"
    return Finding(thesis.statement, meaning, (0, math.inf), keys, measured, len(results.instances))
