"""`dvrp generate`: a seeded day, or a static instance made dynamic."""

from argparse import Namespace
from dataclasses import replace

from dvrp.cli.arguments import read_options
from dvrp.cli.status import Status
from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.formats.reader import read
from dvrp.formats.text.files import require_writable, write_text
from dvrp.problem import InputError
from dvrp.suites.generator import generate, make_dynamic


def main(arguments: Namespace) -> Status:
    options = read_options(arguments)
    if arguments.rounded:
        raise InputError("a VRPTEST file cannot say --rounded; pass that to `dvrp solve`")
    if arguments.file is None:
        fleet = {name: options.pop(name) for name in ("capacity", "vehicles") if name in options}
        if options:
            raise InputError(f"--{min(options)} is for reading a file, and none is given")
        requests = 100 if arguments.requests is None else arguments.requests
        instance = generate(requests, arguments.shape or "uniform", arguments.seed)
        instance = replace(instance, fleet=replace(instance.fleet, **fleet))
    elif arguments.requests is not None or arguments.shape:
        raise InputError("--requests and --shape make a new day; they do not go with a file")
    elif arguments.dod is None:
        raise InputError("say how dynamic to make it, as in --dod 0.5")
    elif arguments.out and arguments.out.resolve() == arguments.file.resolve():
        raise InputError(f"--out {arguments.out} would overwrite the input")
    else:
        instance = read(arguments.file, **options)
    if arguments.dod is not None:
        instance = make_dynamic(instance, arguments.dod, arguments.cutoff, arguments.seed)

    text = format_vrptest(instance)
    if arguments.out:
        require_writable(arguments.out.parent)
        write_text(arguments.out, text)
        print(f"wrote {arguments.out}: {instance.name}, {len(instance.requests)} requests")
    else:
        print(text, end="")
    return Status.DONE
