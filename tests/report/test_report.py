"""Reports from made-up runs, whose right answers are known."""

import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from dvrp import generate
from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.report.data.caveats import caveats
from dvrp.report.data.published import best_published
from dvrp.report.tables.costs import cost_table
from dvrp.report.tables.render import to_csv, to_latex, to_markdown
from dvrp.report.tables.summary import summary_table
from tests.helpers import dvrp, rendered, rows_of
from tests.report.made_up import KILBY, results_of


def lines_of(results, **changes):
    table = cost_table(results, replace(results.manifest.tables[0], **changes))
    return [
        [f"{'B' * c.bold}{c.text}{c.mark}" for c in row[1:]] for row in table.rows + table.footer
    ]


def test_bold_marks_the_sum_and_the_gap():
    results = results_of(
        {
            "A": {"p": [10, 12], "q": [50, 50]},
            "B": {"p": [11, 13], "q": [40, 40]},
            "H": {"p": [5, 5], "q": [20, 20]},
        }
    )
    assert lines_of(results) == [
        ["B11.00*", "12.00*", "5.00"],
        ["50.00", "B40.00*", "20.00"],
        ["61.00", "B52.00", "25.00"],
        ["17.50", "10.00", "-50.00"],
    ]


def test_methods_compete_at_their_own_cutoff():
    results = results_of(
        {method: {"p": [cost]} for method, cost in zip("ABCD", (1, 2, 4, 3), strict=True)}
    )
    for key in "CD":
        results.columns[key].settings["cutoff"] = 0.7
    assert lines_of(results)[0] == ["B1.00", "2.00", "4.00", "B3.00"]
    assert lines_of(results, columns=["B", "D"])[0] == ["B2.00", "3.00"]


def test_a_run_with_unserved_requests_is_never_a_cheap_one():
    results = results_of({"A": {"p": [8, None]}, "B": {"p": [11, 13]}})
    assert lines_of(results)[:2] == [["8.00!", "B12.00"], ["–!", "B12.00"]]
    assert results.means("cost").isna().to_numpy().tolist() == [[True, False]]


def test_published_figures_stand_beside_their_twin_with_a_test_that_allows_for_their_runs():
    runs = {"GA": {"c50": [589, 591] * 3, "c75": [900, 902] * 3}}
    lines = lines_of(results_of(runs, "paper", benchmark=True))
    assert lines[:2] == [["590.00", "600.56"], ["901.00", "938.20↑"]]  # the minima tell of spread
    assert lines_of(results_of({"GA": {"c50": [590]}}, "paper"))[0] == ["590.00"]


def test_table_2_keeps_the_papers_own_test_for_the_literature_and_says_so():
    results = results_of({"GA": {"c50": [589, 591] * 3}}, "paper", benchmark=True)
    spec = replace(results.manifest.tables[0], published=2, bonferroni=True)
    line = lines_of(results, published=2, bonferroni=True)[0]
    assert (line[0], line[-1]) == ("592.95⇑", "600.56")
    assert any("⇑ ⇓" in note and "paper's own" in note for note in cost_table(results, spec).notes)


def test_each_cutoff_gets_a_table_of_its_own_and_the_csv_stays_whole():
    methods = [f"{name} | cutoff={cutoff}" for name in "AH" for cutoff in (0.5, 0.7)]
    results = results_of({method: {"p": [cost]} for cost, method in enumerate(methods, 1)})
    table = cost_table(results, results.manifest.tables[0])
    later = to_markdown(table).partition("## Cut-off 0.7\n\n")[2].splitlines()
    assert later[0] == "| Instance | A | H (reference) |"
    assert later[2:4] == ["|  | *ours* | *ours* |", "| p | 2.00 | 4.00 |"]
    assert [row[0].text for row in summary_table(results).parts[1].rows] == ["A", "H (reference)"]
    assert to_latex(table).count(r"\begin{table}") == 2
    assert to_csv(table).startswith('Instance,"A, cutoff=0.5: ours","A, cutoff=0.7: ours","H,')


def test_the_page_opens_with_the_answer_and_one_picture():
    costs = {"A": 100, "B": 110, "H": 80}
    results_of({m: {f"day{n}": [c + n] for n in range(6)} for m, c in costs.items()})
    assert dvrp("report", ".") == 0
    opening = Path("report.html").read_text("utf-8").partition("<table")[0]
    assert opening.count("<img") == 1
    assert "Next is B, 9.76% dearer: significant across instances." in opening
    assert "Not knowing the future costs 24.3%." in opening


def test_fewer_seeds_are_told_and_by_whom():
    seeds = {"A": 30, "B": 10, "C": 2}
    costs = {method: {name: [1] * count for name in KILBY} for method, count in seeds.items()}
    results = results_of(costs, benchmark=True)
    assert caveats(results, ["A"]) == []
    assert caveats(results, ["A", "B", "C"]) == ["Fewer than the paper's 30 seeds: B (10); C (2)."]
    assert caveats(results, ["B", "C"]) == ["A small run: 2 to 10 of the paper's 30 seeds."]


def test_misprints_are_not_the_best_known():
    results = results_of({"A": {"c50": [1], "tai150b": [1]}}, benchmark=True)
    assert best_published(results.manifest.instances, 0.5).tolist() == [544.11, 2819.46]


def test_users_names_stay_text_in_every_format(tmp_path):
    names = ["<b>", "a_b%", "a|b", "=1+1", "$x^{$", "[東京] \\é", "NA", "007"]
    Path("days").mkdir()
    for seed, name in enumerate(names):
        Path(f"days/{seed}").write_text(
            format_vrptest(replace(generate(4, seed=seed), name=name)), "utf-8"
        )
    assert (
        dvrp(
            "run",
            "suite=days",
            "algo=insertion,pso",
            "cutoff=0.5,0.6",
            "budget.scale=0.01",
            "slices=20",
            "seeds=1",
            "out=.",
        )
        == 0
    )

    shown = [*names[:3], "'=1+1", *names[4:]]
    assert [row["Instance"] for row in rows_of("table.csv")][:-2] == shown
    assert list(dict.fromkeys(row["instance"] for row in rows_of("runs.csv"))) == shown
    markdown = Path("table.md").read_text("utf-8")
    assert all(f"| {text} |" in markdown for text in ("&lt;b&gt;", r"a\_b%", r"a\|b", "NA", "007"))
    assert "nan" not in markdown.lower()
    dom = rendered(Path("report.html"), tmp_path)
    assert '<td class="text">&lt;b&gt;</td>' in dom
    assert dom.count('src="data:image/png') == len(list(Path("figures").glob("*.pdf"))) == 4

    latex = shutil.which("pdflatex") or pytest.skip("pdflatex is not on the PATH")
    inputs = "".join(rf"\input{{{path.name}}}" for path in Path().glob("*.tex"))
    preamble = r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{booktabs,graphicx}"
    Path("all.ltx").write_text(rf"{preamble}\begin{{document}}{inputs}\end{{document}}")
    compiled = subprocess.run(
        [latex, "-halt-on-error", "-draftmode", "all.ltx"],
        capture_output=True,
        stdin=subprocess.DEVNULL,
        check=False,
    )
    assert compiled.returncode == 0, compiled.stdout[-600:]
