"""Sweeps with real processes, and what they survive."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from tests.helpers import ROOT, dvrp, rows_of, start
from tests.lab.sweeps import SLOW, SWEEP, costs, is_gone, posix_only, processes, records, wait_until


def test_more_seeds_compute_only_what_is_missing_or_damaged(capsys, unbroken):
    assert dvrp(*SWEEP, "seeds=2", "workers=1") == 0
    assert os.getpid() not in processes()
    Path("out/figures/mine.png").touch()
    damaged, *kept = before = records()
    damaged.write_text(damaged.read_text().replace('"cost": ', '"cost": 1', 1))
    assert dvrp(*SWEEP, "seeds=12", "dry_run=true") == 0
    assert "24 runs: 3 stored, 21 missing; roughly" in capsys.readouterr().out
    assert dvrp(*SWEEP, "seeds=12", "workers=2") == 0
    assert f"{damaged} is damaged" in capsys.readouterr().err
    assert [records()[path] for path in kept] == [before[path] for path in kept]
    assert costs() == unbroken
    assert Path("out/figures/mine.png").exists()


@posix_only
@pytest.mark.parametrize(
    "how", [signal.SIGINT, getattr(signal, "SIGKILL", None)], ids=["ctrl-c", "kill -9"]
)
def test_a_stopped_sweep_leaves_no_worker_and_goes_on_later(how, unbroken):
    with start(*SLOW, start_new_session=True) as parent:
        wait_until(records)
        workers = psutil.Process(parent.pid).children(recursive=True)
        (os.killpg if how == signal.SIGINT else os.kill)(parent.pid, how)
        _, errors = parent.communicate(timeout=60)
    wait_until(lambda: all(map(is_gone, workers)))
    if how == signal.SIGINT:
        assert (parent.returncode, "the same command goes on" in errors) == (130, True)
        assert "Traceback" not in errors
    before = records()
    assert len(before) < 24
    assert dvrp("report", "out") == 0
    assert f"{24 - len(before)} of 24 runs are missing" in Path("out/table.md").read_text()
    assert dvrp(*SLOW) == 0
    assert before.items() <= records().items()
    assert costs() == unbroken


def test_a_killed_worker_loses_nothing(unbroken):
    assert dvrp(*SWEEP, "+algo.fault=die_once", "seeds=12") == 0
    assert Path("died").exists()
    assert costs() == unbroken


@pytest.mark.parametrize(
    ("fault", "error"),
    [("raise", "ZeroDivisionError: on purpose"), ("die", "died each of 3 times")],
)
def test_a_run_that_always_fails_leaves_a_hole_and_status_1(capsys, fault, error):
    assert dvrp(*SWEEP, f"+algo.fault={fault}", "seeds=1") == 1
    assert error in capsys.readouterr().err
    assert [row["status"] for row in rows_of("out/runs.csv")] == ["ok", "failed"]
    assert "| uniform7-0 | – ? |" in Path("out/table.md").read_text(encoding="utf-8")
    (failure,) = Path("outputs/store").glob("*/*.failed.json")
    assert ("Traceback" in json.loads(failure.read_text())["error"]) == (fault == "raise")


@posix_only
def test_a_disk_that_fills_leaves_no_half_record():
    import resource

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500))  # above sweep.json, below a record

    with start(*SWEEP, "seeds=1", preexec_fn=limit_files) as sweep:
        _, errors = sweep.communicate(timeout=120)
    assert sweep.returncode == 1
    assert errors.splitlines()[-1].endswith(f".json: {os.strerror(errno.EFBIG)}")
    assert not [path for path in Path("outputs/store").rglob("*") if path.is_file()]


def test_two_sweeps_share_a_store(unbroken):
    with start(*SLOW[:4], *SLOW[5:], "out=other") as other:
        assert dvrp(*SLOW) == 0
        other.communicate(timeout=120)
    assert other.returncode == 0
    assert costs() == costs("other") == unbroken
    assert len(list(Path("outputs/store").glob("*/*"))) == 24


def test_a_run_is_reused_only_while_its_code_and_numbers_stand():
    shutil.copytree(ROOT / "dvrp", "dvrp", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "conf", "conf")
    Path("own.py").write_text("from kit.helper import Base\nclass Own(Base): pass\n")
    Path("kit").mkdir()
    Path("kit/__init__.py").write_text("\n")
    Path("kit/helper.py").write_text("from dvrp.solvers import Insertion as Base\n")
    code = "from dvrp.lab.sweeps.sweep import plan_sweep\n"
    code += "print(next(plan_sweep(['suite=days', 'algo=own.Own']).tasks()).id)"

    def run_after(edits):
        for name, (old, new) in edits.items():
            assert old in Path(name).read_text()
            Path(name).write_text(Path(name).read_text().replace(old, new, 1))
        return subprocess.check_output([sys.executable, "-c", code], text=True)

    harmless = {
        "dvrp/report/figures/style.py": ("dpi=", "dpi=1+"),
        "dvrp/solvers/genetic/ga.py": ("= 22", "= 23"),
        "dvrp/solvers/insertion.py": ('"""', '# a comment\n"""Reworded: '),
        "days/5.vrp": ("NAME: ", "NAME: renamed "),
    }
    first = run_after({})
    assert run_after(harmless) == first
    edits = [
        {"kit/helper.py": ("\n", "\nTUNING = 1\n")},
        {"kit/__init__.py": ("\n", "TUNING = 2\n")},
        {"dvrp/dispatch/deciding/commit.py": ("\ndef ", "\nTUNING = 3\ndef ")},
        {"days/5.vrp": ("\nCAPACITIES: ", "\nCAPACITIES: 9")},
    ]
    assert len({first, *map(run_after, edits)}) == 5


def test_a_sweep_of_format_1_still_opens(capsys):
    shutil.copytree(ROOT / "tests/stored/sweep-1", "old")
    expected = costs("old/out")
    assert dvrp("report", "old/out") == 0
    Path("old/out/runs.csv").unlink()
    assert dvrp("report", "old/out") == 0
    assert costs("old/out") == expected
    assert {(row["status"], row["mean_wait"]) for row in rows_of("old/out/runs.csv")} == {
        ("ok", "")
    }
    assert "GA" in capsys.readouterr().out
