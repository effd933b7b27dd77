"""`dvrp tune`, with real workers and a solver whose best setting is known."""

import json
import os
import shutil
import signal
from pathlib import Path

import psutil
import pytest

from dvrp import generate
from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.lab.tuning.plan import plan_tuning
from dvrp.lab.tuning.search import best_of
from dvrp.lab.tuning.trial import Score, Trial
from tests.helpers import dvrp, rows_of, start
from tests.lab.sweeps import is_gone, posix_only, processes, records, wait_until

BASE = "suite=many", "algo=tests.lab.plugins.Tunable", "slices=1", "cutoff=0", "seeds=1"
TUNE = "tune", *BASE, "out=out"
SPREAD = "+algo.spread=interval(0,12)"


@pytest.fixture(autouse=True)
def many_days(in_scratch_folder):
    Path("many").mkdir()
    for seed in range(16):
        Path(f"many/{seed}.vrp").write_text(format_vrptest(generate(10, seed=seed)))


def without_times(folder="out"):
    return [row | {"cpu_seconds": ""} for row in rows_of(f"{folder}/trials.csv")]


def test_it_finds_the_best_setting_and_proves_it_on_days_that_no_trial_saw(capsys):
    assert dvrp(*TUNE, SPREAD, "trials=14", "holdout=0.25") == 0
    assert "Tuning helped" in capsys.readouterr().out
    trials = rows_of("out/trials.csv")
    best = min((t for t in trials if t["state"] == "complete"), key=lambda t: float(t["cost"]))
    assert (len(trials), trials[0]["algo.spread"]) == (15, "8.0")
    assert abs(float(best["algo.spread"]) - 2) < 2
    assert os.getpid() not in processes()

    days = {}
    for path in records():
        record = json.loads(path.read_text())
        spread = record["settings"]["solver"].get("spread", "default")
        days.setdefault(str(spread), set()).add(record["instance"])
    held_out = {row["instance"] for row in rows_of("out/held_out.csv")}
    assert len(held_out) == 4
    assert {key for key, own in days.items() if own & held_out} == {"default", best["algo.spread"]}
    pruned = [days[t["algo.spread"]] for t in trials if t["state"] == "pruned"]
    assert len(pruned) >= 3
    assert all(own == pruned[0] and len(own) == 4 for own in pruned if len(own) == 4)
    assert min(map(len, pruned)) == 4

    assert dvrp("run", "experiment=out/best.yaml", "suite=many", "out=again") == 0
    assert len(records()) == sum(map(len, days.values()))  # those are the very same runs
    assert "was tuned on 12 of these 16 day(s)" in Path("again/best.md").read_text()
    names = ",".join(held_out)
    assert dvrp("run", "experiment=out/best.yaml", "suite=many", f"instances={names}") == 0
    assert "was tuned on" not in Path("outputs/best/best.md").read_text()


def test_it_says_so_when_nothing_is_gained(capsys):
    assert dvrp(*TUNE, "+algo.idle=range(1,9)", "trials=3") == 0
    assert "Nothing was gained" in capsys.readouterr().out
    assert "idle" not in Path("out/best.yaml").read_text()
    assert len({row["algo.idle"] for row in rows_of("out/trials.csv")}) == 4


@posix_only
def test_after_kill_9_it_goes_on_to_the_same_trials_on_any_number_of_workers():
    command = *TUNE, SPREAD, "trials=8", "+algo.pause=0.03"
    with start(*command, "workers=2") as parent:
        wait_until(lambda: len(records()) > 15)
        workers = psutil.Process(parent.pid).children(recursive=True)
        os.kill(parent.pid, signal.SIGKILL)
        parent.communicate(timeout=60)
    wait_until(lambda: all(map(is_gone, workers)))
    before = records()
    assert not Path("out/best.yaml").exists()
    assert dvrp(*command, "workers=2") == 0
    assert before.items() < records().items()
    resumed = without_times()
    assert dvrp(*command, "workers=1", "store=fresh") == 0
    assert without_times() == resumed


def test_a_failing_trial_does_not_end_the_search_but_a_failing_default_does(capsys):
    assert dvrp(*TUNE, "+algo.mood=choice(calm,cross)", SPREAD, "trials=6") == 0
    assert "ZeroDivisionError: on purpose" in capsys.readouterr().out
    rows = rows_of("out/trials.csv")
    assert {row["algo.mood"] for row in rows if row["state"] == "failed"} == {"cross"}
    assert dvrp(*TUNE, "+algo.mood=cross", SPREAD) == 1
    assert "the default setting failed on" in capsys.readouterr().err


def test_serving_requests_comes_before_cost():
    def trial(number, *scores):
        return Trial(number, [], [], [Score(*score, 0.0) for score in scores], "complete")

    cheap, thorough = trial(1, *[(1, 10.0)] * 5), trial(2, *[(0, 500.0)] * 5)
    assert best_of([cheap, thorough]) is thorough
    assert cheap.is_clearly_worse_than(thorough)
    assert not thorough.is_clearly_worse_than(cheap)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("algo=sisr algo.hto=interval(0,1)", "did you mean algo.hot?"),
        ("algo=sisr algo.hot=interval(0,1)", "with algo.hot=0.0: hot must be above 0"),
        ("algo=sisr algo.hot=interval(2,1)", "start below its end"),
        ("algo=sisr algo.removed=range(5,6)", "two values"),
        ("algo=sisr algo.removed=range(5,9,0)", "two values"),
        ("algo=sisr algo.hot=tag(log,interval(0,1))", "log scale needs a start above 0"),
        ("algo=sisr algo.waves.quorum=interval(0.5,2)", "waves.quorum must be a finite number"),
        ("algo=pso algo.particles=interval(5,30)", "particles must be a whole number"),
        ("algo=sisr encoding.k=range(1,4)", "makes no difference"),
        ("algo=choice(sisr,nosuch)", "the choices are"),
        ("algo=examples.hill_climb.HillClimb +algo.stpe=interval(0,1)", "stpe"),
        ("commitment=interval(0,2)", "commitment must be"),
        ("cutoff=interval(0.5,0.7)", "part of the problem"),
        ("read.vehicles=range(2,5)", "part of the problem"),
        ("seeds=range(1,4) commitment=0,1", "same for every trial"),
        ("commitment=0.1", "nothing to tune"),
        ("commitment=0,1 commitment=0.5", "given twice"),
        ("commitment=0,1 trials=0", "trials must be"),
        ("commitment=0,1 holdout=1", "holdout must be"),
        ("commitment=0,1 trails=5", "no setting trails"),
        ("commitment=0,1 instances=uniform10-0", "takes at least two"),
        ("commitment=0,1 experiment=table4", "not an experiment"),
    ],
)
def test_a_bad_search_is_refused_before_any_run(capsys, words, message):
    assert dvrp("tune", "suite=many", *words.split()) == 2
    assert message in capsys.readouterr().err
    assert not Path("outputs").exists()


@pytest.mark.parametrize(
    ("search", "draws", "values"),
    [
        ("algo.removed=range(5,20,5)", [5, 15], [5, 15]),
        ("algo.removed=int(interval(5,9))", [5, 9], [5, 9]),
        ("algo.hot=range(0.1,0.45,0.1)", [0, 2, 3], [0.1, 0.3, 0.4]),
        ("algo.hot=tag(log,interval(0.001,1))", [0.00123456], [0.001235]),
        ("algo.lookahead=true,false", [0, 1], [True, False]),
    ],
)
def test_a_range_means_what_it_does_in_hydra(search, draws, values):
    (parameter,) = plan_tuning(["suite=many", "algo=sisr", search]).parameters
    assert [parameter.override(draw).value for draw in draws] == values
    assert [parameter.draw_for(value) for value in values] == pytest.approx(draws, rel=1e-3)


def test_every_trial_meets_each_listed_cutoff_and_copies_of_a_day_stay_together():
    for seed in range(16):
        shutil.copy(f"many/{seed}.vrp", f"many/copy of {seed}.vrp")
    tuning = plan_tuning(["suite=many", "algo=choice(sisr,ga)", "algo.hot=1,2", "cutoff=0.5,0.7"])
    assert {name.removeprefix("copy of ") for name in tuning.held_out}.isdisjoint(tuning.training)
    assert (len(tuning.training), len(tuning.held_out)) == (22, 10)
    ga = tuning.in_use([parameter.options[1] for parameter in tuning.parameters])
    cases = [
        [
            (task.digest, task.seed, task.setting.cutoff)
            for task in tuning.tasks(own, tuning.training)
        ]
        for own in ([], ga)
    ]
    assert cases[0] == cases[1]
    assert (len(cases[0]), {cutoff for *_, cutoff in cases[0]}) == (22 * 2 * 2, {0.5, 0.7})


def test_it_writes_over_no_file_of_the_users(capsys):
    Path("out").mkdir()
    Path("out/best.yaml").write_text("mine")
    assert dvrp(*TUNE, SPREAD) == 2
    assert "would be overwritten" in capsys.readouterr().err
    assert Path("out/best.yaml").read_text() == "mine"
