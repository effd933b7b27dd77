"""The table of the requests seen so far, which grows as they come."""

import numpy as np

from dvrp.problem import Request, Site
from dvrp.problem.columns import Table, table_of
from dvrp.problem.metric import Floats


class SeenTable:
    """Follows a list that is only ever added to, so each request is read once."""

    def __init__(self, requests: list[Request]) -> None:
        self._requests = requests
        self._columns, self._places, self._sites = table_of([]), np.zeros((0, 2)), list[Site]()

    def copy(self) -> tuple[Table, Floats, tuple[Site, ...]]:
        """Its columns, and each request's coordinates and site."""
        if new := self._requests[len(self._sites) :]:
            added = table_of(new)
            self._columns = {
                name: np.append(old, added[name]) for name, old in self._columns.items()
            }
            self._places = np.vstack([self._places, [request.place for request in new]])
            self._sites += [request.site for request in new]
        columns = {name: values.copy() for name, values in self._columns.items()}
        return columns, self._places.copy(), tuple(self._sites)
