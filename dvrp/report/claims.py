"""The paper's claims, each checked against the runs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from dvrp.report.caveats import caveats
from dvrp.report.gaps import percent_above
from dvrp.report.results import Results
from dvrp.report.statistics import Interval, mean_interval
from dvrp.report.table import Cell, Heading, Table

HOLDS, FAILS, TOO_FEW = "holds", "does not hold", "too few runs"

LEAST_INSTANCES, LEAST_SEEDS = 5, 2
LITTLE = 2.0  # percent of the cost
ABOUT = 0.25  # either side of a claimed figure, as a share of it

_GA, _PLAIN, _PENALTY = "GA", "PSO clusters", "PSO clusters penalty"
_PSO, _DE = (_PLAIN, "PSO priorities"), ("DE clusters", "DE priorities")
_EM_DOD = {0.5: 0.2, 0.6: 0.4, 0.7: 0.55}


@dataclass(frozen=True)
class Claim:
    statement: str
    measure: str
    low: float
    high: float
    """The claim is that the measure lies between `low` and `high`."""
    values: "pd.Series[float]"
    """The measure on each instance."""
    keys: list[str]
    seeds: int

    @property
    def interval(self) -> Interval | None:
        return mean_interval(self.values)

    @property
    def verdict(self) -> str:
        interval = self.interval
        if not interval or len(self.values) < LEAST_INSTANCES or self.seeds < LEAST_SEEDS:
            return TOO_FEW
        if interval.high < self.low or interval.low > self.high:
            return FAILS
        if self.low <= interval.low and interval.high <= self.high:
            return HOLDS
        return TOO_FEW


def check_claims(results: Results) -> list[Claim]:
    """Those whose methods the sweep has run."""
    return list(_claims(results))


def _claims(results: Results) -> Iterator[Claim]:
    def found(methods: tuple[str, ...], cutoff: float = 0.5) -> list[str]:
        return [key for method in methods if (key := results.find(method, cutoff))]

    def mean(measure: str, keys: list[str]) -> "pd.Series[float]":
        return results.means(measure, keys).mean(axis=1, skipna=False)

    def claim(
        words: tuple[str, str],
        band: tuple[float, float],
        values: "pd.Series[float]",
        keys: list[str],
    ) -> Claim:
        seeds = (
            results.valid[results.valid["setting"].isin(keys)]
            .groupby(["setting", "instance"])
            .size()
        )
        return Claim(*words, *band, values.dropna(), keys, int(seeds.min()) if len(seeds) else 0)

    def about(figure: float) -> tuple[float, float]:
        return figure * (1 - ABOUT), figure * (1 + ABOUT)

    paired = [pair for pair in zip(_PSO, _DE, strict=True) if len(found(pair)) == 2]
    pso, de = (tuple(pair[side] for pair in paired) for side in (0, 1))
    comparisons = [
        (
            "Continuous encodings beat the GA",
            "cost below the GA's",
            "cost",
            _PSO + _DE,
            (_GA,),
            -1,
            (0, math.inf),
        ),
        (
            "PSO and DE differ little",
            "DE's cost above PSO's",
            "cost",
            de,
            pso,
            1,
            (-LITTLE, LITTLE),
        ),
        (
            "Assignments are about 40% more stable than the GA's",
            "distance to the final plan below the GA's",
            *("to_final", (_PLAIN,), (_GA,), -1, about(40)),
        ),
        (
            "The penalty adds about 10% stability",
            "distance to the final plan below that without",
            *("to_final", (_PENALTY,), (_PLAIN,), -1, about(10)),
        ),
        (
            "The penalty changes cost little",
            "cost above that without",
            "cost",
            (_PENALTY,),
            (_PLAIN,),
            1,
            (-LITTLE, LITTLE),
        ),
        (
            "The penalty takes about 23% longer",
            "CPU time above that without",
            "cpu_seconds",
            (_PENALTY,),
            (_PLAIN,),
            1,
            about(23),
        ),
    ]
    for statement, meaning, measure, subject, base, sign, band in comparisons:
        if found(subject) and found(base):
            change = sign * percent_above(mean(measure, found(subject)), mean(measure, found(base)))
            yield claim((statement, f"{meaning}, %"), band, change, found(subject) + found(base))

    for cutoff, figure in _EM_DOD.items():
        if keys := found((_PENALTY,), cutoff) or found((_PLAIN,), cutoff):
            words = (
                f"em.dod is about {figure} at cut-off {cutoff}",
                f"em.dod of {results.columns[keys[0]].method}",
            )
            yield claim(words, about(figure), mean("em_dod", keys), keys)


def claims_table(results: Results, claims: list[Claim]) -> Table:
    rows = []
    for claim in claims:
        interval = claim.interval
        band = (
            f"above {claim.low:g}"
            if claim.high == math.inf
            else f"{claim.low:.3g} to {claim.high:.3g}"
        )
        rows.append(
            [
                Cell(claim.statement),
                Cell(claim.measure),
                Cell(band),
                Cell(claim.values.mean()),
                Cell(f"{interval.low:.2f} to {interval.high:.2f}" if interval else None),
                Cell(claim.verdict, bold=True),
            ]
        )
    headings = [Heading("The paper's claim", is_text=True), Heading("Measure", is_text=True)]
    headings += [
        *map(Heading, ["Claimed", "Ours", "95% interval"]),
        Heading("Verdict", is_text=True),
    ]
    notes = [
        f"We read 'about' as within {ABOUT:.0%} of the figure, and 'little' as within "
        f"{LITTLE:g}% of the cost. The interval is a bootstrap over instances.",
        "A claim holds if the whole interval is in the claimed range, and does not if all of it is "
        f"outside. Otherwise, or with under {LEAST_INSTANCES} instances or {LEAST_SEEDS} seeds, "
        "the runs are too few to tell.",
    ]
    keys = list(dict.fromkeys(key for claim in claims for key in claim.keys))
    return Table("claims", "The paper's claims", headings, rows, [], caveats(results, keys), notes)
