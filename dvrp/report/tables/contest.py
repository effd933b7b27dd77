"""A competition's standings, and the scores case by case behind them."""

from dvrp.report.data.caveats import caveats
from dvrp.report.data.contest import Entry, base_of, entries_of
from dvrp.report.data.results import Results
from dvrp.report.manifest import TableSpec
from dvrp.report.tables.cells import interval_cell
from dvrp.report.tables.table import Cell, Heading, Table
from dvrp.suites.benchmark import Benchmark, Score


def standings_table(results: Results, benchmark: Benchmark, spec: TableSpec) -> Table:
    score, entries = benchmark.score, entries_of(results, benchmark, spec.columns)
    base, may_leave = base_of(entries), score.spoilt_by is None
    rows = [
        [
            Cell(entry.title),
            Cell(_source(entry)),
            Cell(entry.seconds, "{:.2g}" if entry.seconds < 10 else "{:.0f}"),
            Cell(entry.mean, _layout(score), bold=entry is base),
            *[Cell(100 * entry.unserved)] * may_leave,
            *_against(entry, base, score),
        ]
        for entry in entries
    ]
    against = f"Difference from {base.title}" if base else "Difference"
    headings = [Heading("Method", is_text=True), Heading("Source", is_text=True)]
    headings += [Heading(f"Seconds {score.step}"), Heading(f"Mean {score.name}")]
    headings += [Heading("Unserved, %")] * may_leave
    headings += map(Heading, [against, "95% interval", "In %", "Cases won"])
    headings.append(Heading("Verdict", is_text=True))
    words, roles = _verdicts(score), {entry.role for entry in entries}
    notes = [
        f"{_meaning(score)} Our seconds are CPU time, on all cores together.",
        *_credit(benchmark, entries),
        "Differences are paired case by case. Each interval is Student's, over the cases, for that "
        f"pair alone. A method is {words[1]} or {words[-1]} only if all of its interval says so.",
        *["A reference saw orders before their time, and is not ranked."] * ("reference" in roles),
        *["A method that does not keep the published rules gets no verdict."]
        * bool(roles - {"", "winner", "reference"}),
        *filter(None, [spec.note]),
    ]
    return Table(spec.name, spec.title, headings, rows, [], caveats(results, spec.columns), notes)


def _against(entry: Entry, base: Entry | None, score: Score) -> list[Cell]:
    if entry.flaw or not base or entry is base:
        return [*[Cell()] * 4, Cell(entry.flaw or entry.role or "our best")]
    difference, signed = entry.mean - base.mean, _layout(score, "+z")
    return [
        Cell(difference, signed),
        interval_cell(entry.difference(base), signed),
        Cell(100 * difference / base.mean if base.mean else None, "{:+z.2f}"),
        Cell(entry.cases_won(base), f"{{:.0f}} of {len(entry.scores)}"),
        Cell(entry.role or _verdicts(score)[entry.verdict(base)]),
    ]


def _verdicts(score: Score) -> dict[int, str]:
    better, worse = ("cheaper", "dearer") if score.column == "cost" else ("better", "worse")
    return {1: better, 0: "undecided", -1: worse}


def _layout(score: Score, sign: str = "") -> str:
    return f"{{:{sign},.{score.decimals}f}}"


def _meaning(score: Score) -> str:
    return f"{score.name.capitalize()} is {score.meaning}."


def cases_table(results: Results, benchmark: Benchmark, entries: list[Entry]) -> Table:
    entries, layout = sorted(entries, key=lambda entry: not entry.key), _layout(benchmark.score)
    rows = [[Cell("Mean", bold=True), *(Cell(entry.mean, layout, bold=True) for entry in entries)]]
    rows += [
        [Cell(case), *(Cell(entry.scores[case], layout) for entry in entries)]
        for case in results.instances
    ]
    headings = [Heading("Case", is_text=True)]
    headings += [Heading(one.title, _source(one), is_published=not one.key) for one in entries]
    notes = [_meaning(benchmark.score), *_credit(benchmark, entries)]
    small = caveats(results, list(results.columns))
    return Table("case_by_case", "Case by case", headings, rows, [], small, notes)


def _source(entry: Entry) -> str:
    return "measured here" if entry.key else "published"


def _credit(benchmark: Benchmark, entries: list[Entry]) -> list[str]:
    credit = f"Published: by {benchmark.source}, with the time allowed on their machines."
    return [credit] * any(not entry.key for entry in entries)
