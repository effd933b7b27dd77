"""Keep vehicles' labels steady, so that eq. 18 counts real reassignments only."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from dvrp.dispatch.roster import Roster


def match_labels(
    routes: Sequence[Sequence[int]],
    previous: Mapping[int, int],
    taken: Collection[int],
    kind: int,
    roster: Roster,
) -> list[int]:
    """A label for each unstarted route of one kind: largest overlaps with the last plan first.

    `previous` gives the label that each request had. Labels in `taken` have been out.
    """
    overlaps = Counter(
        (index, previous[request])
        for index, route in enumerate(routes)
        for request in route
        if request in previous and roster.kind_of(previous[request]) == kind
    )
    labels: dict[int, int] = {}
    given = set(taken)
    for index, label in sorted(overlaps, key=lambda pair: (-overlaps[pair], pair)):
        if index not in labels and label not in given:
            labels[index] = label
            given.add(label)
    free = roster.free_labels(kind, given)
    return [labels[index] if index in labels else next(free) for index in range(len(routes))]
