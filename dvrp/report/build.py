"""Everything that a sweep's folder shows, made from its CSV files."""

from dataclasses import replace
from pathlib import Path

from dvrp.formats.plans.plan_file import parse_json
from dvrp.formats.text.files import blaming, write_text
from dvrp.report.contents import Contents
from dvrp.report.data.published import benchmark_behind
from dvrp.report.data.results import Results, load_results
from dvrp.report.figures.route_map import route_map
from dvrp.report.figures.style import Picture, styled
from dvrp.report.folder import FIGURES, PAGE
from dvrp.report.manifest import MAP
from dvrp.report.page.report import report_page
from dvrp.report.studies.competition import compete, has_winner
from dvrp.report.studies.methods import compare_methods
from dvrp.report.studies.what_if import what_if
from dvrp.report.tables.render import print_answers, print_table, to_csv, to_latex, to_markdown


def build_report(folder: Path) -> Results:
    """Write the tables, the figures and the page, and print the main tables."""
    results = load_results(folder)
    with styled():
        contents = _study(results)
        contents = replace(contents, pictures=[*contents.pictures, *_maps(folder)])
        for picture in contents.pictures:
            picture.save(folder / FIGURES)
    for table in [*contents.tables, *contents.details]:
        write_text(folder / f"{table.name}.md", to_markdown(table))
        write_text(folder / f"{table.name}.csv", to_csv(table))
        write_text(folder / f"{table.name}.tex", to_latex(table))
    write_text(folder / PAGE, report_page(results, contents))

    if contents.prints_answers:
        print_answers(contents.answers)
    for table in contents.printed:
        print_table(table)
    print(f"\nReport: {folder / PAGE}")
    return results


def _study(results: Results) -> Contents:
    """What to say depends on the question that the sweep asks."""
    if results.manifest.is_what_if:
        return what_if(results)
    if (benchmark := benchmark_behind(results.manifest)) and has_winner(benchmark):
        return compete(results, benchmark)
    return compare_methods(results)


def _maps(folder: Path) -> list[Picture]:
    if not (folder / MAP).exists():
        return []
    with blaming(folder / MAP):
        drawing = parse_json((folder / MAP).read_text(encoding="utf-8"))
    return [route_map(drawing)]
