"""`dvrp check`: verify a plan."""

from argparse import Namespace
from dataclasses import replace

from dvrp.cli.arguments import read_options
from dvrp.cli.status import Status
from dvrp.formats.plans.plan_file import parse_json, plan_from_dict
from dvrp.formats.plans.solution import plan_from_solution, with_stated_cost
from dvrp.formats.reader import read
from dvrp.formats.text.files import blaming, decode, read_bytes
from dvrp.problem import InputError, Instance, Metric, Plan, faults


def main(arguments: Namespace) -> Status:
    with blaming(arguments.plan):
        text = decode(read_bytes(arguments.plan)).content
        data = parse_json(text) if text.lstrip().startswith(("{", "[")) else None
        plan = None if data is None else plan_from_dict(data)
        stored = data.get("read", {}) if data else {}
        if not isinstance(stored, dict):
            raise InputError("its `read` must hold the options that the file was read with")
    options = stored | read_options(arguments)
    instance = read(arguments.file, **options)
    remark = f" (read with {', '.join(f'{k} {v}' for k, v in options.items())})" if stored else ""
    if plan is None:
        with blaming(arguments.plan):
            instance, plan, remark = _solution(text, instance)

    if found := faults(instance, plan):
        print("\n".join(found))
        return Status.FAILED
    print(
        f"valid: cost {plan.cost:.2f}, {len(plan.vehicles)} vehicle(s), "
        f"{len(plan.unserved)} unserved{remark}"
    )
    return Status.DONE


def _solution(text: str, instance: Instance) -> tuple[Instance, Plan, str]:
    """CVRPLIB's costs are mostly of rounded distances, and its files do not say so."""
    exact, stated = plan_from_solution(text, instance)
    if instance.metric is Metric.EUCLIDEAN and stated not in (None, exact.cost):
        rounded = replace(instance, metric=Metric.ROUNDED)
        plan, _ = plan_from_solution(text, rounded)
        if plan.cost == stated:
            return rounded, plan, f" (with rounded distances; {exact.cost:.2f} unrounded)"
    return instance, with_stated_cost(exact, stated), ""
