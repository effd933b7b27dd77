import os
import subprocess
import sys

from dvrp.lab.backends.local import Local

DAYS = """
import dvrp
from dvrp.solvers import *
for solver in ContDVRP(PSO()), ContDVRP(DE(), Priorities()), GA(), SISR():
    day = dvrp.generate(40, "heavy")
    print(dvrp.simulate(day, solver, cutoff=0.7, budget=dvrp.Budget(0.05)).plan.vehicles)
"""


def python(code, **environment):
    command, environment = [sys.executable, "-c", code], os.environ | environment
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True)


def test_a_seed_gives_the_same_plan_on_a_processor_without_vector_extensions():
    assert python(DAYS, NUMBA_CPU_NAME="generic").stdout == python(DAYS).stdout


def test_a_sweep_compiles_each_family_in_one_worker_and_none_in_the_parent(tmp_path):
    class Setting:
        def __init__(self, family):
            self.solver = {"_target_": family}

        def compile_kernels(self):
            with (tmp_path / self.solver["_target_"]).open("a") as log:
                print(os.getpid(), file=log)

    with Local().open(2, [Setting("one"), Setting("other"), Setting("one")]):
        (first, again), (other,) = ((tmp_path / f).read_text().split() for f in ("one", "other"))
    assert first == again
    assert str(os.getpid()) not in (first, other)
