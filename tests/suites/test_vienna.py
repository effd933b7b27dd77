"""Vienna's benchmark: its streets, its days, and its report."""

import pickle
import subprocess
import sys
from pathlib import Path
from statistics import fmean

import numpy as np
import platformdirs
import pytest

from dvrp import InputError, read, read_plan
from dvrp.problem import streets
from dvrp.report.studies.competition import compete
from dvrp.suites.loading import load_suite
from dvrp.suites.registry import published_name
from dvrp.suites.vienna import VIENNA
from dvrp.suites.vienna_days import stand_in_streets
from dvrp.suites.vienna_demand import Demand
from tests.helpers import dvrp, rows_of, shared_file
from tests.report.made_up import results_of

# A ring of three junctions, the first nearest to the depot. Its first street has a longer twin.
JUNCTIONS = "3\n0 0.84088 0.28690\n1 0.84100 0.28690\n2 0.84100 0.28600\n"
ARCS = "4\n0 1 9990\n0 1 3330\n1 2 6660\n2 0 333\n"
DAY = "V-0.2-CTD.1.req"


@pytest.fixture
def no_data(monkeypatch, tmp_path):
    monkeypatch.setenv("DVRP_DATA", str(tmp_path))
    monkeypatch.setattr(platformdirs, "user_cache_path", lambda name: tmp_path / "cache")
    return tmp_path


@pytest.fixture
def ring(no_data):
    (no_data / "vienna.xy").write_text(JUNCTIONS)
    (no_data / "vienna.d").write_text(ARCS)
    Path(DAY).write_text("0 2 10\n\n7.5 1 9\n")


@pytest.mark.parametrize("kept_bytes", [12, 2**20])
def test_a_day_is_read_with_one_way_streets_and_the_forecast_of_its_name(
    ring, monkeypatch, kept_bytes
):
    monkeypatch.setattr(streets, "_KEPT_BYTES", kept_bytes)
    day = read(DAY, vehicles=2)
    assert [(r.id, r.release, r.service) for r in day.requests] == [("1", 0, 10), ("3", 7.5, 9)]
    assert (day.forecast.rate, day.forecast.shape, day.fleet.vehicles) == (0.2, "CTD", 2)
    for own in (day, pickle.loads(pickle.dumps(day))):
        minutes = own.network(own.sites).times
        assert minutes == pytest.approx(np.array([[0, 30, 10], [1, 0, 11], [21, 20, 0]]))


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("0 2 10", {}, "give --vehicles"),
        ("0 2 10", {"vehicles": 1, "speed": 9}, "leave out --speed"),
        ("0 2 10\n1 3 10", {"vehicles": 1}, "line 2: the streets have no junction 3"),
        ("0 2 10\n1 2", {"vehicles": 1}, "line 2: '1 2' is not three numbers"),
    ],
)
def test_a_bad_day_names_its_fault(ring, text, options, cause):
    Path(DAY).write_text(text)
    with pytest.raises(InputError, match=cause):
        read(DAY, **options)


def test_with_ctd_the_requests_shift_from_one_cluster_to_the_other():
    demand, rng = Demand(stand_in_streets(), 50, "CTD"), np.random.default_rng(0)
    first, second, *_ = demand._zones
    for after, shares in ((0, (0.385, 0.115)), (540, (0.115, 0.385))):
        future = demand.draw(rng, after, after + 60)
        assert len(future.sites) == pytest.approx(3000, rel=0.06)
        found = [np.isin(future.sites, zone).mean() for zone in (first, second)]
        assert found == pytest.approx(shares, abs=0.03)


def test_higher_is_better_and_reassigning_gets_no_verdict():
    best = {one.instance: one.avg for one in VIENNA.figures() if one.role == "winner"}
    assert (len(best), round(fmean(best.values()), 2)) == (92, 47.96)
    rules = "cutoff=1 answer=at-once keep_vehicle="
    results = results_of(
        {f"A | {rules}{keeps}": {case: [1] for case in best} for keeps in (True, False)},
        benchmark=True,
    )
    runs = results.runs
    gains = np.where(runs["variant"].str.endswith("True"), 1, 5) + runs.index % 2
    runs["later_accepted"] = (runs["instance"].map(best) + gains) / 100
    contents = compete(results, VIENNA)
    rows = [
        [row[0].text, row[3].text, row[-2].text, row[-1].text] for row in contents.tables[0].rows
    ]
    assert rows[:3] == [
        ["A, reassigning", "53.46", "92 of 92", "easier problem"],
        ["A, keeping the vehicle", "49.46", "92 of 92", "better"],
        ["PbP", "47.96", "–", "winner"],
    ]
    assert contents.answers[0].startswith("A, keeping the vehicle has our highest mean acceptance")
    assert contents.answers[1].startswith("It beats the winner")


def test_without_the_data_a_users_solver_gets_a_column_and_a_refusal_is_no_failure(no_data):
    run = "suite=vienna", "instances=[V-0.2-UTI.1-K3]", "algo=examples.nearest.Nearest"
    assert dvrp("run", *run, "workers=1", "out=out") == 0
    (row,), (shown,) = rows_of("out/runs.csv"), rows_of("out/table.csv")
    assert "keep_vehicle=True" in row["variant"]
    assert (row["status"], row["owed"]) == ("ok", "0")
    accepted = 100 - 100 * int(row["unserved"]) / int(row["later"])
    assert 0 < float(shown["Mean acceptance"]) == pytest.approx(accepted, abs=0.01) != 100
    assert "stand-in" in shown["Caveats"]


def test_training_days_are_none_of_the_published_ones(no_data):
    days = load_suite("vienna-training", [case.name for case in VIENNA.training[:2]], {}).instances
    assert days[0].requests != days[1].requests
    assert not {case.name for case in VIENNA.training} & {case.name for case in VIENNA.cases}


def test_a_published_day_is_solved_from_its_file_and_passes_the_independent_check():
    path, checker = shared_file(f"vienna/requests/{DAY}"), shared_file("tools/check_vienna.py")
    assert published_name(read(path, vehicles=2)) == "V-0.2-CTD.1-K2"
    dvrp("solve", path, "--vehicles", 2, "--keep-vehicle", "budget.scale=0.1", "--out", "plan.json")
    assert read_plan("plan.json").refused  # so it answered at once without being told to
    judged = subprocess.run([sys.executable, checker, path, "2", "plan.json"], capture_output=True)
    assert judged.returncode == 0, judged.stdout
