"""The paper's claims, each checked against the runs."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from dvrp.report.data.caveats import caveats
from dvrp.report.data.results import Results
from dvrp.report.statistics.intervals import Interval, t_interval
from dvrp.report.tables.table import Cell, Heading, Table

HOLDS, FAILS, TOO_FEW = "holds", "does not hold", "too few runs"

LEAST_INSTANCES = 5
LITTLE = 2.0  # percent of the cost
ABOUT = 0.25  # either side of a claimed figure, as a share of it


class Claim(NamedTuple):
    """That a measure of some methods, or its percent change from a base's, lies in a range."""

    statement: str
    meaning: str
    measure: str
    methods: tuple[str, ...]
    base: tuple[str, ...]
    claimed: tuple[float, float]
    cutoff: float = 0.5


def _about(figure: float) -> tuple[float, float]:
    low, high = sorted([figure * (1 - ABOUT), figure * (1 + ABOUT)])
    return low, high


_GA, _PLAIN, _PENALTY = ("GA",), ("PSO clusters",), ("PSO clusters penalty",)
_PSO, _DE = ("PSO clusters", "PSO priorities"), ("DE clusters", "DE priorities")
_COST, _UNSTABLE = "cost", "distance to the final plan"
CLAIMS = (
    Claim("Continuous encodings beat the GA", _COST, "cost", _PSO + _DE, _GA, (-math.inf, 0)),
    Claim("PSO and DE differ little", "DE's cost", "cost", _DE, _PSO, (-LITTLE, LITTLE)),
    Claim(
        "Assignments are about 40% more stable than the GA's",
        _UNSTABLE,
        "to_final",
        _PLAIN,
        _GA,
        _about(-40),
    ),
    Claim(
        "The penalty adds about 10% stability", _UNSTABLE, "to_final", _PENALTY, _PLAIN, _about(-10)
    ),
    Claim("The penalty changes cost little", _COST, "cost", _PENALTY, _PLAIN, (-LITTLE, LITTLE)),
    Claim(
        "The penalty takes about 23% longer",
        "CPU time",
        "cpu_seconds",
        _PENALTY,
        _PLAIN,
        _about(23),
    ),
    *(
        Claim(
            f"em.dod is about {figure} at cut-off {cutoff}",
            "em.dod",
            "em_dod",
            _PENALTY + _PLAIN,
            (),
            _about(figure),
            cutoff,
        )
        for cutoff, figure in {0.5: 0.2, 0.6: 0.4, 0.7: 0.55}.items()
    ),
)


@dataclass(frozen=True)
class Finding:
    claim: Claim
    keys: list[str]
    values: "pd.Series[float]"
    """The measure over all instances, once for each seed that has them all."""
    instances: int

    @property
    def interval(self) -> Interval | None:
        return t_interval(self.values)

    @property
    def verdict(self) -> str:
        interval, (low, high) = self.interval, self.claim.claimed
        if not interval or self.instances < LEAST_INSTANCES:
            return TOO_FEW
        if interval.high < low or interval.low > high:
            return FAILS
        return HOLDS if low <= interval.low and interval.high <= high else TOO_FEW


def check_claims(results: Results) -> list[Finding]:
    """Those whose methods the sweep has run."""
    return [finding for claim in CLAIMS if (finding := _check(results, claim))]


def _check(results: Results, claim: Claim) -> Finding | None:
    subject, base = (
        [results.find(m, claim.cutoff) for m in side] for side in (claim.methods, claim.base)
    )
    if len(subject) == len(base):  # like against like
        pairs = [pair for pair in zip(subject, base, strict=True) if all(pair)]
        subject, base = [one for one, _ in pairs], [other for _, other in pairs]
    keys, base_keys = [key for key in subject if key], [key for key in base if key]
    if not keys or (claim.base and not base_keys):
        return None
    if not claim.base:
        keys = keys[:1]
        values = _by_seed(results, claim.measure, keys).mean(axis=1, skipna=False)
    else:
        ours, theirs = (_by_seed(results, claim.measure, side) for side in (keys, base_keys))
        if claim.measure == "cost":  # each instance counts alike, whatever its size
            ratio = (ours / theirs).mean(axis=1, skipna=False)
        else:  # these can be near 0 on an instance, where a ratio would run wild
            ratio = ours.mean(axis=1, skipna=False) / theirs.mean(axis=1, skipna=False)
        values = 100 * (ratio.replace(math.inf, math.nan) - 1)
    return Finding(claim, keys + base_keys, values.dropna(), len(results.instances))


def _by_seed(results: Results, measure: str, keys: list[str]) -> pd.DataFrame:
    """Seeds by instances: the mean over the settings, where each of them has that run."""
    runs = results.valid[results.valid["setting"].isin(keys)].groupby(["seed", "instance"])[measure]
    return runs.mean().where(runs.size() == len(keys)).unstack().reindex(columns=results.instances)


def claims_table(results: Results, findings: list[Finding]) -> Table:
    rows = []
    for finding in findings:
        claim, interval, (low, high) = finding.claim, finding.interval, finding.claim.claimed
        of_what = (
            ", change in %" if claim.base else f" of {results.columns[finding.keys[0]].method}"
        )
        rows.append(
            [
                Cell(claim.statement),
                Cell(claim.meaning + of_what),
                Cell(f"below {high:g}" if low == -math.inf else f"{low:.3g} to {high:.3g}"),
                Cell(finding.values.mean()),
                Cell(f"{interval.low:.2f} to {interval.high:.2f}" if interval else None),
                Cell(finding.verdict, bold=True),
            ]
        )
    headings = [Heading("The paper's claim", is_text=True), Heading("Measure", is_text=True)]
    headings += [
        *map(Heading, ["Claimed", "Ours", "95% interval"]),
        Heading("Verdict", is_text=True),
    ]
    notes = [
        f"We read 'about' as within {ABOUT:.0%} of the figure, and 'little' as within "
        f"{LITTLE:g}% of the cost. The interval is Student's, over seeds: it speaks of these "
        "instances. The table of pairs tests whether a difference carries over to others.",
        "A claim holds if the whole interval is in the claimed range, and does not if all of it is "
        f"outside. Otherwise, or with under {LEAST_INSTANCES} instances, the runs are too few.",
    ]
    keys = list(dict.fromkeys(key for finding in findings for key in finding.keys))
    return Table("claims", "The paper's claims", headings, rows, [], caveats(results, keys), notes)
