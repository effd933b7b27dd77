"""`dvrp report DIR --take OTHER`."""

import shutil
from pathlib import Path

import pytest

from dvrp.report.data.results import load_results
from dvrp.report.merging import take_runs
from tests.helpers import ROOT, dvrp, rows_of
from tests.report.made_up import results_of


def test_new_runs_replace_their_own_settings_and_every_other_row_stays_to_the_letter():
    shutil.copytree(ROOT / "tests/stored/sweep-1/out", "old")
    shutil.copytree("old", "new")
    before = load_results(Path("old"))
    key, rows = before.manifest.columns[0].key, rows_of("old/runs.csv")
    Path("new/sweep.json").unlink()
    for name in ("runs.csv", "dynamics.csv"):  # one setting, whose code has changed its key
        title, *lines = Path("new", name).read_text().splitlines(keepends=True)
        own = "".join(line.replace(key, "fresh") for line in lines if key in line)
        Path("new", name).write_text(title + own)

    assert dvrp("report", "old", "--take", "new") == 0
    after = load_results(Path("old"))
    assert after.manifest.tables[0].columns == ["fresh", *before.manifest.tables[0].columns[1:]]
    assert set(after.dynamics["setting"]) == set(after.columns)
    others = [row for row in rows_of("old/runs.csv") if row["setting"] != "fresh"]
    assert others == [row for row in rows if row["setting"] != key] != []


def test_fewer_seeds_leave_none_of_the_old_and_a_new_setting_is_added():
    results_of({"A | x=1 y=2": {"p": [1, 2, 3]}, "B": {"p": [4]}}, folder=Path("old"))
    results_of({"A | y=2 x=1": {"p": [5]}, "=C": {"p": [6]}}, folder=Path("new"), more=7)
    for _ in range(2):
        take_runs(Path("old"), Path("new"))
        rows = [(row["method"], row["cost"], row["more"]) for row in rows_of("old/runs.csv")]
        assert rows == [("A", "5", "7"), ("B", "4", ""), ("'=C", "6", "7")]


@pytest.mark.parametrize("instances", ["q", "pq"])
def test_runs_on_other_instances_are_refused_and_nothing_is_lost(instances, capsys):
    results_of({"A": {"p": [1]}}, folder=Path("old"))
    results_of({"A": {name: [2] for name in instances}}, folder=Path("new"))
    assert dvrp("report", "old", "--take", "new") == 2
    assert "other instances" in capsys.readouterr().err
    assert [row["cost"] for row in rows_of("old/runs.csv")] == ["1"]
