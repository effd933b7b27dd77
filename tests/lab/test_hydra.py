"""What users of Hydra are used to."""

import datetime
from dataclasses import fields
from pathlib import Path

import pytest
import yaml

from dvrp.formats.reading.options import ReadOptions
from dvrp.lab.config.composer import Composer
from dvrp.lab.config.expansion import expand
from dvrp.lab.sweeps.sweep import plan_sweep
from tests.helpers import dvrp, start


def planned(*overrides, config_dir=None):
    return plan_sweep(["suite=days", *overrides], config_dir)


def values_of(key, *overrides):
    return [config.changes[key] for config in expand(overrides, Composer()).configs]


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def test_interpolations_are_resolved(monkeypatch):
    monkeypatch.setenv("WHERE", "scratch")
    monkeypatch.setenv("WHICH", "de")
    before = datetime.date.today()
    sweep = planned(
        "algo=${oc.env:WHICH}",
        "+tag=mine",
        "out=${oc.env:WHERE}/${tag}-${hydra:runtime.choices.algo}-${algo.specimens}",
        "store=${now:%F}",
    )
    assert sweep.out == Path("scratch/mine-de-16")
    assert str(sweep.store) in (str(before), str(datetime.date.today()))


def test_now_is_one_moment_for_all_settings():
    assert len(planned("algo=ga,de,pso", "out=${now:%f}").settings) == 3


def test_glob_sweeps_a_groups_options():
    columns = planned("algo=glob(*,exclude=[p*,cmaes])").manifest.columns
    assert [column.algo for column in columns] == ["de", "ga", "hindsight", "insertion", "sisr"]


@pytest.mark.parametrize(
    ("habit", "plain"),
    [
        ("++cutoff=0.6", "cutoff=0.6"),
        ("++cutoff=0.65 ++algo.inertia=0.5", "cutoff=0.65 algo.inertia=0.5"),
        ("+algo=de +slices=9", "algo=de slices=9"),
        ("algo={inertia:0.5}", "algo.inertia=0.5"),
        ("~penalty ~commitment", ""),
        ("experiment=table2_timed ~budget.seconds", ""),
    ],
)
def test_adding_and_deleting_give_the_settings_that_one_would_expect(habit, plain):
    assert planned(*habit.split()).settings == planned(*plain.split()).settings


def test_a_deleted_argument_is_left_to_its_constructor():
    sweep = planned("~algo.inertia")
    (setting,) = sweep.settings.values()
    assert "inertia" not in setting.solver["optimiser"]
    assert "~algo.inertia" in sweep.manifest.columns[0].variant


def test_a_users_own_group_may_set_anything_and_a_folder_is_no_group():
    site = "# @package _global_\ndefaults:\n  - override /algo: de\nworkers: 3\nslices: 7\n"
    write("own/site/big.yaml", site)
    write("own/out/notes.yaml", "a: 1\n")
    sweep = planned("+site=big", "out=here", config_dir=Path("own"))
    (column,) = sweep.manifest.columns
    assert (sweep.workers, sweep.out) == (3, Path("here"))
    assert (column.algo, column.settings["slices"]) == ("de", 7)


def test_cfg_shows_each_setting_and_runs_nothing(capsys):
    write("own/algo/small.yaml", "defaults: [pso, _self_]\nparticles: 5\n")
    assert dvrp("run", "-cd", "own", "algo=small,de", "cutoff=0.65", "--cfg", "job") == 0
    small, de = yaml.safe_load_all(capsys.readouterr().out)
    assert (small["algo"]["particles"], de["algo"]["specimens"]) == (5, 16)
    assert de["cutoff"] == {"share": 0.65}
    assert not Path("outputs").exists()

    asked = "algo.steps=${slices}", "-c", "job", "-p", "algo", "--resolve"
    assert dvrp("solve", "days/5.vrp", *asked) == 0
    assert yaml.safe_load(capsys.readouterr().out)["steps"] == 40


def test_info_is_hydras_own():
    with start("run", "algo=de", "--info", "defaults-tree") as command:  # it sets up logging
        assert "algo: de" in command.communicate(timeout=120)[0]
    assert command.returncode == 0


def test_the_config_lists_every_reading_flag_with_its_default():
    listed = Composer().compose({}).values["read"]
    assert ReadOptions(**listed) == ReadOptions()
    assert listed.keys() == {flag.name for flag in fields(ReadOptions)}


@pytest.mark.parametrize(
    ("override", "values"),
    [
        ("read.day=08:00-18:00", ["08:00-18:00"]),
        ("read.day=08:00-18:00,0-480", ["08:00-18:00", "0-480"]),
        ("read.depot=52.1,5.1", ["52.1,5.1"]),
        ("read.depot=-33.9, 18.4", ["-33.9, 18.4"]),
        ("read.depot='52.1,5.1','52.2,5'", ["52.1,5.1", "52.2,5"]),
        ("read.depot=choice(1,007)", ["1", "007"]),
        ("read.depot=O'Neil's,Zürich (Süd)", ["O'Neil's", "Zürich (Süd)"]),
        ("read.decimal=,", [","]),
        ("read.sheet=2026", ["2026"]),
        ("read.orders_until=12:00,14:30,null", ["12:00", "14:30", None]),
        ("read.roads=http://127.0.0.1:5000/a?b=c", ["http://127.0.0.1:5000/a?b=c"]),
        ("read.column.demand=Total (kg)", ["Total (kg)"]),
        ("read.column=demand=Total (kg)", ["demand=Total (kg)"]),
        ("read.date=null", [None]),
        ("read.vehicles=range(3,5)", [3, 4]),
        ("out=C:\\runs\\a,b (1)\\", ["C:\\runs\\a,b (1)\\"]),
        ("instances=007,1e3", [["007", "1e3"]]),
        ("instances=['a b', \"c\"]", [["a b", "c"]]),
    ],
)
def test_texts_stay_as_typed(override, values):
    assert values_of(override.partition("=")[0], override) == values


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("--config-dir missing", "there is no such folder"),
        ("hydra/launcher=joblib", "use backend=local, dask or slurm"),
        ("+hydra.sweeper.n_trials=5", "give them as a,b"),
        ("hydra.run.dir=here", "out= names"),
        ("hydra.verbose=true", "runs no jobs"),
        ("algo.inertia=interval(0,1)", "is for `dvrp tune`"),
        ("out=${oc.env:DVRP_NOT_SET}", "DVRP_NOT_SET"),
        ("out=${nowhere}", "out: Interpolation key 'nowhere' not found"),
        ("cutoff=0.5,0.6 out=${cutoff.share}", "out is the same for a whole sweep"),
        ("+seed=3", "did you mean seeds?"),
        ("~algo.inertai", "did you mean algo.inertia?"),
        ("contdvrp=3", "there is no setting contdvrp"),
        ("algo=custom", "algo._target_"),
    ],
)
def test_what_cannot_work_gets_one_line_with_advice(capsys, words, advice):
    assert dvrp("run", "suite=days", *words.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert advice in line


@pytest.mark.parametrize(("flag", "advice"), [("-cn", "--config-dir"), ("--resolve", "--cfg job")])
def test_a_flag_of_hydras_that_cannot_work_names_one_that_does(capsys, flag, advice):
    with pytest.raises(SystemExit):
        dvrp("run", flag, "algo=de")
    assert advice in capsys.readouterr().err.splitlines()[-1]
