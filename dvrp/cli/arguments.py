"""The command line's grammar."""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from dvrp import __version__
from dvrp.cli.hydra_flags import (
    add_config_dir,
    add_hydra_flags,
    asks_to_be_shown,
    refuse_other_hydra_flags,
)
from dvrp.cli.live_flags import add_live_flags, live_overrides
from dvrp.cli.serve_flags import add_serve_arguments

_OVERRIDES = """\
overrides (a comma sweeps, as in algo=pso,de):
  algo=        pso, de, ga, cmaes, sisr, pyvrp, insertion, hindsight, or my_file.MyClass
  encoding=    clusters, priorities, tour        penalty=   none, fleet
  cutoff=      0 to 1                            commitment=, slices=
  budget.scale=, budget.seconds=                 algo.inertia=, encoding.k=, ...
"""
_WAVES_OVERRIDES = """\
overrides:
  algo=            sisr (default), pyvrp, insertion, or my_file.MyClass
  budget.scale=    a share of the judge's time limit (default 1)
  budget.seconds=  for the whole day, within that limit
"""
_SWEEP_OVERRIDES = """\
  experiment=  table2, table4, table6, table8, figures, paper, solvers, equal_time, frontier,
               thesis, ablation, euro, vienna, meals, or a YAML file
  suite=       auto, kilby, euro, vienna, meals, synthetic, or a file or folder (with read.*=)
  instances=c50,tai75a   seeds=30   workers=   backend=local|dask|slurm
  read.vehicles=3,4,5 read.promise=60,120   what if: any reading flag of `dvrp solve`
  delays=0.3 margin=0,0.1,0.2 on_time=0.95  what margin keeps so many orders on time?
  decide=  answer=  keep_vehicle=  breakdowns=  replan=   as the flags of `dvrp solve`
  out=   store=   dry_run=true
"""
_TUNE_OVERRIDES = """\
overrides: those of `dvrp run`, and
  'algo.hot=interval(0.1,2)'           search these real numbers; tag(log,interval(...)) by ratio
  'algo.removed=range(5,20)'           search 5, 6, ..., 19
  'algo.lookahead=choice(true,false)'  search these values
  cutoff=0.5,0.7  read.vehicles=3,4    not searched: every trial meets each of them
  trials=30  holdout=0.3  seeds=2      the settings to try; the share of the days for the verdict
"""
_COSTS = {
    "fixed": "vehicle that goes out",
    "hour": "hour from a driver's first loading to the last return",
    "wait": "minute from an order's release until its delivery begins",
    "late": "minute past a latest time, which is then soft",
}
_READ_FLAGS: dict[str, dict[str, Any]] = {
    "capacity": {"help": "what a vehicle holds: a number, or as in weight=1200,volume=9"},
    "vehicles": {"type": int, "help": "the size of the fleet (default: as many as needed)"},
    "day": {"help": "working hours, as 08:00-18:00 or 0-480"},
    "speed": {"type": float, "help": "km/h with lat and lon; an hour's distance with clock times"},
    "depot": {"help": "a row's id, or x,y, or lat,lon (default: the row called depot)"},
    "date": {"help": "the day to plan, where timestamps fall on several"},
    "goods": {
        "choices": ["loaded", "stock"],
        "help": "loaded: an order goes on board after its release (the default for orders)",
    },
    "promise": {
        "type": float,
        "metavar": "MINUTES",
        "help": "an order with no latest time must begin within this long of its release",
    },
    "orders_until": {"metavar": "TIME", "help": "when ordering closes, so that nobody waits on"},
    "loading": {
        "type": float,
        "metavar": "MINUTES",
        "help": "the time at the depot before each trip (default: the depot row's service)",
    },
    "fleet": {"metavar": "FILE", "help": "a table of types of vehicle, with depots and shifts"},
    "end_at": {"metavar": "PLACE", "help": "where vehicles end: a row's id, or anywhere"},
    "max_distance": {"type": float, "metavar": "DISTANCE", "help": "a vehicle's range for the day"},
    **{
        f"{name}_cost": {"type": float, "metavar": "COST", "help": f"for each {unit}"}
        for name, unit in _COSTS.items()
    },
    "places": {"metavar": "FILE", "help": "coordinates by id, for orders that name their place"},
    "distances": {"metavar": "FILE", "help": "a square table by id, or rows of from,to,value"},
    "times": {"metavar": "FILE", "help": "driving times in the same form; minutes on a clock day"},
    "roads": {"metavar": "SOURCE", "help": "an .osm.pbf map, or the address of an OSRM server"},
    "history": {"metavar": "PATH", "help": "past days' orders, as the forecast: a file or folder"},
    "waves": {
        "type": int,
        "metavar": "SEED",
        "help": "draw the EURO-NeurIPS 2022 competition's day from a static VRPTW file",
    },
    "rounding": {
        "choices": ["nearest", "dimacs"],
        "help": "round distances to whole numbers, as CVRPLIB does, or cut them to one decimal",
    },
    "rounded": {"action": "store_true", "help": "the same as --rounding nearest"},
    "column": {
        "action": "append",
        "metavar": "ROLE=TITLE",
        "help": 'name a column, as in demand="Total kg"; may be repeated',
    },
    "fleet_column": {
        "action": "append",
        "metavar": "ROLE=TITLE",
        "help": 'name a column of the fleet, as in capacity="Max kg"; may be repeated',
    },
    "encoding": {"help": "the file's code page, such as cp1252"},
    "decimal": {"choices": [".", ","], "metavar": "MARK", "help": "the decimal mark, if unclear"},
    "sheet": {"help": "the worksheet with the orders"},
}


def read_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The reading flags that were given, as JSON holds them."""
    from dvrp.formats.reading.options import ReadOptions

    return ReadOptions(**{name: getattr(arguments, name) for name in _READ_FLAGS}).given()


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = _parser()
    words = list(argv)
    for index in reversed(range(1, len(words))):  # argparse would take -33.9,18.4 for a flag
        if words[index - 1] in ("--depot", "--end-at") and re.match(r"-[\d.]", words[index]):
            words[index - 1 : index + 1] = [f"{words[index - 1]}={words[index]}"]
    refuse_other_hydra_flags(parser, words)
    arguments, rest = parser.parse_known_args(words)
    if rest and (not hasattr(arguments, "overrides") or any(word[:1] == "-" for word in rest)):
        parser.error(f"unrecognised arguments: {' '.join(rest)}")
    if further := rest + live_overrides(arguments):
        arguments.overrides += further
    arguments.module = "show" if asks_to_be_shown(parser, arguments) else arguments.command
    return arguments


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "dvrp", description="A workbench for the Dynamic Vehicle Routing Problem."
    )
    parser.add_argument("--version", action="version", version=f"dvrp {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, overrides: str | None = None) -> argparse.ArgumentParser:
        added = commands.add_parser(
            name,
            help=purpose,
            description=purpose,
            epilog=overrides,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        if overrides and name != "tune":
            add_hydra_flags(added)
        return added

    run = command(
        "run", "run a sweep, and make its tables and report", _OVERRIDES + _SWEEP_OVERRIDES
    )
    run.add_argument("-m", "--multirun", action="store_true", help="accepted; commas always sweep")
    run.add_argument("-r", "--run", action="store_true", help=argparse.SUPPRESS)
    run.add_argument("overrides", nargs="*", metavar="OVERRIDE")

    tune = command("tune", "search for a solver's best setting, and test it", _TUNE_OVERRIDES)
    tune.add_argument("overrides", nargs="*", metavar="OVERRIDE")
    tune.add_argument("-m", "--multirun", action="store_true", help=argparse.SUPPRESS)
    add_config_dir(tune)

    solve = command("solve", "plan one day (with algo=sisr by default)", _OVERRIDES)
    solve.add_argument("file", type=Path, help="a benchmark instance, or orders in CSV or xlsx")
    solve.add_argument("overrides", nargs="*", metavar="OVERRIDE")
    solve.add_argument("--seed", type=int, default=0)
    solve.add_argument("--out", type=Path, help="the plan as JSON; as a VRPLIB solution if *.sol")
    solve.add_argument("--stops", type=Path, help="a folder for each driver's stops, or one *.csv")
    solve.add_argument("--geojson", type=Path, help="the routes, for orders with lat and lon")
    solve.add_argument("--html", type=Path, help="a replay of the day, in one offline page")
    add_live_flags(solve)

    serve = command("serve", "run a live day, with a board and drivers' pages", _OVERRIDES)
    add_serve_arguments(serve)

    waves = command("waves", "play a day under the EURO-NeurIPS 2022 judge", _WAVES_OVERRIDES)
    waves.add_argument("overrides", nargs="*", metavar="OVERRIDE")
    waves.add_argument("--seed", type=int, default=0)

    check = command("check", "verify a plan or a .sol file against its instance")
    check.add_argument("file", type=Path)
    check.add_argument("plan", type=Path)

    generate = command("generate", "make a seeded day, or make a static instance dynamic")
    generate.add_argument("file", type=Path, nargs="?", help="a static instance")
    generate.add_argument("--requests", type=int, help="default 100")
    generate.add_argument("--shape", help="uniform (default), clustered or heavy")
    generate.add_argument("--dod", type=float, help="the share of requests unknown at the start")
    generate.add_argument("--cutoff", type=float, default=0.5, help="they come before this")
    generate.add_argument("--seed", type=int, default=0)
    generate.add_argument(
        "--out", type=Path, help="an instance file, or a planner's orders if *.csv"
    )
    generate.add_argument("--town", type=int, help="for orders: another town's customers")
    generate.add_argument(
        "--couriers", action="store_true", help="for orders: each is fetched, then delivered"
    )

    for reader in (solve, serve, check, generate):
        group = reader.add_argument_group("reading the file")
        for name, options in _READ_FLAGS.items():
            group.add_argument(f"--{name.replace('_', '-')}", **options)

    report = command("report", "rebuild a sweep's report without running anything")
    report.add_argument("folder", type=Path)
    report.add_argument(
        "--take",
        type=Path,
        action="append",
        default=[],
        metavar="OTHER",
        help="first put that sweep's runs in place of those with the same method and overrides",
    )
    data = command("data", "fetch a benchmark's files")
    data.add_argument("action", choices=["fetch"])
    data.add_argument(
        "suite", nargs="?", default="kilby", help="kilby (default), euro, vienna or meals"
    )
    data.add_argument("--url", help="a mirror of the folder that holds them")
    return parser
