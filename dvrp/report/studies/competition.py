"""Do we beat the winner? The report on a benchmark that has one."""

from collections.abc import Iterator

from dvrp.report.contents import Contents
from dvrp.report.data.caveats import caveats
from dvrp.report.data.contest import CHEAPER, DEARER, Entry, base_of, entries_of, our_best
from dvrp.report.data.results import Results
from dvrp.report.figures.contest import contest_figure
from dvrp.report.tables.comparison import pairs_table
from dvrp.report.tables.contest import cases_table, standings_table
from dvrp.suites.benchmark import Benchmark


def has_winner(benchmark: Benchmark) -> bool:
    return any(figure.role == "winner" for figure in benchmark.figures())


def compete(results: Results, benchmark: Benchmark) -> Contents:
    specs, entries = results.manifest.tables, entries_of(results, list(results.columns))
    tables = [standings_table(results, benchmark, s, entries_of(results, s.columns)) for s in specs]
    return Contents(
        title=specs[0].title if len(specs) == 1 else "Results",
        answers=list(_answers(entries)),
        caveats=caveats(results, list(results.columns)),
        pictures=list(filter(None, [contest_figure(results, entries, benchmark.cost)])),
        tables=tables,
        details=[*filter(None, [pairs_table(results)]), cases_table(results, benchmark, entries)],
        printed=tables,
        prints_answers=True,
    )


def _answers(entries: list[Entry]) -> Iterator[str]:
    best, base = our_best(entries), base_of(entries)
    if not best or not base:
        yield "No solver has served every request of every case by the rules; see the table."
        return
    cases = f"{len(best.costs)} case{'s' * (len(best.costs) > 1)}"
    yield f"{best.title} has our lowest mean cost over {cases}: {_figures(best)}."
    if base is best:
        yield "Nothing is published for these days, so they say nothing about the winner."
        return
    verbs = {CHEAPER: "beats", DEARER: "loses to"}
    interval, difference = best.difference(base), best.mean - base.mean
    yield (
        f"It {verbs.get(best.verdict(base), 'is not shown to differ from')} the winner, "
        f"{base.title}, whose published cost is {_figures(base)}. The paired difference is "
        f"{difference:+z,.0f} ({100 * difference / base.mean:+z.2f}%)"
        + (
            f", with a 95% interval of {interval.low:+z,.0f} to {interval.high:+z,.0f}."
            if interval
            else "."
        )
    )


def _figures(entry: Entry) -> str:
    return f"{entry.mean:,.0f}" + f", at {entry.seconds:.3g} s an epoch" * (entry.seconds > 0)
