"""The dispatcher's state as JSON, with no pickles."""

import json
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from dvrp.dispatch.result import Decision
from dvrp.dispatch.settings import Budget, Rules
from dvrp.dispatch.state import Driver, State
from dvrp.problem import Depot, Fleet, InputError, Leg, Metric, Request
from dvrp.problem.errors import require_format

FORMAT = 1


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
    data = {"format": FORMAT, "solver": type(solver).__name__, **asdict(state), "memory": memory}
    return json.dumps(data, default=lambda number: number.item())  # NumPy's scalars


def load_state(text: str, solver: object) -> State:
    try:
        data = json.loads(text)
        require_format("saved day", data, FORMAT)
        state = _build(data)
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"the saved day is damaged: {error!r}") from None
    if data.get("solver") != type(solver).__name__:
        state.memory = {}  # it is another solver's; the plan so far is all that a new one needs
    return state


def _build(data: dict[str, Any]) -> State:
    kinds = {"depot": Depot, "fleet": Fleet, "rules": Rules, "budget": Budget}
    values = {field.name: data[field.name] for field in fields(State)}
    values |= {name: kind(**data[name]) for name, kind in kinds.items()}
    values |= {
        "metric": Metric(data["metric"]),
        "announced": {id_: Request(**request) for id_, request in data["announced"].items()},
        "seen": [Request(**request) for request in data["seen"]],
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


def _decision(data: dict[str, Any]) -> Decision:
    routes = {int(label): tuple(stops) for label, stops in data["routes"].items()}
    centres = {int(label): tuple(map(tuple, own)) for label, own in data["centres"].items()}
    return Decision(**data | {"routes": routes, "centres": centres})
