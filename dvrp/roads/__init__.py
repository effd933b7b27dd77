"""Distances, driving times and streets from OSRM, on a map file or a server."""

from dvrp.roads.source import CREDIT, Roads, Streets
from dvrp.roads.tables import road_matrix

__all__ = ["CREDIT", "Roads", "Streets", "road_matrix"]
