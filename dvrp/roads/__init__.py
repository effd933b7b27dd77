"""Distances, driving times and streets from OSRM, on a map file or a server."""

from dvrp.roads.source import Roads
from dvrp.roads.tables import road_matrix

__all__ = ["Roads", "road_matrix"]
