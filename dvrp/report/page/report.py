"""`report.html`: one file that opens offline, with the answer at the top."""

import base64
import json
from collections.abc import Mapping

from dvrp.report.data.caveats import caveats
from dvrp.report.data.results import Results
from dvrp.report.tables.claims import FAILS, HOLDS, TOO_FEW, Finding
from dvrp.report.tables.comparison import gap_table, hindsight_prices, rivals
from dvrp.report.tables.table import Table
from dvrp.templating import render_template


def report_page(
    results: Results, tables: list[Table], claims: list[Finding], pictures: Mapping[str, bytes]
) -> str:
    """`pictures` are PNG files by caption."""
    specs, labels = results.manifest.tables, results.labels()
    return render_template(
        "dvrp.report.page",
        "report.html",
        title=specs[0].title if len(specs) == 1 else "Results",
        manifest=results.manifest,
        answers=_answers(results, claims),
        caveats=caveats(results, list(labels)),
        tables=tables,
        pictures={caption: base64.b64encode(png).decode() for caption, png in pictures.items()},
        settings=[
            (labels[key], column.code, json.dumps(column.settings, indent=2, ensure_ascii=False))
            for key, column in results.columns.items()
        ],
    )


def _answers(results: Results, claims: list[Finding]) -> list[str]:
    gaps, costs, answers = gap_table(results).mean(), results.means("cost").sum(), []
    for cutoff, keys in rivals(results).items():
        labels, (best, *others) = results.labels(keys), keys
        where = "" if cutoff is None else f"At cut-off {cutoff:g}: "
        answer = (
            f"{where}{labels[best]} is {'best, ' * bool(others)}{gaps[best]:.1f}% above the best "
            f"known on average (sum {costs[best]:,.0f})."
        )
        for second in others[:1]:
            answer += f" Next is {labels[second]}, at {gaps[second]:.1f}% ({costs[second]:,.0f})."
        answers.append(answer)
    for cutoff, _, price in hindsight_prices(results):
        answers.append(
            f"Not knowing the future costs the best solver {price:.1f}% at cut-off {cutoff}."
        )
    if claims:
        verdicts = [claim.verdict for claim in claims]
        answers.append(
            f"Of {len(claims)} claims of the paper tested here: {verdicts.count(HOLDS)} "
            f"confirmed, {verdicts.count(FAILS)} contradicted, {verdicts.count(TOO_FEW)} undecided."
        )
    return answers or ["No solver has served every request of every instance; see the table."]
