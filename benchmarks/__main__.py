"""Run every part of the benchmark, or those named. Nothing else should be running."""

import argparse
import os
import platform
import time
from functools import partial

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import llvmlite.binding
import numba

from benchmarks import carry, dynamic, evaluations, large, live, processes, release, rich, server

PARTS = {
    "evaluations": evaluations.by_optimiser,
    "stages": evaluations.by_stage,
    "scaling": evaluations.scaling,
    "runs": evaluations.whole_runs,
    "startup": processes.startup,
    "compiling": processes.compiling,
    "parallel": processes.parallel,
    "runner": processes.runner,
}

SEARCHES = {
    "steps": large.steps,
    "day": large.whole_day,
    "cores": large.cores,
    "peers": partial(large.against_peers, 10, (1000, 3000, 10_000)),
    "peers60": partial(large.against_peers, 60, (1000, 10_000)),
    "kilby": dynamic.sums,
    "rich": rich.gaps,
    "fleets": rich.fleets,
    "carry": carry.gaps,
    "answers": live.answers,
    "events": live.events,
    "server": server.answers,
    "restart": server.restart,
}


def main() -> None:
    parser = argparse.ArgumentParser("benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join([*PARTS, *SEARCHES, "release"]))
    parser.add_argument(
        "--effort",
        type=float,
        default=1.0,
        help=f"below 1, shortens {', '.join(SEARCHES)} and release",
    )
    parser.add_argument(
        "--rows", nargs="+", choices=release.ROWS, default=[*release.ROWS], help="of release"
    )
    arguments = parser.parse_args()
    parts = PARTS | {name: partial(part, arguments.effort) for name, part in SEARCHES.items()}
    parts["release"] = partial(release.ratios, arguments.rows, arguments.effort)
    if unknown := set(arguments.parts) - parts.keys():
        parser.error(f"there is no part {min(unknown)}; there are {', '.join(parts)}")
    if not 0 < arguments.effort <= 1:
        parser.error("the effort must be above 0, and at most 1")
    print(
        f"{llvmlite.binding.get_host_cpu_name()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, Numba {numba.__version__}"
    )
    for name in arguments.parts or parts:
        started = time.perf_counter()
        rows = parts[name]()
        title, header = next(rows), next(rows)
        print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
        for row in rows:
            cells = (f"{x:,.2f}" if isinstance(x, float) else str(x) for x in row)
            print("|", " | ".join(cells), "|", flush=True)
        print(f"\n({name} took {time.perf_counter() - started:.0f} s)", flush=True)


if __name__ == "__main__":
    main()
