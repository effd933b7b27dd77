"""Reports from made-up runs, whose right answers are known."""

import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from dvrp import generate
from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.formats.text.spreadsheet import format_csv
from dvrp.report.data.caveats import caveats
from dvrp.report.data.published import best_published
from dvrp.report.data.results import load_results
from dvrp.report.manifest import MEASURES
from dvrp.report.tables.claims import check_claims
from dvrp.report.tables.costs import cost_table
from dvrp.suites.kilby import catalogue
from tests.helpers import dvrp, rendered, rows_of

KILBY = [known.name for known in catalogue()]


def results_of(costs, role="solver", benchmark=False):
    """`costs` has a list for each method and instance; None is a run that left a request out."""
    rows = [
        dict.fromkeys(MEASURES, 0.2)
        | dict.fromkeys(("algo", "method", "setting"), method)
        | {
            "encoding": "",
            "penalty": "",
            "variant": "",
            "cutoff": 0.5,
            "commitment": 0,
            "seed": seed,
        }
        | {
            "instance": name,
            "benchmark": name * benchmark,
            "role": "reference" if method == "H" else role,
        }
        | {"cost": cost or 1, "status": "ok" if cost else "unserved"}
        for method, by_instance in costs.items()
        for name, runs in by_instance.items()
        for seed, cost in enumerate(runs)
    ]
    Path("runs.csv").write_text(format_csv([rows[0].keys(), *(row.values() for row in rows)]))
    return load_results(Path())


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


def test_published_figures_stand_beside_their_twin_with_a_one_sample_test():
    results = results_of({"GA": {"c50": [590, 592], "c75": [930, 950]}}, "paper", benchmark=True)
    assert lines_of(results)[:2] == [["591.00", "600.56↑"], ["940.00", "938.20"]]
    assert (
        lines_of(results, published=2, bonferroni=True)[0][-1] == "600.56"
    )  # p = 0.033 > 0.05 / 6
    assert lines_of(results_of({"GA": {"c50": [590]}}, "paper"))[0] == ["590.00"]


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


@pytest.mark.parametrize(
    ("ga", "instances", "verdict"),
    [
        ([110, 111, 112], 6, "holds"),
        ([90, 91, 92], 6, "does not hold"),
        ([90, 110, 112], 6, "too few runs"),
        ([110], 6, "too few runs"),
        ([110, 111, 112], 4, "too few runs"),
    ],
)
def test_a_verdict_comes_from_the_runs(ga, instances, verdict):
    costs = {"GA": ga, "PSO clusters": [100] * len(ga)}
    runs = {method: dict.fromkeys(KILBY[:instances], own) for method, own in costs.items()}
    beats, stable, em_dod = check_claims(results_of(runs, "paper"))
    assert beats.verdict == verdict
    assert (stable.values.mean(), em_dod.values.mean()) == (0, pytest.approx(0.2))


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
    assert dom.count('src="data:image/png') == len(list(Path("figures").glob("*.pdf"))) == 3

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
