"""The fleet as a roster: each vehicle has a label, which stays with it all day."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import count

from dvrp.problem import VehicleType


@dataclass(frozen=True)
class Roster:
    """Labels go round the types in turn, so that a type with no limit never runs out of them."""

    types: tuple[VehicleType, ...]

    def kind_of(self, label: int) -> int:
        """Its type, as an index of `types`."""
        return label % len(self.types)

    def type_of(self, label: int) -> VehicleType:
        return self.types[self.kind_of(label)]

    def free_labels(self, kind: int, taken: Collection[int]) -> Iterator[int]:
        return (label for label in count(kind, len(self.types)) if label not in taken)
