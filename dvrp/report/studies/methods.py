"""Which method is best? The researcher's report, in the paper's terms."""

from dvrp.report.contents import Contents
from dvrp.report.data.caveats import caveats
from dvrp.report.data.results import Results
from dvrp.report.figures.costs import cost_figures
from dvrp.report.figures.dynamics import dynamics_figures
from dvrp.report.tables.claims import FAILS, HOLDS, TOO_FEW, Finding, check_claims, claims_table
from dvrp.report.tables.comparison import (
    commitment_table,
    gap_table,
    hindsight_prices,
    pairs_table,
    rivals,
    summary_table,
)
from dvrp.report.tables.costs import cost_table

_WIDEST_PRINTED = 24  # settings; the summary says more of a sweep that has more


def compare_methods(results: Results) -> Contents:
    specs, claims, summary = results.manifest.tables, check_claims(results), summary_table(results)
    main = [cost_table(results, spec) for spec in specs]
    extra = commitment_table(results), pairs_table(results)
    return Contents(
        title=specs[0].title if len(specs) == 1 else "Results",
        answers=_answers(results, claims),
        caveats=caveats(results, list(results.columns)),
        pictures=[*cost_figures(results), *dynamics_figures(results)],
        tables=[claims_table(results, claims), summary] if claims else [summary],
        details=[*main, *(table for table in extra if table)],
        printed=[
            table if len(spec.columns) <= _WIDEST_PRINTED else summary
            for spec, table in zip(specs, main, strict=True)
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
