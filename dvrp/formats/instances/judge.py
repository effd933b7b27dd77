"""The competition's protocol: a JSON object a line, to the organisers' judge and back."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple, TextIO

from dvrp.formats.instances.waves import empty_day
from dvrp.problem import Depot, Fleet, Goods, InputError, Instance, Matrix, Request
from dvrp.problem.errors import require_positive


class RefusedError(RuntimeError):
    """The judge did not accept an answer. The message is its own."""


class Epoch(NamedTuple):
    requests: list[Request]
    """All that have not left yet, in the day's own time."""
    urgent: set[str]
    """The ids of those that must leave now."""


class Judge:
    def __init__(self, incoming: TextIO, outgoing: TextIO) -> None:
        self._incoming, self._outgoing = incoming, outgoing

    def reset(self) -> tuple[Instance, float, Epoch]:
        """Start its clock. Returns the empty day, the seconds an epoch, and the first epoch."""
        with self._reply("reset", None) as reply:
            info, seen = reply["info"], reply["observation"]
            require_positive("the judge's epoch_tlim", info["epoch_tlim"])
            if info["is_static"]:
                day = _static_day(seen["epoch_instance"])
                opens = day.depot.opens
                day = replace(day, requests=(), orders_until=opens, decisions=(opens,))
            else:
                day = empty_day(_static_day(info["dynamic_context"]))
            if (epochs := info["end_epoch"] - info["start_epoch"] + 1) != len(day.decisions or ()):
                raise InputError(f"the judge has {epochs} epochs, which the rules do not give")
            return day, info["epoch_tlim"], _epoch(seen)

    def step(self, trips: list[list[str]]) -> Epoch | None:
        """Send these off. Returns the next epoch, if there is one."""
        with self._reply("step", [list(map(int, trip)) for trip in trips]) as reply:
            if error := (reply.get("info") or {}).get("error"):
                raise RefusedError(error)
            return None if reply["done"] else _epoch(reply["observation"])

    @contextmanager
    def _reply(self, action: str, data: object) -> Iterator[Any]:
        print(json.dumps({"action": action, "data": data}), file=self._outgoing, flush=True)
        if not (line := self._incoming.readline()):
            raise InputError(f"no reply to `{action}`; this command is for a judge to start")
        try:
            yield json.loads(line)
        except InputError:
            raise
        except (KeyError, IndexError, TypeError, ValueError, AttributeError) as error:
            cause = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise InputError(f"the judge's reply to `{action}` cannot be used: {cause}") from None


def _static_day(given: Any) -> Instance:
    """Places go by the judge's numbers, with the depot at 0."""
    places = range(len(given["coords"]))
    ids, driving = list(map(str, places)), given["duration_matrix"]
    (x, y), (opens, closes) = given["coords"][0], given["time_windows"][0]
    return Instance(
        "waves",
        Depot(x, y, opens, closes, id=ids[0]),
        Fleet(given["capacity"], reloads=False),
        tuple(_requests(given, places, places, 0)),
        goods=Goods.LOADED,
        travel=Matrix(ids, driving, driving),
    )


def _epoch(observation: Any) -> Epoch:
    given, now = observation["epoch_instance"], observation["planning_starttime"]
    ids = given["request_idx"]
    urgent = {str(id_) for id_, must in zip(ids, given["must_dispatch"], strict=True) if must}
    return Epoch(_requests(given, ids, given["customer_idx"], now), urgent)


def _requests(given: Any, ids: Any, places: Any, now: float) -> list[Request]:
    """The first row is the depot's. Windows count from `now`."""
    keys = ("coords", "demands", "service_times", "time_windows")
    rows = list(zip(ids, places, *(given[key] for key in keys), strict=True))
    return [
        Request(str(id_), x, y, size, now, service, now + earliest, now + latest, str(place))
        for id_, place, (x, y), size, service, (earliest, latest) in rows[1:]
    ]
