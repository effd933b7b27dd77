"""What a SLURM job is given: from the command line, the user's YAML files and the site's."""

import copy
import socket
from pathlib import Path

import dask
import dask_jobqueue  # noqa: F401 (its defaults belong to the settings that `site` restores)
import pytest

from dvrp.lab.config.composer import Composer
from dvrp.lab.config.expansion import expand
from dvrp.lab.sweeps.sweep import plan_sweep
from tests.helpers import dvrp
from tests.lab.sweeps import SWEEP


@pytest.fixture
def site(monkeypatch):
    """Writes a site's jobqueue.yaml, and has Dask load it."""
    before = copy.deepcopy(dask.config.config)

    def write(text):
        Path("site").mkdir()
        Path("site/jobqueue.yaml").write_text(text)
        dask.config.refresh(paths=dask.config.paths)

    monkeypatch.setattr(dask.config, "paths", [str(Path("site").resolve())])
    yield write
    dask.config.config.clear()
    dask.config.config.update(before)


def script_of(slurm, *overrides):
    """The lines that sbatch is given."""
    slurm('cp "$1" job.sh\nexit 1')
    assert dvrp(*SWEEP, "backend=slurm", "workers=1", *overrides) == 2
    return Path("job.sh").read_text().splitlines()


@pytest.mark.parametrize(
    ("override", "expected"),
    [
        ("backend.cluster.account=2024_017", {"account": "2024_017"}),
        ("backend.cluster.account=1e3", {"account": "1e3"}),
        ("backend.cluster.account='007'", {"account": "007"}),
        ("backend.cluster.account=null", {"account": None}),
        ("backend.cluster.account=p${slices}", {"account": "p40"}),
        ("backend.cluster.queue=short,long", {"queue": "short,long"}),
        ("backend.cluster.walltime=1-12:00:00", {"walltime": "1-12:00:00"}),
        ("backend.cluster.cores=4", {"cores": 4}),
        ("+backend.cluster.job_name=1.10", {"job_name": "1.10"}),
        ("+backend.cluster.log_directory=my\\ logs", {"log_directory": "my logs"}),
        ("+backend.cluster.extra=[--name, 1_0,'a,1,b']", {"extra": ["--name", "1_0", "a,1,b"]}),
        ("backend.cluster={account:2024_017,cores:2}", {"account": "2024_017", "cores": 2}),
        (
            "+backend.cluster={extra:[1_0],name:'a,name:1,'}",
            {"extra": ["1_0"], "name": "a,name:1,"},
        ),
    ],
)
def test_text_for_a_job_stays_as_typed_on_the_command_line(override, expected):
    cluster = plan_sweep(["suite=days", "backend=slurm", override]).backend.cluster
    assert {name: cluster[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("name", "header", "overrides"),
    [
        ("backend/big", "defaults: [slurm, _self_]\ncluster:", "backend=big"),
        ("site/big", "# @package _global_\nbackend:\n cluster:", "backend=slurm +site=big"),
        ("site/big", "# @package backend.cluster", "backend=slurm +site=big"),
    ],
)
def test_text_for_a_job_stays_as_typed_in_a_yaml_file(name, header, overrides):
    Path("own", name).parent.mkdir(parents=True)
    lines = "walltime: 12:00:00", "account: 2024_017", "queue: on", "cores: 1_0", "extra: [010]"
    Path("own", f"{name}.yaml").write_text("\n  ".join([header, *lines]))
    cluster = plan_sweep(["suite=days", *overrides.split()], Path("own")).backend.cluster
    names = "walltime", "account", "queue", "cores", "extra"
    assert [cluster[name] for name in names] == ["12:00:00", "2024_017", "on", 10, ["010"]]


def test_other_text_in_a_yaml_file_stays_as_typed_too():
    Path("own/site").mkdir(parents=True)
    text = "out: 2024_01\ninstances: [007]\nread: {depot: 010, capacity: 1_000}"
    Path("own/site/big.yaml").write_text(f"# @package _global_\n{text}")
    (config,) = expand(["+site=big"], Composer(Path("own"))).configs
    assert (config.values["out"], config.values["instances"]) == ("2024_01", ["007"])
    assert (config.values["read"]["depot"], config.values["read"]["capacity"]) == ("010", 1000)


def test_sbatch_gets_the_account_and_the_walltime_as_typed(slurm):
    lines = script_of(slurm, "backend.cluster.account=2024_017", "backend.cluster.walltime=90")
    assert {"#SBATCH -A 2024_017", "#SBATCH -t 90"} <= set(lines)


def test_sbatch_gets_the_sites_text_as_typed(slurm, site, monkeypatch):
    monkeypatch.setenv("DASK_JOBQUEUE__SLURM__QUEUE", "1_0")
    site("jobqueue: {slurm: {account: 2024_017, walltime: 12:00:00, name: 010, queue: other}}")
    lines = script_of(slurm, "backend.cluster.walltime=null")
    expected = "-A 2024_017", "-t 12:00:00", "-J 010", "-p 1_0"
    assert {f"#SBATCH {option}" for option in expected} <= set(lines)


def test_a_users_cluster_options_keep_the_dashboards_off_the_network():
    own = "scheduler_options.port=8790", "worker_extra_args=['--lifetime','1h']"
    overrides = [f"+backend.cluster.{option}" for option in own]
    options = plan_sweep(["suite=days", "backend=slurm", *overrides]).backend.options()
    assert options["scheduler_options"]["port"] == 8790
    assert options["scheduler_options"]["dashboard_address"] == "127.0.0.1:0"
    assert options["worker_extra_args"] == ["--no-dashboard", "--lifetime", "1h"]


@pytest.mark.parametrize("section", ["slurm", "other"])
def test_the_sites_options_join_ours_and_the_users(site, section):
    own = "{worker-extra-args: [--lifetime, 1h], scheduler-options: {port: 8790, idle_timeout: 1h}}"
    site(f"jobqueue: {{{section}: {own}}}")
    mine = "scheduler_options.port=8791", "worker_extra_args=[--no-nanny]", f"config_name={section}"
    overrides = [f"+backend.cluster.{option}" for option in mine]
    options = plan_sweep(["suite=days", "backend=slurm", *overrides]).backend.options()
    assert options["worker_extra_args"] == ["--no-dashboard", "--lifetime", "1h", "--no-nanny"]
    assert options["scheduler_options"] == {
        "dashboard_address": "127.0.0.1:0",
        "allowed_failures": 0,
        "port": 8791,
        "idle_timeout": "1h",
    }


def test_the_sites_options_reach_the_scheduler_and_the_job(slurm, site):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    own = f"{{worker-extra-args: [--lifetime, 1h], scheduler-options: {{port: {port}}}}}"
    site(f"jobqueue: {{slurm: {own}}}")
    command = script_of(slurm)[-1]
    assert f" tcp://127.0.0.1:{port} " in command
    assert " --no-dashboard --lifetime 1h " in command


@pytest.mark.parametrize("name", ["worker_extra_args", "scheduler_options"])
def test_options_that_cannot_be_joined_are_named(slurm, capsys, name):
    slurm("exit 1")
    assert dvrp(*SWEEP, "backend=slurm", f"+backend.cluster.{name}=word") == 2
    assert f"backend.cluster.{name} must be a" in capsys.readouterr().err
