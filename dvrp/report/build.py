"""Everything that a sweep's folder shows, made from its CSV files."""

from collections.abc import Iterator
from pathlib import Path

from dvrp.formats.plans.plan_file import parse_json
from dvrp.formats.text.files import blaming, replacing, write_text
from dvrp.report.data.results import Results, load_results
from dvrp.report.figures.costs import cost_figures
from dvrp.report.figures.dynamics import dynamics_figures
from dvrp.report.figures.route_map import route_map
from dvrp.report.figures.style import Picture, styled
from dvrp.report.folder import FIGURES, PAGE
from dvrp.report.manifest import MAP
from dvrp.report.page.report import report_page
from dvrp.report.tables.claims import check_claims, claims_table
from dvrp.report.tables.comparison import commitment_table, pairs_table, summary_table
from dvrp.report.tables.costs import cost_table
from dvrp.report.tables.render import print_table, to_csv, to_latex, to_markdown

_WIDEST_PRINTED = 24  # settings; the summary says more of a sweep that has more


def build_report(folder: Path) -> Results:
    """Write the tables, the figures and the page, and print the main tables."""
    results = load_results(folder)
    specs, claims, summary = results.manifest.tables, check_claims(results), summary_table(results)
    main = [cost_table(results, spec) for spec in specs]
    extra = commitment_table(results), pairs_table(results)
    tables = [claims_table(results, claims)] if claims else []
    tables += [*main, summary, *(table for table in extra if table)]
    for table in tables:
        write_text(folder / f"{table.name}.md", to_markdown(table))
        write_text(folder / f"{table.name}.csv", to_csv(table))
        write_text(folder / f"{table.name}.tex", to_latex(table))

    shown = {}
    with styled():
        for picture in _pictures(results, folder):
            shown[picture.caption] = picture.png()
            for ending, data in (("png", shown[picture.caption]), ("pdf", picture.pdf())):
                with replacing(folder / FIGURES / f"{picture.name}.{ending}") as temporary:
                    temporary.write_bytes(data)
    write_text(folder / PAGE, report_page(results, tables, claims, shown))

    for spec, table in zip(specs, main, strict=True):
        print_table(table if len(spec.columns) <= _WIDEST_PRINTED else summary)
    print(f"\nReport: {folder / PAGE}")
    return results


def _pictures(results: Results, folder: Path) -> Iterator[Picture]:
    yield from dynamics_figures(results)
    yield from cost_figures(results)
    if (folder / MAP).exists():
        with blaming(folder / MAP):
            drawing = parse_json((folder / MAP).read_text(encoding="utf-8"))
        yield route_map(drawing)
