"""The fleet as a roster: each vehicle has a label, which stays with it all day."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count, islice

from dvrp.problem import VehicleType


@dataclass(frozen=True)
class Roster:
    """Labels go round the types in turn, so that a type with no limit never runs out of them."""

    types: tuple[VehicleType, ...]
    joined: Mapping[int, int] = field(default_factory=dict)
    """The types that joined during the day come last. This gives the one label of each its type."""

    @property
    def _period(self) -> int:
        return len(self.types) - len(set(self.joined.values()))

    def kind_of(self, label: int) -> int:
        """Its type, as an index of `types`."""
        if not self.joined:
            return label % len(self.types)
        return self.joined.get(label, label % self._period)

    def type_of(self, label: int) -> VehicleType:
        return self.types[self.kind_of(label)]

    def labels(self, kind: int) -> Iterator[int]:
        """Those of one type, which never end if it has no limit."""
        if kind >= self._period:
            return (label for label, own in self.joined.items() if own == kind)
        labels = (label for label in count(kind, self._period) if label not in self.joined)
        return islice(labels, self.types[kind].count)

    def free_labels(self, kind: int, taken: Container[int]) -> Iterator[int]:
        return (label for label in self.labels(kind) if label not in taken)

    def unknown_label(self, in_use: Container[int]) -> int:
        """The lowest that is not in use, and that no type with a limit has."""
        is_had = (label in self and self.type_of(label).count for label in count())
        return next(label for label, had in enumerate(is_had) if not had and label not in in_use)

    def __contains__(self, label: int) -> bool:
        if label < 0:
            return False
        return self.type_of(label).count is None or label in self.labels(self.kind_of(label))
