"""`dvrp check`: verify a plan."""

from argparse import Namespace
from dataclasses import replace

from dvrp.cli.arguments import read_options
from dvrp.cli.status import Status
from dvrp.formats.files import blaming, decode, read_bytes
from dvrp.formats.plan_file import parse_json, plan_from_dict
from dvrp.formats.reader import read
from dvrp.formats.solution import plan_from_solution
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
        f"valid: cost {plan.cost:.2f}, {len(plan.vehicles)} vehicle(s), {len(plan.unserved)} unserved{remark}"
    )
    return Status.DONE


def _solution(text: str, instance: Instance) -> tuple[Instance, Plan, str]:
    """CVRPLIB's costs are mostly of rounded distances, and its files do not say so."""
    plan = plan_from_solution(text, instance)
    if faults(instance, plan) and instance.metric is Metric.EUCLIDEAN:
        rounded = replace(instance, metric=Metric.ROUNDED)
        if not faults(rounded, other := plan_from_solution(text, rounded)):
            exact = plan_from_solution(text, instance, use_stated_cost=False)
            return rounded, other, f" (with rounded distances; {exact.cost:.2f} unrounded)"
    return instance, plan, ""
