"""`dvrp solve`: one day, one solver, and the answer that a planner wants."""

import time
from argparse import Namespace

from dvrp.cli.arguments import read_options
from dvrp.cli.outputs import check_outputs, outputs, write_outputs
from dvrp.cli.status import Status
from dvrp.cli.watch import watched
from dvrp.dispatch import InvalidPlanError, require_able
from dvrp.formats.plans.figures import stated
from dvrp.formats.reading.reader import read
from dvrp.formats.text.files import note
from dvrp.lab.sweeps.single import single_setting
from dvrp.problem import Goods, Instance, Plan, faults
from dvrp.problem.errors import require_number

_UNSERVED_SHOWN = 10


def main(arguments: Namespace) -> Status:
    require_number("the seed", arguments.seed, 0, whole=True)
    instance = read(arguments.file, **read_options(arguments))
    setting, algo = single_setting(arguments.overrides, instance, arguments.config_dir)
    solver = setting.build()
    require_able(solver, instance)
    check_outputs(arguments, instance)

    started = time.perf_counter()
    setting.warm_up(solver, instance.goods)
    ready = time.perf_counter()
    with watched(solver) as stand_in:
        result = setting.run(stand_in, instance, arguments.seed, threads=None)
    seconds = time.perf_counter() - ready
    if broken := faults(instance, result.plan):
        raise InvalidPlanError(broken[0])

    try:
        _print_answer(instance, result.plan)
        if _holds_orders_all_day(instance, result.plan):
            note(
                "no order has a deadline and ordering never closes, so trips wait for more as "
                "long as they can; --promise MINUTES or --orders-until TIME sends them sooner"
            )
        print(
            f"algo={algo} cutoff={result.plan.cutoff:g}, seed {arguments.seed}: "
            f"{seconds:.2f} s, after {ready - started:.2f} s to load or compile kernels"
        )
    finally:  # a reader such as `head` may close the pipe
        write_outputs(arguments, instance, result)
    if written := outputs(arguments).values():
        print(f"wrote {', '.join(map(str, written))}")
    return Status.UNSERVED if result.plan.unserved else Status.DONE


def _holds_orders_all_day(instance: Instance, plan: Plan) -> bool:
    """The cheapest plan is then the latest one, which a planner may not expect."""
    is_open = instance.goods is Goods.LOADED and instance.orders_until is None and plan.cutoff == 1
    return is_open and bool(plan.vehicles) and not any(r.has_window for r in instance.requests)


def _print_answer(instance: Instance, plan: Plan) -> None:
    print(
        f"{instance.name}: cost {plan.cost:.2f}, {len(plan.vehicles)} vehicle(s), "
        f"{len(instance.requests) - len(plan.unserved)} of {len(instance.requests)} requests served"
    )
    figures = stated(instance, plan).values()
    width = max(len(figure.number) for figure in figures)
    for figure in figures:
        print(f"  {figure.title:<15} {figure.number:>{width}} {figure.unit}".rstrip())
    for entry in plan.unserved[:_UNSERVED_SHOWN]:
        print(f"unserved: {entry.request}: {entry.reason}")
    if len(plan.unserved) > _UNSERVED_SHOWN:
        print(f"unserved: {len(plan.unserved) - _UNSERVED_SHOWN} more, which --out lists")
