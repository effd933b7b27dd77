"""The report on a benchmark that has a winner."""

from pathlib import Path

import pytest

from dvrp.report.studies.competition import compete
from dvrp.suites.euro import EURO
from tests.helpers import dvrp, rows_of
from tests.report.made_up import results_of

WINNER = {one.instance: one.avg for one in EURO.figures() if one.role == "winner"}
WHOLE_DAY = " | cutoff=1"


def contents_of(differences):
    """Each setting's differences from the winner, which repeat over the cases."""
    costs = {
        setting: {case: [cost + own[n % len(own)]] for n, (case, cost) in enumerate(WINNER.items())}
        for setting, own in differences.items()
    }
    return compete(results_of(costs, benchmark=True, cpu_seconds=12, decisions=6), EURO)


def standings(contents):
    return {row[0].text: [cell.text for cell in row[1:]] for row in contents.tables[0].rows}


def test_our_means_stand_among_the_published_ones_with_their_paired_difference():
    contents = contents_of({f"Mine{WHOLE_DAY}": [-2000, 0]})
    rows = standings(contents)
    assert list(rows)[:4] == ["Hindsight", "Mine", "Kleopatra", "ICD, 600 s"]
    assert rows["Kleopatra"][:3] == ["published", "120", "348,832"]
    assert rows["Mine"] == [
        *("measured here", "2", "347,832", "-1,000", "-1,199 to -801", "-0.29", "50 of 100"),
        "cheaper",
    ]
    assert contents.caveats == []
    assert [cell.text for cell in contents.details[-1].rows[0][:2]] == ["Mean", "347,832"]


@pytest.mark.parametrize(
    ("differences", "words"),
    [([-2000, 0], "beats"), ([-11000, 9000], "is not shown to differ from"), ([0, 9], "loses to")],
)
def test_a_win_is_claimed_only_if_the_interval_allows_it(differences, words):
    answers = contents_of({f"Mine{WHOLE_DAY}": differences}).answers
    assert answers[1].startswith(f"It {words} the winner")


def test_a_solver_that_saw_orders_early_wins_nothing():
    contents = contents_of({"Mine | cutoff=0.5": [-9000, -8000]})
    assert standings(contents)["Mine"][-1] == "reference"
    assert contents.answers[0].startswith("No solver")


def test_a_subset_is_compared_with_the_same_cases_and_unserved_requests_are_never_cheap():
    costs = {f"A{WHOLE_DAY}": {"1": [9], "3": [None]}, f"B{WHOLE_DAY}": {"1": [3e5], "3": [4e5]}}
    contents = compete(results_of(costs, benchmark=True), EURO)
    rows = standings(contents)
    assert rows["Kleopatra"][2] == f"{(WINNER['1'] + WINNER['3']) / 2:,.0f}"
    assert (list(rows)[-1], rows["A"][2], rows["A"][-1]) == ("A", "–", "left requests unserved")
    assert "2 of the competition's final cases, out of 100" in contents.caveats[0]


def test_stand_in_days_get_the_table_and_the_plot_but_no_published_figure(monkeypatch):
    monkeypatch.setattr("dvrp.suites.loading.is_present", lambda benchmark: False)
    run = ["experiment=euro", "suite=euro", "algo=insertion", "instances=[1]", "budget.scale=1"]
    assert dvrp("run", *run, "commitment=1", "workers=1", "out=.") == 0
    (row,) = rows_of("euro.csv")
    assert (row["Source"], row["Verdict"]) == ("measured here", "our best")
    assert "stand-in" in row["Caveats"]
    assert Path("figures/frontier.png").exists()
