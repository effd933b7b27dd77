"""What each event changed in a dispatcher, so that a day can be rebuilt with no solver.

A change is a list of edits to the JSON of `Dispatcher.save`. Each edit is a path, and then nothing
to delete the entry, a value to set it, or a start, a stop and items to splice into a list.
"""

import json
import operator
from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from itertools import compress, count, takewhile
from typing import Any

import numpy as np

from dvrp.dispatch.dispatcher import Dispatcher
from dvrp.dispatch.state.saving import as_json, memory_of
from dvrp.dispatch.state.state import Driver, State
from dvrp.problem import Instance

Edit = tuple[Any, ...]
_Path = tuple[str, ...]


class Journal:
    """It compares the dispatcher with a copy of what was last kept."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        self.keep()

    def change(self) -> list[Edit]:
        state = self._dispatcher._state
        state.memory = memory_of(state)
        return list(_edits((), self._kept, state))

    def keep(self) -> None:
        self._kept = copy_of(self._dispatcher._state)

    def undo(self) -> None:
        """Go back to what was last kept. A clock that has only moved on stays where it is."""
        if not is_only_time(_edits((), self._kept, self._dispatcher._state)):
            self._dispatcher._state = copy_of(self._kept)


def is_only_time(change: Iterable[Edit]) -> bool:
    return all(edit[0] == ("now",) for edit in change)


def dump_change(change: list[Edit]) -> str:
    return json.dumps(change, default=as_json, separators=(",", ":"))


def with_changes(saved: str, changes: Iterable[str]) -> str:
    """The result has the format of `saved`, so `Dispatcher.restore` migrates it as any other."""
    data = json.loads(saved)
    for change in changes:
        for (*parents, name), *what in json.loads(change):
            holder = data
            for parent in parents:
                holder = holder[parent]
            if not what:
                del holder[name]
            elif len(what) == 1:
                holder[name] = what[0]
            else:
                holder[name][what[0] : what[1]] = what[2]
    return json.dumps(data)


def copy_of(state: State) -> State:
    """It shares only what is never changed in place: requests, legs and the solver's arrays."""
    return replace(
        state, **{field.name: _copied(getattr(state, field.name)) for field in fields(state)}
    )


def _copied(value: Any) -> Any:
    if isinstance(value, Driver):
        return replace(value, legs=value.legs.copy())
    if isinstance(value, dict) and isinstance(
        next(iter(value.values()), None), list | dict | Driver
    ):
        return {key: _copied(own) for key, own in value.items()}
    return value.copy() if isinstance(value, dict | list) else value


def _edits(path: _Path, old: Any, new: Any) -> Iterator[Edit]:
    if old is new:
        return
    if isinstance(new, State | Driver | Instance):
        for name in (field.name for field in fields(new)):
            yield from _edits((*path, name), getattr(old, name), getattr(new, name))
    elif isinstance(new, list) or path == ("pending",):  # which is saved as a list
        yield from _splice(path, list(old), list(new))
    elif isinstance(new, dict):
        yield from _entries(path, old, new)
    elif not np.array_equal(old, new) if isinstance(new, np.ndarray) else old != new:
        yield path, new


def _splice(path: _Path, old: list[Any], new: list[Any]) -> Iterator[Edit]:
    if old == new:
        return
    start = _shared(old, new)
    end = _shared(old[start:][::-1], new[start:][::-1])
    yield path, start, len(old) - end, new[start : len(new) - end]


def _shared(old: list[Any], new: list[Any]) -> int:
    """How many items both begin with."""
    suspects = compress(count(), map(operator.is_not, old, new))
    return next((index for index in suspects if old[index] != new[index]), min(len(old), len(new)))


def _entries(path: _Path, old: dict[Any, Any], new: dict[Any, Any]) -> Iterator[Edit]:
    """Their order counts, so an entry that has moved is deleted and set again."""
    keys, kept = list(new), old
    if keys[: len(old)] != list(old):
        rest = iter(old)
        kept = {key: old[key] for key in takewhile(lambda key: key in rest, keys)}
        yield from (((*path, str(key)),) for key in old if key not in kept)
    for key in compress(keys, map(operator.is_not, kept.values(), new.values())):
        if isinstance(new[key], np.ndarray) or old[key] != new[key]:
            yield from _edits((*path, str(key)), old[key], new[key])
    yield from (((*path, str(key)), new[key]) for key in keys[len(kept) :])
