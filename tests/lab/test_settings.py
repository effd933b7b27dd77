from pathlib import Path

import pytest

from dvrp import solvers
from dvrp.lab.sweeps.sweep import plan_sweep
from dvrp.resources import CONF, EXPERIMENTS
from tests.helpers import dvrp


def planned(line, extra=None):
    return plan_sweep(["suite=days", *line.split()], extra)


def built(line):
    (setting,) = planned(line).settings.values()
    return setting.build()


@pytest.mark.parametrize(
    "path", sorted(CONF.glob("[aecpb]*/*.yaml")), ids=lambda p: f"{p.parent.name}={p.stem}"
)
def test_every_choice_composes_and_builds(path):
    target = " algo._target_=examples.nearest.Nearest" * (path.stem == "custom")
    assert built(f"{path.parent.name}={path.stem}{target}") is not None


def test_the_configs_and_the_classes_have_the_same_defaults():
    assert built("algo=pso") == solvers.ContDVRP(solvers.PSO())
    assert built("algo=de encoding=priorities") == solvers.ContDVRP(
        solvers.DE(), solvers.Priorities()
    )
    assert built("algo=cmaes") == solvers.ContDVRP(solvers.CMAES())
    for name in ("GA", "SISR", "PyVRP", "Hindsight"):
        assert built(f"algo={name.lower()}") == getattr(solvers, name)()


def test_the_papers_tables_share_their_runs():
    sweep = planned("experiment=paper")
    assert {t.name: len(t.columns) for t in sweep.manifest.tables} == {
        "table4": 5,
        "table6": 3,
        "table8": 3,
        "table2_evaluations": 3,
        "table2_timed": 1,
        "figure11": 9,
    }
    assert len(sweep.settings) == 5 + 3 + 4 + 1
    assert {column.role for column in sweep.manifest.columns} == {"paper"}


@pytest.mark.parametrize("path", sorted(EXPERIMENTS.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_experiment_composes(path):
    assert planned(f"experiment={path.stem} seeds=1").manifest.tables[0].columns


@pytest.mark.parametrize(
    ("line", "variants"),
    [
        ("algo=ga encoding=clusters,priorities penalty=none,fleet encoding.k=1,2", ["cutoff=0.5"]),
        ("cutoff=0.5,0.65,1", ["cutoff=0.5", "cutoff=0.65", "cutoff=1"]),
        (
            "algo=pso,de algo.inertia=0.5,0.7",
            ["algo.inertia=0.5 cutoff=0.5", "algo.inertia=0.7 cutoff=0.5", "cutoff=0.5"],
        ),
        (
            "algo=ga,examples.hill_climb.HillClimb +algo.step=1",
            ["cutoff=0.5", "algo.step=1 cutoff=0.5"],
        ),
        ("budget.scale=1,1.0", ["budget.scale=1 cutoff=0.5"]),
        ("encoding.k=range(1,3)", ["encoding.k=1 cutoff=0.5", "encoding.k=2 cutoff=0.5"]),
    ],
)
def test_only_what_affects_a_run_makes_another(line, variants):
    assert [column.variant for column in planned(line).manifest.columns] == variants


def test_a_changed_method_is_not_set_beside_the_papers():
    assert [c.role for c in planned("algo.inertia=0.5,0.63").manifest.columns] == [
        "solver",
        "paper",
    ]


def test_runs_go_seed_by_seed():
    assert [task.seed for task in planned("algo=pso,de seeds=2").tasks()] == [0] * 4 + [1] * 4


def test_a_users_own_table_and_group_choice():
    Path("mine.yaml").write_text(
        "title: Mine\ncolumns:\n  - algo=small cutoff=0.5,0.6\n  - algo=ga seeds=3\n"
    )
    Path("own/algo").mkdir(parents=True)
    Path("own/algo/small.yaml").write_text("defaults: [pso, _self_]\nparticles: 5\n")
    sweep = planned("experiment=mine.yaml", Path("own"))
    assert [(c.method, c.seeds) for c in sweep.manifest.columns] == [("small clusters", 30)] * 2 + [
        ("GA", 3)
    ]
    assert next(iter(sweep.settings.values())).build().optimiser.particles == 5


def test_an_experiments_seeds_are_a_default_for_what_it_includes():
    Path("mine.yaml").write_text("include: [table2]\nseeds: 7\n")
    assert [c.seeds for c in planned("experiment=mine.yaml").manifest.columns] == [7, 7, 7, 2]


def test_a_table_cannot_take_the_place_of_the_runs(capsys):
    Path("runs.yaml").write_text("columns: [algo=ga]")
    assert dvrp("run", "experiment=runs.yaml") == 2
    assert "cannot be called runs" in capsys.readouterr().err


def test_a_sweep_does_not_write_over_a_users_file(capsys):
    Path("summary.csv").write_text("mine")
    assert dvrp("run", "suite=days", "out=.") == 2
    assert "summary.csv would be overwritten" in capsys.readouterr().err


def test_a_dry_run_counts_though_the_solver_fails(capsys):
    solver = "algo=tests.lab.plugins.Moody", "+algo.fault=raise"
    assert dvrp("run", "suite=days", *solver, "dry_run=true") == 0
    assert "60 missing; the time is unknown" in capsys.readouterr().out


def test_real_orders_have_no_cutoff_unless_asked():
    Path("my orders (2).csv").write_text("id,x,y,demand\ndepot,0,0,0\na,1,1,1\n")
    sweep = plan_sweep(["suite=my orders (2).csv", "read.capacity=5"])
    assert [setting.cutoff for setting in sweep.settings.values()] == [1]


@pytest.mark.parametrize(
    ("override", "cause"),
    [
        ("algo=pos", "the choices are"),
        ("algo.inertai=0.5", "did you mean algo.inertia?"),
        ("algo.inertia=high", "inertia must be a finite number"),
        ("algo=missing.Solver", "No module named 'missing'"),
        ("algo=pathlib.Path", "neither a solve nor a minimise"),
        ("encoding.k=0", "k must be a whole number"),
        ("cutoff=0.5,1.5", "cutoff must be a finite number from 0 to 1"),
        ("cutoff=noon", "cutoff must be a number"),
        ("commitment=2", "commitment"),
        ("seeds=0", "seeds"),
        ("seed=3", "did you mean seeds?"),
        ("workers=two", "workers"),
        ("budget.seconds=-1", "budget.seconds"),
        ("instances=[c51]", "no instance is called c51"),
        ("experiment=table5", "no experiment table5"),
        ("read.capcity=3", "did you mean read.capacity?"),
        ("algo", "not an override"),
        ("algo=[", "cannot read"),
        ("out=days/5.vrp", "cannot write"),
        ("store=days/5.vrp", "cannot write"),
    ],
)
def test_a_wrong_setting_gets_one_line_and_status_2_before_any_run(capsys, override, cause):
    assert dvrp("run", "-m", "suite=days", override) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not list(Path().rglob("*.json"))
