"""Do we beat the winner? The report on a benchmark that has one."""

from collections.abc import Iterator
from dataclasses import replace

from dvrp.report.contents import Contents
from dvrp.report.data.caveats import caveats
from dvrp.report.data.contest import Entry, base_of, entries_of, our_best, published_part
from dvrp.report.data.results import Results
from dvrp.report.figures.contest import contest_figure
from dvrp.report.manifest import TableSpec
from dvrp.report.tables.comparison import pairs_table
from dvrp.report.tables.contest import cases_table, standings_table
from dvrp.suites.benchmark import Benchmark, Score


def has_winner(benchmark: Benchmark) -> bool:
    return any(figure.role == "winner" for figure in benchmark.figures())


def compete(results: Results, benchmark: Benchmark) -> Contents:
    specs, keys, score = results.manifest.tables, list(results.columns), benchmark.score
    part = published_part(results, benchmark)
    entries = entries_of(part, benchmark, keys)
    tables = [standings_table(results, benchmark, spec) for spec in specs]
    if part is not results:
        title = f"The {len(part.instances)} cases with published figures"
        tables.insert(0, standings_table(part, benchmark, TableSpec("compared", title, keys)))
        tables[0] = replace(tables[0], caveats=tables[1].caveats)
    pairs = pairs_table(results) if score.column == "cost" else None
    return Contents(
        title=specs[0].title if len(specs) == 1 else "Results",
        answers=list(_answers(entries, score)),
        caveats=caveats(results, keys),
        pictures=list(filter(None, [contest_figure(results, entries, score)])),
        tables=tables,
        details=[*filter(None, [pairs]), cases_table(part, benchmark, entries)],
        printed=tables,
        prints_answers=True,
    )


def _answers(entries: list[Entry], score: Score) -> Iterator[str]:
    best, base = our_best(entries), base_of(entries)
    if not best or not base:
        yield "No solver has a result for every case by the benchmark's rules; see the table."
        return
    cases = f"{len(best.scores)} case{'s' * (len(best.scores) > 1)}"
    most = "lowest" if score.sign > 0 else "highest"
    yield f"{best.title} has our {most} mean {score.name} over {cases}: {_figures(best, score)}."
    if base is best:
        yield "Nothing is published for these days, so they say nothing about the winner."
        return
    verb = {1: "beats", 0: "is not shown to differ from", -1: "loses to"}[best.verdict(base)]
    interval, difference = best.difference(base), best.mean - base.mean
    signed = f"+z,.{score.decimals}f"
    yield (
        f"It {verb} the winner, {base.title}, whose published {score.name} is "
        f"{_figures(base, score)}. The paired difference is {difference:{signed}} "
        f"({100 * difference / base.mean:+z.2f}%)"
        + (
            f", with a 95% interval of {interval.low:{signed}} to {interval.high:{signed}}."
            if interval
            else "."
        )
    )


def _figures(entry: Entry, score: Score) -> str:
    time = f", at {entry.seconds:.3g} s {score.step}" * (entry.seconds > 0)
    return f"{entry.mean:,.{score.decimals}f}{time}"
