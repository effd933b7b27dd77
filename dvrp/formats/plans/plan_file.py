"""Plans as JSON."""

import json
import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

from dvrp.formats.text.clock import show_time
from dvrp.formats.text.files import blaming, decode, read_bytes
from dvrp.problem import Clock, Goods, InputError, Leg, Plan, Unserved
from dvrp.problem.errors import require_format, require_number

FORMAT = 2


def plan_to_dict(plan: Plan, clock: Clock | None = None) -> dict[str, Any]:
    def leg_to_dict(leg: Leg) -> dict[str, Any]:
        times = {"decided": leg.decided, "depart": leg.depart, "arrive": leg.arrive}
        shown = {f"{name}_at": show_time(t, clock) for name, t in times.items()} if clock else {}
        return {"to": leg.to, **times, **shown}

    vehicles: list[dict[str, Any]] = [
        {"legs": list(map(leg_to_dict, own))} for own in plan.vehicles
    ]
    if plan.types:
        vehicles = [{"type": id_, **rest} for id_, rest in zip(plan.types, vehicles, strict=True)]
    return {
        **({"format": FORMAT, "goods": plan.goods.value} if plan.goods else {"format": 1}),
        "instance": plan.instance,
        "cutoff": plan.cutoff,
        "slices": plan.slices,
        "cost": plan.cost,
        "vehicles": vehicles,
        "unserved": [asdict(entry) for entry in plan.unserved],
    }


def plan_from_dict(data: Any) -> Plan:
    require_format("plan", data, FORMAT)
    try:
        require_number("the cut-off", data["cutoff"], 0, 1)
        require_number("the cost", data["cost"])
        return Plan(
            instance=str(data["instance"]),
            cutoff=data["cutoff"],
            slices=data["slices"],
            cost=data["cost"],
            vehicles=tuple(tuple(map(_leg, vehicle["legs"])) for vehicle in data["vehicles"]),
            unserved=tuple(Unserved(str(u["request"]), u["reason"]) for u in data["unserved"]),
            goods=None if data["format"] == 1 else _goods(data["goods"]),
            types=tuple(str(vehicle["type"]) for vehicle in data["vehicles"] if "type" in vehicle),
        )
    except KeyError as error:
        raise InputError(f"the plan lacks {error}") from None
    except TypeError as error:
        raise InputError(f"the plan is not laid out as one: {error}") from None


def _goods(name: object) -> Goods:
    if name not in tuple(Goods):
        raise InputError(f"the plan's goods must be loaded or stock, not {name!r}")
    return Goods(str(name))


def _leg(data: Any) -> Leg:
    for name in ("decided", "depart", "arrive"):
        require_number(f"a leg's {name!r}", data[name])
    to = None if data["to"] is None else str(data["to"])
    return Leg(to, data["decided"], data["depart"], data["arrive"])


def parse_json(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None


def read_plan(path: str | os.PathLike[str]) -> Plan:
    with blaming(path):
        return plan_from_dict(parse_json(decode(read_bytes(Path(path))).content))
