"""`dvrp generate`: a seeded day, a planner's orders, or a static instance made dynamic."""

import shlex
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from dvrp.cli.arguments import read_options
from dvrp.cli.status import Status
from dvrp.formats.instances.writing import format_instance
from dvrp.formats.reading.reader import read
from dvrp.formats.text.files import require_writable, write_text
from dvrp.problem import InputError, Instance
from dvrp.suites.couriers import COURIER_FLAGS, courier_day
from dvrp.suites.generator import generate, make_dynamic
from dvrp.suites.town import FLAGS, format_orders, town_day

_REQUESTS = 100


def main(arguments: Namespace) -> Status:
    options, out = read_options(arguments), arguments.out
    is_orders = arguments.file is None and out is not None and out.suffix.lower() == ".csv"
    if (arguments.couriers or arguments.town is not None) and not is_orders:
        flag = "--couriers" if arguments.couriers else "--town"
        raise InputError(f"{flag} is for a new order file, as with --out day.csv")
    day = _orders(arguments, options) if is_orders else _instance(arguments, options)
    text = format_orders(day) if is_orders else format_instance(day)
    if out is None:
        print(text, end="")
        return Status.DONE
    require_writable(out.parent)
    write_text(out, text)
    print(f"wrote {out}: {day.name}, {len(day.requests)} requests")
    if is_orders:
        flags = (
            f"{COURIER_FLAGS} --hour-cost 20" if arguments.couriers else f"{FLAGS} --promise 180"
        )
        print(f"plan it with: dvrp solve {shlex.quote(str(out))} {flags}")
    return Status.DONE


def _orders(arguments: Namespace, options: dict[str, Any]) -> Instance:
    if arguments.dod is not None:
        raise InputError("--dod is for instance files; orders come in through the day")
    if options:
        raise InputError(f"an order file cannot say {_flag(options)}; pass that to `dvrp solve`")
    orders = _REQUESTS if arguments.requests is None else arguments.requests
    draw = courier_day if arguments.couriers else town_day
    return draw(orders, arguments.shape or "clustered", arguments.seed, arguments.town or 0)


def _instance(arguments: Namespace, options: dict[str, Any]) -> Instance:
    if unsaid := options.keys() & {"rounded", "rounding", "goods", "orders_until"}:
        raise InputError(f"an instance file cannot say {_flag(unsaid)}; pass that to `dvrp solve`")
    if arguments.file is None:
        fleet = {name: options.pop(name) for name in ("capacity", "vehicles") if name in options}
        if options:
            raise InputError(f"{_flag(options)} is for reading a file, and none is given")
        requests = _REQUESTS if arguments.requests is None else arguments.requests
        day = generate(requests, arguments.shape or "uniform", arguments.seed)
        day = replace(day, fleet=replace(day.fleet, **fleet))
    elif arguments.requests is not None or arguments.shape:
        raise InputError("--requests and --shape make a new day; they do not go with a file")
    elif arguments.dod is None:
        raise InputError("say how dynamic to make it, as in --dod 0.5")
    elif arguments.out and arguments.out.resolve() == arguments.file.resolve():
        raise InputError(f"--out {arguments.out} would overwrite the input")
    else:
        day = read(arguments.file, **options)
    if arguments.dod is None:
        return day
    return make_dynamic(day, arguments.dod, arguments.cutoff, arguments.seed)


def _flag(names: Iterable[str]) -> str:
    return f"--{min(names).replace('_', '-')}"
