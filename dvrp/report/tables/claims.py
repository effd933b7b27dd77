"""The paper's claims, with our figures and verdicts."""

import math

from dvrp.report.claims.findings import LEAST_INSTANCES, Finding
from dvrp.report.claims.paper import ABOUT, LITTLE
from dvrp.report.data.caveats import caveats
from dvrp.report.data.results import Results
from dvrp.report.tables.cells import interval_cell
from dvrp.report.tables.table import Cell, Heading, Table


def claims_table(results: Results, findings: list[Finding]) -> Table | None:
    if not findings:
        return None
    rows = [
        [
            Cell(finding.statement),
            Cell(finding.verdict),
            Cell(finding.meaning),
            Cell(_range(*finding.claimed)),
            Cell(finding.measured.estimate),
            interval_cell(finding.measured.over_seeds),
            interval_cell(finding.measured.across_instances),
        ]
        for finding in findings
    ]
    headings = [Heading(name, is_text=True) for name in ("The paper's claim", "Verdict", "Measure")]
    headings += map(Heading, ["Claimed", "Ours", "95% interval", "Across instances"])
    notes = [
        f"We read 'about' as within {ABOUT:.0%} of the figure, and 'little' as within "
        f"{LITTLE:g}% of the cost. In a change of cost each instance counts alike.",
        "Both intervals are Student's, at 95%. The first is over seeds, and speaks of these "
        "instances. The second is over instances, and speaks of others like them.",
        "A claim holds if the whole interval is in the claimed range, does not if all of it is "
        "outside, and is otherwise undecided. A plain verdict rests on both intervals. One seed, "
        f"or under {LEAST_INSTANCES} instances, is too few.",
    ]
    if any("T_AC" in finding.verdict for finding in findings):
        notes.append(
            "T_AC differs: the methods commit at their own times from Table 7, which by itself "
            "changes stability and time. experiment=ablation compares them at one."
        )
    keys = list(dict.fromkeys(key for finding in findings for key in finding.keys))
    return Table("claims", "The paper's claims", headings, rows, [], caveats(results, keys), notes)


def _range(low: float, high: float) -> str:
    if math.isinf(low):
        return f"below {high:g}"
    return f"above {low:g}" if math.isinf(high) else f"{low:.3g} to {high:.3g}"
