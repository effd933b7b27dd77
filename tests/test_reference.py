"""The results in `outputs/reference` are those of today's code."""

import shlex
import shutil

import pytest

from dvrp.lab.sweeps.sweep import plan_sweep
from dvrp.report.data.results import load_results
from dvrp.report.tables.costs import cost_table
from dvrp.report.tables.render import to_markdown
from tests.helpers import ROOT, kilby_instances, rows_of, shared_file

REFERENCE = ROOT / "outputs/reference"


def run_again(overrides, seed=0):
    sweep = plan_sweep(overrides)
    (setting,) = sweep.settings.values()
    return setting.run(setting.build(), *sweep.days.values(), seed=seed, threads=None)


@pytest.mark.parametrize(
    ("folder", "method", "cutoff", "instance"),
    [
        (".", "GA", "0.6", "c50"),
        (".", "PSO clusters", "0.5", "c75"),
        (".", "PSO clusters penalty", "0.7", "tai75b"),
        (".", "DE priorities", "0.5", "c50"),
        (".", "SISR", "0.7", "f71"),
        ("thesis", "DE tour", "0.5", "c50"),
        ("ablation", "GA", "0.5", "c50"),
        (".", "PyVRP", "0.6", "c50"),
        ("equal_time", "PyVRP", "0.5", "c50"),
    ],
)
def test_a_row_comes_out_the_same_again(folder, method, cutoff, instance):
    kilby_instances()
    wanted = {"method": method, "cutoff": cutoff, "instance": instance, "seed": "1"}
    row = next(r for r in rows_of(REFERENCE / folder / "runs.csv") if wanted.items() <= r.items())
    groups = [f"{key}={row[key]}" for key in ("algo", "encoding", "penalty") if row[key] != "none"]
    result = run_again([*groups, *shlex.split(row["variant"]), f"instances=[{instance}]"], seed=1)
    assert (result.cost, result.evaluations) == (float(row["cost"]), int(row["evaluations"]))


@pytest.mark.parametrize("keeps", ["True", "False"])
def test_a_row_of_viennas_comes_out_the_same_again(keeps):
    shared_file("vienna/vienna.d")
    case, rows = "V-0.2-CTD.1-K2", rows_of(REFERENCE / "vienna/runs.csv")
    own = (r for r in rows if (r["instance"], r["algo"]) == (case, "sisr"))
    (row,) = (r for r in own if f"keep_vehicle={keeps}" in r["variant"])
    plan = run_again(["suite=vienna", f"keep_vehicle={keeps}", f"instances=[{case}]"]).plan
    assert (plan.cost, len(plan.unserved)) == (float(row["cost"]), int(row["unserved"]))


def test_a_row_of_the_competitions_comes_out_the_same_again():
    shared_file("euro/final")
    wanted = {"instance": "1", "variant": "budget.scale=0.25 cutoff=1"}
    (row,) = (r for r in rows_of(REFERENCE / "euro/runs.csv") if wanted.items() <= r.items())
    result = run_again(["suite=euro", "algo=sisr", "budget.scale=0.25", "instances=[1]"])
    assert (result.cost, result.evaluations) == (float(row["cost"]), int(row["evaluations"]))


def test_the_csv_is_enough_to_rebuild_table_4(tmp_path):
    (spec,) = (table for table in load_results(REFERENCE).manifest.tables if table.name == "table4")
    shutil.copy(REFERENCE / "runs.csv", tmp_path)
    rebuilt = to_markdown(cost_table(load_results(tmp_path), spec))
    assert rebuilt == (REFERENCE / "table4.md").read_text(encoding="utf-8")
