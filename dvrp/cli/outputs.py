"""The files that `dvrp solve` writes: checked before the work, and written after it."""

import json
import warnings
from argparse import Namespace
from pathlib import Path

from dvrp.cli.arguments import read_options
from dvrp.dispatch import Result
from dvrp.formats.plans import stops
from dvrp.formats.plans.drives import drives_to_dict
from dvrp.formats.plans.geojson import require_geographic, write_geojson
from dvrp.formats.plans.itinerary import itineraries
from dvrp.formats.plans.plan_file import plan_to_dict
from dvrp.formats.plans.reading import to_keep
from dvrp.formats.plans.solution import write_solution
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import require_closed, require_writable, write_text
from dvrp.problem import InputError, Instance, Plan
from dvrp.roads import Roads, Streets


def outputs(arguments: Namespace) -> dict[str, Path]:
    flags = "out", "stops", "geojson", "html"
    return {flag: path for flag in flags if (path := getattr(arguments, flag))}


def check_outputs(arguments: Namespace, instance: Instance) -> None:
    if arguments.geojson:
        require_geographic(instance)
    taken = [arguments.file, *ReadOptions(**read_options(arguments)).files()]
    wanted = outputs(arguments)
    has_folder = arguments.stops and arguments.stops.suffix.lower() != ".csv"
    for path in [*taken, *wanted.values()] if has_folder else ():
        for alias in (path.absolute(), path.resolve()):
            is_a_list = any(map(Path(alias.name.lower()).match, stops.FILES))
            if is_a_list and _is_same(alias.parent, arguments.stops):
                raise InputError(f"--stops {arguments.stops} would overwrite {path}")
    for flag, path in wanted.items():
        if clash := next((other for other in taken if _is_same(path, other)), None):
            raise InputError(f"--{flag} {path} would overwrite {clash}, an input or another output")
        taken.append(path)
        if flag == "stops" and has_folder:
            require_writable(path)
            for stop_list in stops.files_in(path):
                require_closed(stop_list)
        elif path.is_dir():
            raise InputError(f"--{flag} {path} is a folder; name a file")
        elif path.is_file() or not path.exists():
            require_writable(path.parent)
            require_closed(path)


def _is_same(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)  # through links, and where case is ignored
    return one.resolve() == other.resolve()


def write_outputs(arguments: Namespace, instance: Instance, result: Result) -> None:
    plan = result.plan
    if arguments.out and arguments.out.suffix.lower() == ".sol":
        write_solution(arguments.out, instance, plan)
    elif arguments.out:
        content = plan_to_dict(plan, instance.clock)
        if options := read_options(arguments):
            content["read"] = to_keep(options)
        if arguments.roads:
            content["roads"] = drives_to_dict(instance, plan)
        write_text(arguments.out, json.dumps(content, indent=1) + "\n")
    if arguments.stops:
        stops.write_stop_lists(arguments.stops, instance, plan)

    is_drawn = arguments.geojson or arguments.html
    streets = _streets(arguments.roads, instance, plan) if arguments.roads and is_drawn else None
    if arguments.geojson:
        write_geojson(arguments.geojson, instance, plan, streets)
    if arguments.html:
        from dvrp.replay.page import replay_page

        write_text(arguments.html, replay_page(instance, result, streets))


def _streets(source: str, instance: Instance, plan: Plan) -> Streets:
    routes = [[call.site[1:] for call in own.calls] for own in itineraries(instance, plan)]
    try:
        return Roads(source).streets(routes)
    except InputError as error:  # the plan is sound, and may have taken long to find
        warnings.warn(f"routes are drawn as straight lines, because {error}", stacklevel=1)
        return {}
