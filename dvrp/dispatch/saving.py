"""The dispatcher's state as JSON, with no pickles."""

import json
import math
from dataclasses import asdict, fields, replace
from typing import Any

import numpy as np

from dvrp.dispatch.result import Decision
from dvrp.dispatch.settings import Budget, Rules
from dvrp.dispatch.state import Driver, State
from dvrp.problem import (
    Depot,
    Fleet,
    Forecast,
    InputError,
    Instance,
    Leg,
    Request,
    Travel,
    VehicleType,
)
from dvrp.problem.errors import require_format

FORMAT = 2
_SOURCES = ("travel", "forecast")  # they are the user's objects, so only their presence is saved


def dump_state(state: State, solver: object) -> str:
    memory = {}
    for name, value in state.memory.items():
        array = np.asarray(value)
        if array.dtype.kind not in "biuf":
            raise InputError(f"the solver's memory {name!r} is not an array of numbers")
        memory[name] = {
            "type": array.dtype.name,
            "shape": array.shape,
            "values": array.ravel().tolist(),
        }
    plain = replace(state, day=replace(state.day, travel=None, forecast=None))
    data = {
        "format": FORMAT,
        "solver": type(solver).__name__,
        "needs": [name for name in _SOURCES if getattr(state.day, name) is not None],
        **asdict(plain, dict_factory=_without_open_bounds),
        "pending": list(state.pending),
        "memory": memory,
    }
    return json.dumps(data, default=lambda number: number.item())  # NumPy's scalars


def load_state(
    text: str, solver: object, travel: Travel | None, forecast: Forecast | None
) -> State:
    try:
        data = json.loads(text)
        require_format("saved day", data, FORMAT)
        data = _from_format_1(data) if data["format"] == 1 else data
        for name, source in zip(_SOURCES, (travel, forecast), strict=True):
            if name in data["needs"] and source is None:
                raise InputError(f"this day was saved with a {name} source; pass it as {name}=")
        state = _build(data)
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"the saved day is damaged: {error!r}") from None
    if travel is not None and "travel" not in data["needs"]:
        raise InputError("this day was saved with straight lines, so it takes no travel=")
    state.day = replace(state.day, travel=travel, forecast=forecast)
    if data.get("solver") != type(solver).__name__:
        state.memory = {}  # it is another solver's; the plan so far is all that a new one needs
    return state


def _without_open_bounds(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON has no infinity. Each is its field's default."""
    return {name: value for name, value in pairs if value not in (-math.inf, math.inf)}


def _from_format_1(data: dict[str, Any]) -> dict[str, Any]:
    day = {name: data[name] for name in ("name", "depot", "metric")}
    return data | {"needs": [], "day": day | {"fleet": data["fleet"] | {"types": []}}}


def _build(data: dict[str, Any]) -> State:
    values = {field.name: data[field.name] for field in fields(State)}
    values |= {
        "day": _day(data["day"]),
        "rules": Rules(**data["rules"]),
        "budget": Budget(**data["budget"]),
        "announced": {id_: Request(**request) for id_, request in data["announced"].items()},
        "seen": [Request(**request) for request in data["seen"]],
        "pending": dict.fromkeys(data["pending"]),
        "drivers": {
            int(label): Driver(**driver | {"legs": [Leg(**leg) for leg in driver["legs"]]})
            for label, driver in data["drivers"].items()
        },
        "routes": {int(label): route for label, route in data["routes"].items()},
        "memory": {
            name: np.array(array["values"], array["type"]).reshape(array["shape"])
            for name, array in data["memory"].items()
        },
        "trace": [_decision(decision) for decision in data["trace"]],
    }
    return State(**values)


def _day(data: dict[str, Any]) -> Instance:
    types = [
        VehicleType(**kind | {"depot": kind["depot"] and Depot(**kind["depot"])})
        for kind in data["fleet"]["types"]
    ]
    fleet = Fleet(**data["fleet"] | {"types": types})
    return Instance(**data | {"depot": Depot(**data["depot"]), "fleet": fleet, "requests": ()})


def _decision(data: dict[str, Any]) -> Decision:
    routes = {int(label): tuple(stops) for label, stops in data["routes"].items()}
    centres = {int(label): tuple(map(tuple, own)) for label, own in data["centres"].items()}
    return Decision(**data | {"routes": routes, "centres": centres})
