"""`dvrp solve`: one day, one solver, and the answer that a planner wants."""

import time
from argparse import Namespace

from dvrp.cli.answer import answer, notes
from dvrp.cli.arguments import read_options
from dvrp.cli.outputs import check_outputs, outputs, write_outputs
from dvrp.cli.status import Status
from dvrp.cli.watch import watched
from dvrp.dispatch import InvalidPlanError, require_able
from dvrp.formats.text.files import note
from dvrp.lab.runs.remarks import remarks_on
from dvrp.lab.sweeps.single import single_setting
from dvrp.problem import faults
from dvrp.problem.errors import require_number
from dvrp.problem.figures import failures
from dvrp.suites.opening import open_day


def main(arguments: Namespace) -> Status:
    require_number("the seed", arguments.seed, 0, whole=True)
    instance, is_orders, benchmark = open_day(arguments.file, read_options(arguments))
    setting, algo = single_setting(
        arguments.overrides,
        instance,
        arguments.config_dir,
        is_orders,
        benchmark.rules if benchmark else None,
    )
    solver = setting.build()
    require_able(solver, instance)
    check_outputs(arguments, instance)
    for remark in remarks_on(setting, solver, instance):
        note(remark)

    started = time.perf_counter()
    setting.warm_up(solver, instance)
    ready = time.perf_counter()
    with watched(solver) as stand_in:
        result = setting.run(stand_in, instance, arguments.seed, threads=None)
    seconds = time.perf_counter() - ready
    if broken := faults(instance, result.plan):
        raise InvalidPlanError(broken[0])

    try:
        print("\n".join(answer(instance, result.plan)))
        for remark in notes(instance, result.plan):
            note(remark)
        live = "".join(f" {key}={value}" for key, value in setting.live.items())
        print(
            f"algo={algo} cutoff={result.plan.cutoff:g}{live}, seed {arguments.seed}: "
            f"{seconds:.2f} s, after {ready - started:.2f} s to load or compile kernels"
        )
    finally:  # a reader such as `head` may close the pipe
        write_outputs(arguments, instance, result)
    if written := outputs(arguments).values():
        print(f"wrote {', '.join(map(str, written))}")
    return Status.UNSERVED if failures(instance, result.plan) else Status.DONE
