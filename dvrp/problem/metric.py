"""How far apart two places are."""

from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

EARTH_RADIUS_KM = 6371.0088
_ROWS_AT_ONCE = 128  # keeps the temporaries of a large matrix small


class Metric(StrEnum):
    EUCLIDEAN = "euclidean"
    ROUNDED = "rounded"
    """Euclidean, to the nearest whole number, as CVRPLIB's best known costs are."""
    DIMACS = "dimacs"
    """Euclidean, cut to one decimal, as the best known costs of Solomon's days are."""
    GEOGRAPHIC = "geographic"
    """Great-circle kilometres; x is the longitude and y the latitude, in degrees."""

    @property
    def rounding(self) -> float:
        """The most by which a distance may be off the true one."""
        return {Metric.ROUNDED: 0.5, Metric.DIMACS: 0.1}.get(self, 0.0)

    def between(self, origins: ArrayLike, targets: ArrayLike) -> Floats:
        """Distances between (x, y) pairs, broadcast over any leading axes."""
        a, b = np.asarray(origins, dtype=float), np.asarray(targets, dtype=float)
        dx, dy = b[..., 0] - a[..., 0], b[..., 1] - a[..., 1]
        if self is Metric.GEOGRAPHIC:
            parallels = np.cos(np.radians(a[..., 1])) * np.cos(np.radians(b[..., 1]))
            haversine = (
                np.sin(np.radians(dy) / 2) ** 2 + parallels * np.sin(np.radians(dx) / 2) ** 2
            )
            return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))
        straight = np.sqrt(dx * dx + dy * dy)
        if self is Metric.DIMACS:
            return np.asarray(np.floor(10 * straight) / 10)
        return np.asarray(np.floor(straight + 0.5) if self is Metric.ROUNDED else straight)

    def matrix(self, places: Floats) -> Floats:
        """The distance from each place to each other."""
        distances = np.empty((len(places), len(places)))
        for first in range(0, len(places), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            distances[rows] = self.between(places[rows, None], places)
        return distances

    def flatten(self, places: Floats, centre: tuple[float, float]) -> Floats:
        """Places on a plane in units of distance, true to scale around `centre`."""
        if self is not Metric.GEOGRAPHIC:
            return places
        east = ((places[:, 0] - centre[0] + 180) % 360 - 180) * np.cos(np.radians(centre[1]))
        north = places[:, 1] - centre[1]
        return np.asarray(EARTH_RADIUS_KM * np.radians(np.column_stack([east, north])))
