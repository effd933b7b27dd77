"""Where distances and driving times come from, when they are not straight lines."""

from collections.abc import Sequence
from functools import cached_property
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dvrp.problem.errors import InputError
from dvrp.problem.metric import Floats, Metric
from dvrp.problem.sites import Site

MAX_MATRIX = 3_000  # places; a table of them takes 72 MB, and a day holds several
NO_ROAD = float(2**40)
"""A matrix's distance and time where no way leads. It is finite, so that solvers can add it up."""


@runtime_checkable
class Travel(Protocol):
    def table(
        self, origins: Sequence[Site], targets: Sequence[Site]
    ) -> tuple[ArrayLike, ArrayLike]:
        """The distances and the driving times, with a row for each origin."""


class Matrix:
    """Distances and driving times between places that go by id. The diagonal counts as 0."""

    def __init__(self, ids: Sequence[str], distances: ArrayLike, times: ArrayLike) -> None:
        self.ids = tuple(ids)
        if len(self.ids) > MAX_MATRIX:
            raise InputError(f"a matrix of {len(self.ids):,} places; the limit is {MAX_MATRIX:,}")
        self._rows = {id_: row for row, id_ in enumerate(self.ids)}
        if len(self._rows) < len(self.ids):
            twice = next(id_ for row, id_ in enumerate(self.ids) if self._rows[id_] != row)
            raise InputError(f"the matrix has the id {twice} more than once")
        self.distances = self._square("distance", distances)
        self.times = self.distances if times is distances else self._square("time", times)

    def __repr__(self) -> str:
        return f"<Matrix of {len(self.ids)} places>"

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Matrix)
            and self.ids == other.ids
            and np.array_equal(self.distances, other.distances)
            and np.array_equal(self.times, other.times)
        )

    def __hash__(self) -> int:
        return hash(self.ids)

    def rows(self, sites: Sequence[Site]) -> list[int]:
        try:
            return [self._rows[site.id] for site in sites]
        except KeyError as error:
            raise InputError(f"the matrix lacks the id {error.args[0]}") from None

    def table(self, origins: Sequence[Site], targets: Sequence[Site]) -> tuple[Floats, Floats]:
        cells = np.ix_(self.rows(origins), self.rows(targets))
        distances = self.distances[cells]
        return distances, distances if self.times is self.distances else self.times[cells]

    def rounded(self, metric: Metric) -> "Matrix":
        """Its distances as this metric rounds them. They are its times too."""
        rounded = metric.between((0, 0), self.distances[..., None] * (1, 0))
        return Matrix(self.ids, rounded, rounded)

    def has_round_trip(self, site: Site, depots: Sequence[Site]) -> bool:
        """Whether roads lead from one of the depots to the site and back, directly or not."""
        own, *rows = self.rows([site, *depots])
        if any(NO_ROAD not in (self.times[own, row], self.times[row, own]) for row in rows):
            return True
        return bool(self._components[own] in self._components[rows])

    @cached_property
    def _components(self) -> NDArray[np.int32]:
        from scipy.sparse.csgraph import connected_components  # slow to import, and seldom needed

        return connected_components(self.times != NO_ROAD, connection="strong")[1]

    def _square(self, name: str, values: ArrayLike) -> Floats:
        table = _checked_table(name, values, self.ids, self.ids)
        table.flags.writeable = False
        return table


class Remembered:
    """Asks a source about each pair once, so that a slow or changing one gives a steady day."""

    def __init__(self, source: Travel) -> None:
        self._source = source
        self._rows: dict[Site, int] = {}
        self._tables = np.zeros((2, 0, 0))

    def table(self, origins: Sequence[Site], targets: Sequence[Site]) -> tuple[Floats, Floats]:
        if new := [site for site in dict.fromkeys([*origins, *targets]) if site not in self._rows]:
            self._learn(new)
        cells = np.ix_(*([self._rows[site] for site in sites] for sites in (origins, targets)))
        return self._tables[0][cells], self._tables[1][cells]

    def _learn(self, new: list[Site]) -> None:
        old = list(self._rows)
        if len(old) + len(new) > MAX_MATRIX:
            raise InputError(f"the limit is {MAX_MATRIX:,} places with a source of travel times")
        tables = np.pad(self._tables, [(0, 0), (0, len(new)), (0, len(new))])
        tables[:, len(old) :] = self._ask(new, old + new)
        if old:
            tables[:, : len(old), len(old) :] = self._ask(old, new)
        self._tables, self._rows = tables, {site: row for row, site in enumerate(old + new)}

    def _ask(self, origins: list[Site], targets: list[Site]) -> list[Floats]:
        tables = zip(("distance", "time"), self._source.table(origins, targets), strict=True)
        return [_checked_table(name, values, origins, targets) for name, values in tables]


def remembered(travel: Travel | None) -> Travel | None:
    """Wrap a source in `Remembered` if it needs that. `Instance` refuses a non-source."""
    is_steady = isinstance(travel, Matrix | Remembered | None) or hasattr(travel, "is_steady")
    return Remembered(travel) if not is_steady and isinstance(travel, Travel) else travel


def _checked_table(
    name: str, values: ArrayLike, origins: Sequence[Site | str], targets: Sequence[Site | str]
) -> Floats:
    """A copy in which a place is 0 from itself, and no entry is negative or missing."""
    try:
        table = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"the table of {name}s must be even rows of numbers: {error}") from None
    if table.shape != (len(origins), len(targets)):
        raise InputError(
            f"the table of {name}s must be {len(origins)} by {len(targets)}, not {table.shape}"
        )
    columns = {target: column for column, target in enumerate(targets)}
    for row, origin in enumerate(origins):
        if origin in columns:
            table[row, columns[origin]] = 0
    for row, column in np.argwhere(~(np.isfinite(table) & (table >= 0)))[:1]:
        a, b = (p if isinstance(p, str) else p.id for p in (origins[row], targets[column]))
        raise InputError(f"the {name} from {a} to {b} must be 0 or more, not {table[row, column]}")
    return table
