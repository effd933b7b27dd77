"""The page, the tables and the figure of a search."""

from pathlib import Path

from dvrp.formats.text.files import write_text
from dvrp.report.contents import Contents
from dvrp.report.figures.style import styled
from dvrp.report.folder import FIGURES, PAGE
from dvrp.report.page.report import page_of
from dvrp.report.tables.render import print_answers, print_table, to_markdown
from dvrp.report.tables.table import Cell, Heading, Table
from dvrp.report.tuning.effects import effects
from dvrp.report.tuning.findings import Findings, shown
from dvrp.report.tuning.verdict import held_out_days, verdict

_TEXT = "report.md"
REPORT_FILES = (PAGE, _TEXT, f"{FIGURES}/effects.png", f"{FIGURES}/effects.pdf")


def build_tuning_report(findings: Findings, folder: Path) -> None:
    answers, caveats = verdict(findings), [findings.note] if findings.note else []
    tables = [_held_out(findings, caveats)] if findings.held_out else []
    with styled():
        picture = effects(findings)
        picture.save(folder / FIGURES)
    contents = Contents("Tuning", answers, caveats, [picture], tables, [_trials(findings)])
    write_text(folder / PAGE, page_of(contents, findings.command))
    parts = [f"`{findings.command}`", *caveats, *answers, *map(to_markdown, tables)]
    write_text(folder / _TEXT, "\n\n".join(parts).rstrip() + "\n")

    for table in tables:
        print_table(table)
    print_answers(answers)
    print(f"\nReport: {folder / PAGE}\nRun the best setting with: {findings.command_for_best}")


def _held_out(findings: Findings, caveats: list[str]) -> Table:
    days = held_out_days(findings)
    groups = {"cost": "Cost", "unserved": "Unserved", "cpu_seconds": "CPU seconds"}
    keys = [(figure, setting) for figure in groups for setting in ("default", "tuned")]
    headings = [Heading("Day", is_text=True), *(Heading(s.title(), groups[f]) for f, s in keys)]
    return Table(
        "held_out",
        "The default against the tuned setting, on the held-out days",
        headings,
        [[Cell(str(name)), *(Cell(day[key]) for key in keys)] for name, day in days.iterrows()],
        [[Cell("Mean"), *(Cell(days[key].mean()) for key in keys)]],
        caveats,
        ["A figure is the mean of that day's runs. The search saw none of these days."],
    )


def _trials(findings: Findings) -> Table:
    figures = {
        "runs": ("Runs", "{:.0f}"),
        "more_unserved": ("More unserved", "{:.0f}"),
        "percent_dearer": ("Dearer, %", "{:+z.2f}"),
        "cpu_seconds": ("CPU seconds a run", "{:.2f}"),
    }
    headings = [Heading("Trial"), Heading("State", is_text=True)]
    headings += [Heading(name) for name, _ in figures.values()]
    rows = [
        [
            Cell(str(trial["trial"] or "Default"), bold=trial["trial"] == findings.best),
            Cell(trial["state"]),
            *(Cell(trial[key], layout) for key, (_, layout) in figures.items()),
            *(Cell(shown(trial[axis.key])) for axis in findings.axes),
        ]
        for trial in findings.trials
    ]
    notes = [
        "Each trial is compared with the default on the runs that it had. A trial is pruned, "
        "which ends it early, once it is clearly worse than the best so far."
    ]
    headings += [Heading(axis.key) for axis in findings.axes]
    return Table("trials", "The trials, on the days of the search", headings, rows, notes=notes)
