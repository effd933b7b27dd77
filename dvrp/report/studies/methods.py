"""Which method is best? The researcher's report, in the paper's terms."""

from collections.abc import Iterator

from dvrp.report.claims.findings import FAILS, HOLDS, Finding, check_claims
from dvrp.report.contents import Contents
from dvrp.report.data.caveats import caveats
from dvrp.report.data.factors import Source, sources_of_variation
from dvrp.report.data.gaps import gap_table
from dvrp.report.data.pairs import compare_pairs
from dvrp.report.data.results import Results
from dvrp.report.data.standings import excess, references, rivals
from dvrp.report.figures.costs import cutoff_figures, trade_figures
from dvrp.report.figures.dynamics import dynamics_figures
from dvrp.report.figures.overview import overview
from dvrp.report.statistics.significance import ALPHA
from dvrp.report.tables.claims import claims_table
from dvrp.report.tables.comparison import commitment_table, pairs_table
from dvrp.report.tables.costs import cost_table
from dvrp.report.tables.effects import changes_table, shares_table
from dvrp.report.tables.summary import summary_table
from dvrp.report.tables.table import Table
from dvrp.report.what_if.scenarios import can_be_late, scenarios_of
from dvrp.report.what_if.table import cost_terms_table, scenario_table

_WIDEST_PRINTED = 24  # settings; the summary says more of a sweep that has more


def compare_methods(results: Results) -> Contents:
    specs, findings = results.manifest.tables, check_claims(results)
    sources = sources_of_variation(results)
    summary, shares = summary_table(results), shares_table(results, sources)
    changes = changes_table(results)
    service = _service_tables(results)
    short = *service, shares, changes, claims_table(results, findings), summary
    main = [cost_table(results, spec) for spec in specs]
    long = *main, commitment_table(results), pairs_table(results)
    pictures = *trade_figures(results), overview(results), *cutoff_figures(results)
    printed = [
        table if len(spec.columns) <= _WIDEST_PRINTED else summary
        for spec, table in zip(specs, main, strict=True)
    ]
    leaders = [" ".join(_on_leader(results, *each)) for each in rivals(results).items()]
    leaders = leaders or ["No solver has served every request of every instance; see the table."]
    return Contents(
        title=specs[0].title if len(specs) == 1 else "Results",
        answers=[*_on_factors(sources), *leaders, *_on_claims(findings)],
        caveats=caveats(results, list(results.columns)),
        pictures=[*filter(None, pictures), *dynamics_figures(results)],
        tables=list(filter(None, short)),
        details=list(filter(None, long)),
        printed=[
            *printed,
            *service,
            *filter(None, [] if specs[0].published else [shares or changes]),
        ],
    )


def _service_tables(results: Results) -> list[Table]:
    """Punctuality, refusals and the terms of the cost, where the runs have any."""
    if results.runs["cost_distance"].isna().all():  # stored in an older format, or none is done
        return []
    scenarios, tables = scenarios_of(results), []
    if can_be_late(results) or results.runs["accepted"].lt(1).any():
        tables.append(scenario_table("service_levels", "Service", {"": scenarios}))
    return [*tables, *filter(None, [cost_terms_table(scenarios)])]


def _on_factors(sources: list[Source]) -> Iterator[str]:
    if factors := [f"{one.name} {one.share:.2f}%" for one in sources if one.levels]:
        yield f"Share of the variation in cost that each factor explains: {', '.join(factors)}."


def _on_leader(results: Results, cutoff: float | None, keys: list[str]) -> Iterator[str]:
    titles, (best, *others) = results.titles(keys), keys
    gap, sums = gap_table(results)[best].mean(), results.means("cost")[keys].sum()
    yield (
        f"{'' if cutoff is None else f'At cut-off {cutoff:g}: '}{titles[best]} is "
        f"{'best, ' * bool(others)}{gap:.1f}% above the best known on average."
    )
    for pair in compare_pairs(results, keys)[:1]:
        doubt = "" if pair.corrected < ALPHA else "not "
        yield (
            f"Next is {titles[pair.other]}, {pair.excess:z.2f}% dearer: "
            f"{doubt}significant across instances."
        )
    if sums.min() < sums[best]:
        yield f"The lowest sum is that of {titles[str(sums.idxmin())]}."
    for reference in references(results, cutoff)[:1]:
        yield f"Not knowing the future costs {excess(results, best, reference).mean():.1f}%."


def _on_claims(findings: list[Finding]) -> Iterator[str]:
    if findings:
        outcomes = [finding.outcome for finding in findings]
        held, failed = outcomes.count(HOLDS), outcomes.count(FAILS)
        local = sum(one.outcome == HOLDS and not one.carries_over for one in findings)
        scope = f" ({local} only on these instances)" * bool(local)
        yield (
            f"The paper's claims: {held} confirmed{scope}, {failed} contradicted, "
            f"{len(findings) - held - failed} undecided."
        )
