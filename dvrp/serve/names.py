"""Drivers' names. Unlike those of a finished plan, they are fixed before a vehicle goes out."""

import re

from dvrp.dispatch.state.roster import Roster
from dvrp.dispatch.state.state import State
from dvrp.dispatch.views.vehicle_table import taken_labels
from dvrp.problem import Fleet, InputError


class Names:
    """`Van` if the day began with one, or else `Van 1` and `Van 2`. Identical ones are 1, 2, ..."""

    def __init__(self, at_first: Fleet, roster: Roster) -> None:
        self._at_first, self._roster = at_first, roster

    def of(self, label: int) -> str:
        first, roster = self._at_first.kinds, self._roster
        kind = roster.kind_of(label)
        if kind >= len(first):
            number, is_single = [*roster.labels(kind)].index(label) + 1, True
        elif self._at_first.types:
            number, is_single = label // len(first) + 1, first[kind].count == 1
        else:
            return str(label + 1)
        if is_single and number == 1:
            return roster.types[kind].id
        name = f"{roster.types[kind].id} {number}"
        return f"{name}*" if any(name == other.id for other in first) else name

    def label(self, name: str) -> int | None:
        kinds, ending = len(self._at_first.kinds), re.search(r"([0-9]{1,6})\*?$", name)
        first = (int(ending[1]) - 1) * kinds if ending else 0
        labels = (*range(kinds), *range(first, first + kinds), *self._roster.joined)
        return next((n for n in labels if n in self._roster and self.of(n) == name), None)

    def require_free(self, id_: str) -> None:
        """For a new type. Its name must be none that a vehicle has, or may get."""
        stem, _, number = id_.rpartition(" ")
        stems = [kind.id for kind in self._roster.types]
        if number.rstrip("*").isdecimal() and stem in stems + [""] * (not self._at_first.types):
            raise InputError(
                f"the id {id_} is kept for one of the fleet's vehicles; choose another"
            )

    def in_words(self, message: str) -> str:
        """The dispatcher's messages have labels, and call an order a request."""

        def named(found: re.Match[str]) -> str:
            label = int(found[1])
            return f"vehicle {self.of(label)}" if label in self._roster else found[0]

        return re.sub(r"\brequest\b", "order", re.sub(r"\bvehicle ([0-9]{1,6})\b", named, message))


def labels_of(state: State) -> list[int]:
    """Every vehicle of a type with a limit, and those in use of the others."""
    roster = state.roster
    limited = (kind for kind, spec in enumerate(roster.types) if spec.count)
    labels = {*taken_labels(state), *(label for kind in limited for label in roster.labels(kind))}
    return sorted(labels, key=lambda label: (roster.kind_of(label), label))


def title_of(name: str) -> str:
    return f"Driver {name}" if name.isdecimal() else name
