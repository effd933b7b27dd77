"""`dvrp solve`: one day, one solver, and the files that a planner wants."""

import json
import time
from argparse import Namespace
from pathlib import Path

from dvrp.cli.arguments import read_options
from dvrp.cli.status import Status
from dvrp.dispatch import InvalidPlanError, Result
from dvrp.formats.plans.plan_file import plan_to_dict
from dvrp.formats.plans.stops import require_geographic, write_geojson, write_stop_lists
from dvrp.formats.reader import read
from dvrp.formats.text.files import require_writable, write_text
from dvrp.lab.single import single_setting
from dvrp.problem import InputError, Instance, faults
from dvrp.problem.errors import require_number

_UNSERVED_SHOWN = 10


def main(arguments: Namespace) -> Status:
    require_number("the seed", arguments.seed, 0, whole=True)
    instance = read(arguments.file, **read_options(arguments))
    setting, algo = single_setting(arguments.overrides, instance, arguments.config_dir)
    _check_outputs(arguments, instance)

    solver, started = setting.build(), time.perf_counter()
    setting.warm_up(solver)
    ready = time.perf_counter()
    result = setting.run(solver, instance, arguments.seed, threads=None)
    seconds = time.perf_counter() - ready
    if broken := faults(instance, result.plan):
        raise InvalidPlanError(broken[0])

    plan = result.plan
    print(
        f"{instance.name}: cost {plan.cost:.2f}, {len(plan.vehicles)} vehicle(s), "
        f"{len(instance.requests) - len(plan.unserved)} of {len(instance.requests)} requests served"
    )
    print(
        f"algo={algo} cutoff={plan.cutoff:g}, seed {arguments.seed}: "
        f"{seconds:.2f} s, after {ready - started:.2f} s to load or compile kernels"
    )
    for entry in plan.unserved[:_UNSERVED_SHOWN]:
        print(f"unserved: {entry.request}: {entry.reason}")
    if len(plan.unserved) > _UNSERVED_SHOWN:
        print(f"unserved: {len(plan.unserved) - _UNSERVED_SHOWN} more, which --out lists")
    _write_outputs(arguments, instance, result)
    return Status.UNSERVED if plan.unserved else Status.DONE


def _outputs(arguments: Namespace) -> dict[str, Path]:
    return {
        flag: path
        for flag in ("out", "stops", "geojson", "html")
        if (path := getattr(arguments, flag))
    }


def _check_outputs(arguments: Namespace, instance: Instance) -> None:
    if arguments.geojson:
        require_geographic(instance)
    taken = {arguments.file.resolve()}
    for path in (arguments.file, *_outputs(arguments).values()):
        is_in_stops = arguments.stops and path.resolve().parent == arguments.stops.resolve()
        if is_in_stops and (path.match("driver-*.csv") or path.name == "unserved.csv"):
            raise InputError(f"--stops {arguments.stops} would overwrite {path}")
    for flag, path in _outputs(arguments).items():
        if path.resolve() in taken:
            raise InputError(f"--{flag} {path} would overwrite the input or another output")
        taken.add(path.resolve())
        if flag == "stops" and path.suffix.lower() != ".csv":
            require_writable(path)
        elif path.is_dir():
            raise InputError(f"--{flag} {path} is a folder; name a file")
        elif path.is_file() or not path.exists():
            require_writable(path.parent)


def _write_outputs(arguments: Namespace, instance: Instance, result: Result) -> None:
    if arguments.out and arguments.out.suffix.lower() == ".sol":
        from dvrp.formats.plans.solution import write_solution

        write_solution(arguments.out, instance, result.plan)
    elif arguments.out:
        content = plan_to_dict(result.plan, instance.clock)
        if options := read_options(arguments):
            content["read"] = options  # so that `dvrp check` need not be told them again
        write_text(arguments.out, json.dumps(content, indent=1) + "\n")
    if arguments.stops:
        write_stop_lists(arguments.stops, instance, result.plan)
    if arguments.geojson:
        write_geojson(arguments.geojson, instance, result.plan)
    if arguments.html:
        from dvrp.replay.page import replay_page

        write_text(arguments.html, replay_page(instance, result))
    if written := _outputs(arguments).values():
        print(f"wrote {', '.join(map(str, written))}")
