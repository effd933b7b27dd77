"""The dispatcher's state as JSON, with no pickles."""

import json
import math
from dataclasses import asdict, fields, replace
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from dvrp.dispatch.model.result import Decision
from dvrp.dispatch.model.settings import Budget, Rules
from dvrp.dispatch.state.state import Driver, State
from dvrp.problem import (
    Action,
    Depot,
    Fleet,
    Forecast,
    InputError,
    Instance,
    Leg,
    Pickup,
    Request,
    Site,
    Travel,
    VehicleType,
)
from dvrp.problem.errors import require_format

FORMAT = 3
_ALWAYS_SAVED = ("decided", "ids", "unserved", "reported", "routes", "cost", "seconds_spent")
_SOURCES = ("travel", "forecast")  # they are the user's objects, so only their presence is saved


def dump_state(state: State, solver: object) -> str:
    plain = replace(state, day=replace(state.day, travel=None, forecast=None))
    data = {
        "format": FORMAT,
        "solver": type(solver).__name__,
        "needs": [name for name in _SOURCES if getattr(state.day, name) is not None],
        **asdict(plain, dict_factory=_without_open_bounds),
        "pending": list(state.pending),
        "memory": memory_of(state),
    }
    return json.dumps(data, default=as_json)


def memory_of(state: State) -> dict[str, NDArray[Any]]:
    memory = {name: np.asarray(value) for name, value in state.memory.items()}
    for name, array in memory.items():
        if array.dtype.kind not in "biuf":
            raise InputError(f"the solver's memory {name!r} is not an array of numbers")
    return memory


def as_json(value: Any) -> Any:
    """A part of the state that is an array, one of NumPy's scalars, or a dataclass."""
    if isinstance(value, np.ndarray):
        return {"type": value.dtype.name, "shape": value.shape, "values": value.ravel().tolist()}
    if isinstance(value, np.generic):
        return value.item()
    return asdict(value, dict_factory=_without_open_bounds)


def load_state(
    text: str, solver: object, travel: Travel | None, forecast: Forecast | None
) -> State:
    try:
        data = json.loads(text)
        require_format("saved day", data, FORMAT)
        data = _from_format_1(data) if data["format"] == 1 else data
        data = _from_format_2(data) if data["format"] <= 2 else data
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


def _from_format_2(data: dict[str, Any]) -> dict[str, Any]:
    """A driver's place and load now follow from its legs. Its distance bound nothing then."""
    kept = ("ready", "legs", "reported")
    drivers = {label: {name: old[name] for name in kept} for label, old in data["drivers"].items()}
    return data | {"drivers": drivers}


def _build(data: dict[str, Any]) -> State:
    values: dict[str, Any] = {}
    for field in fields(State):
        if field.name in data:  # formats 1 and 2 lack the fields of a live day
            is_by_number = get_args(field.type)[:1] == (int,) and isinstance(data[field.name], dict)
            own = data[field.name]
            values[field.name] = {int(key): own[key] for key in own} if is_by_number else own
    values |= {
        "day": _day(data["day"]),
        "rules": Rules(**data["rules"]),
        "budget": Budget(**data["budget"]),
        "announced": {id_: _request(request) for id_, request in data["announced"].items()},
        "unseen": {id_: _request(request) for id_, request in data.get("unseen", {}).items()},
        "seen": [_request(request) for request in data["seen"]],
        "pending": dict.fromkeys(data["pending"]),
        "drivers": {
            int(label): Driver(**driver | {"legs": _legs(driver["legs"])})
            for label, driver in data["drivers"].items()
        },
        "recalled": {int(label): _legs(legs) for label, legs in data.get("recalled", {}).items()},
        "memory": {
            name: np.array(array["values"], array["type"]).reshape(array["shape"])
            for name, array in data["memory"].items()
        },
        "trace": [_decision(decision) for decision in data["trace"]],
    }
    if lacking := [name for name in _ALWAYS_SAVED if name not in data]:
        raise KeyError(lacking[0])
    return State(**values)


def _legs(data: list[dict[str, Any]]) -> list[Leg]:
    return [
        Leg(leg["to"], leg["decided"], leg["depart"], leg["arrive"]).marked(
            leg.get("action") and Action(leg["action"]), leg.get("delay", 0.0)
        )
        for leg in data
    ]


def _request(data: dict[str, Any]) -> Request:
    pickup = data.get("pickup")
    return Request(**_with_tuples(data) | {"pickup": pickup and Pickup(**pickup)})


def _kind(data: dict[str, Any]) -> VehicleType:
    sites = {
        name: Site(*data[name])
        for name in ("start_at", "end_at")
        if isinstance(data.get(name), list)
    }
    return VehicleType(
        **_with_tuples(data) | sites | {"depot": data["depot"] and Depot(**data["depot"])}
    )


def _with_tuples(data: dict[str, Any]) -> dict[str, Any]:
    return {
        name: tuple(value) if isinstance(value, list) else value for name, value in data.items()
    }


def _day(data: dict[str, Any]) -> Instance:
    types = [_kind(kind) for kind in data["fleet"]["types"]]
    fleet = Fleet(**_with_tuples(data["fleet"]) | {"types": types})
    return Instance(**data | {"depot": Depot(**data["depot"]), "fleet": fleet, "requests": ()})


def _decision(data: dict[str, Any]) -> Decision:
    routes = {int(label): tuple(stops) for label, stops in data["routes"].items()}
    centres = {int(label): tuple(map(tuple, own)) for label, own in data["centres"].items()}
    return Decision(**data | {"routes": routes, "centres": centres})
