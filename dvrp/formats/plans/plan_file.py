"""Plans as JSON."""

import json
import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

from dvrp.formats.text.clock import show_time
from dvrp.formats.text.files import blaming, decode, read_bytes
from dvrp.problem import Action, Breakdown, Clock, Goods, InputError, Leg, Plan, Unserved
from dvrp.problem.delays import Delays
from dvrp.problem.errors import require_format, require_number

FORMAT = 3
"""Format 2 had no actions, refusals, delays or breakdowns, so it reads as a plan with none."""


def plan_to_dict(plan: Plan, clock: Clock | None = None) -> dict[str, Any]:
    def leg_to_dict(leg: Leg) -> dict[str, Any]:
        times = {"decided": leg.decided, "depart": leg.depart, "arrive": leg.arrive}
        shown = {f"{name}_at": show_time(t, clock) for name, t in times.items()} if clock else {}
        action = {"action": leg.action.value} if leg.action else {}
        delay = {"delay": leg.delay} if leg.delay else {}
        return {"to": leg.to, **action, **times, **shown, **delay}

    vehicles: list[dict[str, Any]] = [
        {"legs": list(map(leg_to_dict, own))} for own in plan.vehicles
    ]
    if plan.types:
        vehicles = [{"type": id_, **rest} for id_, rest in zip(plan.types, vehicles, strict=True)]
    surprises = {
        "refused": list(plan.refused) or None,
        "off_plan_from": plan.off_plan_from,
        "delays": plan.delays and asdict(plan.delays),
        "breakdowns": list(map(asdict, plan.breakdowns)) or None,
    }
    return {
        **({"format": FORMAT, "goods": plan.goods.value} if plan.goods else {"format": 1}),
        "instance": plan.instance,
        "cutoff": plan.cutoff,
        "slices": plan.slices,
        "cost": plan.cost,
        "vehicles": vehicles,
        "unserved": [asdict(entry) for entry in plan.unserved],
        **{name: value for name, value in surprises.items() if value is not None},
    }


def plan_from_dict(data: Any) -> Plan:
    require_format("plan", data, FORMAT)
    try:
        require_number("the cut-off", data["cutoff"], 0, 1)
        require_number("the cost", data["cost"])
        if (off_plan_from := data.get("off_plan_from")) is not None:
            require_number("the plan's 'off_plan_from'", off_plan_from)
        return Plan(
            instance=str(data["instance"]),
            cutoff=data["cutoff"],
            slices=data["slices"],
            cost=data["cost"],
            vehicles=tuple(tuple(map(_leg, vehicle["legs"])) for vehicle in data["vehicles"]),
            unserved=tuple(Unserved(str(u["request"]), u["reason"]) for u in data["unserved"]),
            goods=None if data["format"] == 1 else _goods(data["goods"]),
            types=tuple(str(vehicle["type"]) for vehicle in data["vehicles"] if "type" in vehicle),
            refused=_among_unserved(data.get("refused", ()), data, "refuses"),
            off_plan_from=off_plan_from,
            delays=Delays(**data["delays"]) if data.get("delays") else None,
            breakdowns=tuple(_breakdown(entry, data) for entry in data.get("breakdowns", ())),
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
    action, delay = data.get("action"), data.get("delay", 0.0)
    require_number("a leg's 'delay'", delay)
    if action not in ((None, Action.END) if to is None else (None, Action.PICKUP, Action.MOVE)):
        raise InputError(
            "a leg's action must be pickup or move if it leads to an order, "
            f"and end if it does not; not {action!r}"
        )
    leg = Leg(to, data["decided"], data["depart"], data["arrive"])
    return leg.marked(action and Action(action), delay)


def _among_unserved(listed: Any, data: Any, verb: str) -> tuple[str, ...]:
    ids = tuple(map(str, listed))
    if served := set(ids).difference(str(entry["request"]) for entry in data["unserved"]):
        raise InputError(f"the plan {verb} request {min(served)}, but does not list it as unserved")
    return ids


def _breakdown(entry: Any, data: Any) -> Breakdown:
    require_number("a breakdown's time", entry["time"])
    if (vehicle := entry["vehicle"]) is not None:
        require_number("a breakdown's vehicle", vehicle, 0, len(data["vehicles"]) - 1, whole=True)
    on_board = _among_unserved(entry.get("on_board", ()), data, "leaves on board")
    return Breakdown(entry["time"], vehicle, on_board)


def parse_json(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None


def read_plan(path: str | os.PathLike[str]) -> Plan:
    with blaming(path):
        return plan_from_dict(parse_json(decode(read_bytes(Path(path))).content))
