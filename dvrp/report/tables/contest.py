"""A competition's standings, and the costs case by case behind them."""

from dvrp.report.data.caveats import caveats
from dvrp.report.data.contest import Entry, base_of
from dvrp.report.data.results import Results
from dvrp.report.manifest import TableSpec
from dvrp.report.tables.cells import interval_cell
from dvrp.report.tables.table import Cell, Heading, Table
from dvrp.suites.benchmark import Benchmark

_COST, _SIGNED = "{:,.0f}", "{:+z,.0f}"


def standings_table(
    results: Results, benchmark: Benchmark, spec: TableSpec, entries: list[Entry]
) -> Table:
    base = base_of(entries)
    rows = [
        [
            Cell(entry.title),
            Cell(_source(entry)),
            Cell(entry.seconds, "{:.2g}" if entry.seconds < 10 else "{:.0f}"),
            Cell(entry.mean, _COST, bold=entry is base),
            *_against(entry, base),
        ]
        for entry in entries
    ]
    against = f"Difference from {base.title}" if base else "Difference"
    headings = [Heading("Method", is_text=True), Heading("Source", is_text=True)]
    headings += [Heading("Seconds an epoch"), Heading("Mean cost")]
    headings += map(Heading, [against, "95% interval", "In %", "Cases won"])
    headings.append(Heading("Verdict", is_text=True))
    notes = [
        f"Cost is {benchmark.cost}. Our seconds are CPU time, on all cores together.",
        *_credit(benchmark, entries),
        "Differences are paired case by case. Each interval is Student's, over the cases, for that "
        "pair alone. A method is cheaper or dearer only if all of its interval says so.",
        *["A reference saw orders before their time, and is not ranked."]
        * any(entry.role == "reference" for entry in entries),
        *filter(None, [spec.note]),
    ]
    return Table(spec.name, spec.title, headings, rows, [], caveats(results, spec.columns), notes)


def _against(entry: Entry, base: Entry | None) -> list[Cell]:
    if entry.flaw or not base or entry is base:
        return [*[Cell()] * 4, Cell(entry.flaw or entry.role or "our best")]
    difference = entry.mean - base.mean
    return [
        Cell(difference, _SIGNED),
        interval_cell(entry.difference(base), _SIGNED),
        Cell(100 * difference / base.mean if base.mean else None, "{:+z.2f}"),
        Cell(int((entry.costs < base.costs).sum()), f"{{:.0f}} of {len(entry.costs)}"),
        Cell(entry.role or entry.verdict(base)),
    ]


def cases_table(results: Results, benchmark: Benchmark, entries: list[Entry]) -> Table:
    entries = sorted(entries, key=lambda entry: not entry.key)
    rows = [[Cell("Mean", bold=True), *(Cell(entry.mean, _COST, bold=True) for entry in entries)]]
    rows += [
        [Cell(case), *(Cell(entry.costs[case], _COST) for entry in entries)]
        for case in results.instances
    ]
    headings = [Heading("Case", is_text=True)]
    headings += [Heading(one.title, _source(one), is_published=not one.key) for one in entries]
    notes = [f"Cost is {benchmark.cost}.", *_credit(benchmark, entries)]
    small = caveats(results, list(results.columns))
    return Table("case_by_case", "Case by case", headings, rows, [], small, notes)


def _source(entry: Entry) -> str:
    return "measured here" if entry.key else "published"


def _credit(benchmark: Benchmark, entries: list[Entry]) -> list[str]:
    credit = f"Published: by {benchmark.source}, with the time allowed on their machines."
    return [credit] * any(not entry.key for entry in entries)
