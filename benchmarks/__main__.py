"""Run every part of the benchmark, or those named. Nothing else should be running."""

import os
import platform
import sys

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import llvmlite.binding
import numba

from benchmarks import evaluations, processes

PARTS = {
    "evaluations": evaluations.by_optimiser,
    "stages": evaluations.by_stage,
    "scaling": evaluations.scaling,
    "runs": evaluations.whole_runs,
    "startup": processes.startup,
    "parallel": processes.parallel,
    "runner": processes.runner,
}

if unknown := set(sys.argv[1:]) - PARTS.keys():
    sys.exit(f"there is no part {min(unknown)}; there are {', '.join(PARTS)}")
print(
    f"{llvmlite.binding.get_host_cpu_name()}, {os.cpu_count()} cores, "
    f"Python {platform.python_version()}, Numba {numba.__version__}"
)
for name in sys.argv[1:] or PARTS:
    title, header, *rows = PARTS[name]()
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print("|", " | ".join(f"{x:,.2f}" if isinstance(x, float) else str(x) for x in row), "|")
    sys.stdout.flush()
