"""Sweeps on a real Dask scheduler, and on stand-ins for SLURM's commands. All on loopback."""

import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import dask
import pytest

from dvrp.lab.backends.slurm_commands import JobId, unlisted
from tests.helpers import dvrp, rows_of, start
from tests.lab.sweeps import SWEEP, costs, processes, records, wait_until

PATIENCE = "distributed.deploy.lost-worker-timeout"
RUNS_THE_JOB = 'cp "$1" job.sh\nsetsid sh job.sh >>job.log 2>&1 &\necho $! >>jobs\necho "job $!"'
QUEUES_THE_JOB = 'echo queued >>jobs\necho "Submitted batch job $(wc -l <jobs)"'


def gated(*overrides):
    """A sweep that cannot end while the file `gate` exists."""
    Path("gate").touch()
    gate = f"+algo.gate='{Path('gate').resolve()}'"
    return *SWEEP[:2], "algo=tests.lab.plugins.Gated", *SWEEP[3:], gate, *overrides


def held():
    """The processes that have come to the gate."""
    return {int(path.name.removeprefix("gate-")) for path in Path().glob("gate-*")}


@pytest.fixture
def cluster():
    """Starts a real scheduler, and gives its address, its process and a way to add workers."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    started = []

    def launch(*arguments, folder):
        Path(folder).mkdir(exist_ok=True)
        local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        command = [sys.executable, "-m", "dask", *arguments, *local]
        started.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))
        return started[-1]

    address = f"tcp://127.0.0.1:{port}"
    scheduler = launch("scheduler", "--port", str(port), "--scheduler-file", "up", folder="head")
    wait_until(Path("head/up").exists)
    yield (
        address,
        scheduler,
        lambda folder: launch("worker", address, "--no-nanny", "--nthreads", "1", folder=folder),
    )
    for process in started:
        process.kill()
        process.wait()


def test_dask_uses_a_lone_worker_and_a_late_one_and_survives_a_death(cluster, unbroken, capsys):
    address, scheduler, add_worker = cluster
    on_dask = "backend=dask", f"backend.address={address}"
    first = add_worker("one")
    with start(*gated("seeds=12", *on_dask)) as sweep:
        wait_until(held)
        assert held() == {first.pid}
        late = add_worker("two")
        wait_until(lambda: late.pid in held())
        first.kill()
        Path("gate").unlink()
        sweep.communicate(timeout=120)
    assert sweep.returncode == 0
    assert costs() == unbroken
    assert processes() - {first.pid} == {late.pid}

    own = "from dvrp.solvers.insertion import Insertion\nclass Own(Insertion): version = {}\n"
    Path("own.py").write_text(own.format(1))
    Path("two/own.py").write_text(own.format(2))
    assert dvrp("run", "suite=days", "algo=own.Own", *on_dask) == 2
    assert "is refused: a worker has other code" in capsys.readouterr().err
    del sys.modules["own"]

    Path(f"gate-{late.pid}").unlink()
    with start(*gated("seeds=13", *on_dask)) as sweep:
        wait_until(lambda: late.pid in held())
        scheduler.kill()
        _, errors = sweep.communicate(timeout=120)
    assert (sweep.returncode, "the same command goes on" in errors) == (1, True)


def test_on_dask_a_run_that_kills_its_worker_is_retried_and_recorded(capsys):
    assert dvrp(*SWEEP, "+algo.fault=die", "seeds=1", "backend=dask", "workers=1") == 1
    assert "died each of 3 times" in capsys.readouterr().err
    assert [row["status"] for row in rows_of("out/runs.csv")] == ["ok", "failed"]
    assert len(set(Path("died").read_text().split())) == 3
    assert os.getpid() not in processes()


def test_slurm_runs_in_its_jobs_and_replaces_one_that_ends(slurm, unbroken, monkeypatch):
    slurm(RUNS_THE_JOB, scancel='kill -9 "-$1"')
    monkeypatch.setenv("DASK_DISTRIBUTED__DEPLOY__LOST_WORKER_TIMEOUT", "0.1s")
    options = "backend.cluster.queue=short", "+backend.cluster.nanny=false"
    with start(*gated("seeds=2", "backend=slurm", "workers=1", *options)) as sweep:
        wait_until(held)
        (first,) = held()
        assert os.getpgid(first) == int(Path("jobs").read_text())
        os.killpg(os.getpgid(first), signal.SIGKILL)  # its walltime
        wait_until(lambda: held() - {first})
        (second,) = held() - {first}
        assert os.getpgid(second) == int(Path("jobs").read_text().split()[1])
        Path("gate").unlink()
        _, errors = sweep.communicate(timeout=180)
    assert "ended; submitting another" in errors
    assert "#SBATCH -p short" in Path("job.sh").read_text()
    assert "tcp://127.0.0.1:" in Path("job.sh").read_text()
    assert costs() == unbroken[:4]
    assert processes() - {first} == {second}


def test_a_job_that_sbatch_refuses_stops_the_sweep_with_its_message(slurm, capsys):
    refusal = "sbatch: error: QOSMaxSubmitJobPerUserLimit"
    slurm(f"test -e jobs && echo '{refusal}' >&2 && exit 1\n{QUEUES_THE_JOB}")
    assert dvrp(*SWEEP, "backend=slurm", "workers=3") == 2
    assert refusal in capsys.readouterr().err
    assert Path("cancelled").read_text().split() == ["1"]


def test_jobs_that_never_start_a_worker_are_replaced_a_bounded_number_of_times(slurm, capsys):
    slurm(QUEUES_THE_JOB, squeue="true")
    with dask.config.set({PATIENCE: "0s"}):
        assert dvrp(*SWEEP, "backend=slurm", "workers=2", "backend.replacements=1") == 1
    assert "every SLURM job has ended, after 1 replacement(s)" in capsys.readouterr().err
    assert len(Path("jobs").read_text().split()) == 4
    assert not records()


def test_queued_jobs_are_waited_for_and_sigterm_cancels_them(slurm):
    slurm(QUEUES_THE_JOB, squeue="test -e asked && kill -TERM $PPID\ntouch asked\nseq 2")
    with dask.config.set({PATIENCE: "0s"}):
        assert dvrp(*SWEEP, "backend=slurm", "workers=2") == 130
    assert sorted(Path("cancelled").read_text().split()) == ["1", "2"]
    assert len(Path("jobs").read_text().split()) == 2


@pytest.mark.parametrize(
    ("receipt", "listed", "where"),
    [
        ("Submitted batch job 7 on cluster far", "7", "--clusters=far "),
        ("7;far", "7", "--clusters=far "),
        ("You have 1200 hours left\nSubmitted batch job 7", "7", ""),
        ("Submitted batch job 7", "7_[0-3]", ""),
    ],
)
def test_a_job_is_watched_and_cancelled_where_sbatch_put_it(
    slurm, monkeypatch, receipt, listed, where
):
    monkeypatch.setenv("SQUEUE_STATES", "running")
    monkeypatch.setenv("SCANCEL_PARTITION", "other")
    slurm(
        f"echo queued >>jobs\necho '{receipt}'",
        scancel='echo "$SCANCEL_PARTITION$*" >>cancelled',
        squeue="test -e asked && kill -TERM $PPID\ntouch asked\n"
        f'case "$SQUEUE_STATES$*" in "{where}--all "*) echo "{listed}";; esac',
    )
    with dask.config.set({PATIENCE: "0s"}):
        assert dvrp(*SWEEP, "backend=slurm", "workers=1") == 130
    assert Path("jobs").read_text() == "queued\n"  # it was never taken for ended
    assert Path("cancelled").read_text() == f"{where}7\n"


def test_a_job_has_ended_only_if_its_own_cluster_says_so(slurm):
    slurm("", squeue='case "$1" in *=a) echo 1;; *=b) echo 2;; *) exit 1;; esac')
    jobs = [JobId(number, cluster) for cluster in ("a", "b", "down") for number in "12"]
    assert unlisted(jobs) == {JobId("2", "a"), JobId("1", "b")}
