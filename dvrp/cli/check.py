"""`dvrp check`: verify a plan."""

from argparse import Namespace
from dataclasses import replace

from dvrp.cli.arguments import read_options
from dvrp.cli.status import Status
from dvrp.formats.plans.drives import KeptDrives, UnknownLegError
from dvrp.formats.plans.former_ids import with_current_ids
from dvrp.formats.plans.plan_file import parse_json, plan_from_dict
from dvrp.formats.plans.reading import as_kept
from dvrp.formats.plans.solution import parse_solution
from dvrp.formats.plans.stated_cost import Reading, best_reading
from dvrp.formats.text.files import blaming, decode, read_bytes
from dvrp.problem import Feature, Goods, Instance, faults
from dvrp.suites.opening import read

_FIRST_RULE = "by the rule that it was made by: stock goods, and no loading time"


def main(arguments: Namespace) -> Status:
    with blaming(arguments.plan):
        text = decode(read_bytes(arguments.plan)).content
    load = _plan if text.lstrip().startswith(("{", "[")) else _solution
    try:
        instance, plan, remarks = load(text, arguments)
    except UnknownLegError as fault:
        print(fault)
        return Status.FAILED
    if found := faults(instance, plan):
        print("\n".join(found))
        return Status.FAILED
    print(
        f"valid: cost {plan.cost:.2f}, {len(plan.vehicles)} vehicle(s), "
        f"{len(plan.unserved)} unserved" + (f" ({'; '.join(remarks)})" if remarks else "")
    )
    return Status.DONE


def _plan(text: str, arguments: Namespace) -> Reading:
    with blaming(arguments.plan):
        plan = plan_from_dict(data := parse_json(text))
        kept = as_kept(data.get("read", {}), [arguments.file.parent, arguments.plan.parent])
        given = read_options(arguments)
        drives = KeptDrives(data["roads"]) if "roads" in data and "roads" not in given else None
    options = kept | given
    instance = read(arguments.file, **options | ({"roads": drives} if drives else {}))
    remarks = [f"read with {', '.join(f'{k} {v}' for k, v in options.items())}"] if kept else []
    if (renamed := with_current_ids(plan, instance)) is not plan:
        plan = renamed
        remarks.append("it names the orders as an earlier dvrp read them")
    if drives:
        drives.require_legs(instance, plan)
        remarks.append("on the distances and times that the plan keeps; --roads asks again")
    if plan.goods is None and _names_a_rule(arguments):
        plan = replace(plan, goods=instance.goods)
    elif plan.goods is None and _loads(instance):
        remarks.append(_FIRST_RULE)
    return Reading(instance, plan, remarks)


def _solution(text: str, arguments: Namespace) -> Reading:
    """Releases bind only loaded goods, whose trips cannot leave before them."""
    with blaming(arguments.plan):
        solution = parse_solution(text)
    day, remarks = read(arguments.file, **read_options(arguments)), []
    # Since goods can be loaded, our files for them have stated a cut-off.
    is_older = solution.cutoff is None and not any(feature.is_in(day) for feature in Feature)
    if is_older and _loads(day) and day.travel is None and not _names_a_rule(arguments):
        day = replace(day, goods=Goods.STOCK, depot=replace(day.depot, loading=0))
        remarks = ["with stock goods and no loading time, as it states no cut-off"]
    own = day.default_cutoff if day.goods is Goods.LOADED else 0.0
    with blaming(arguments.plan):
        reading = best_reading(solution, day, own if solution.cutoff is None else solution.cutoff)
    return reading._replace(remarks=reading.remarks + remarks)


def _loads(day: Instance) -> bool:
    return day.goods is Goods.LOADED or day.depot.loading > 0


def _names_a_rule(arguments: Namespace) -> bool:
    return arguments.goods is not None or arguments.loading is not None
