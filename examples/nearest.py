"""A solver of your own: `python run.py -m algo=sisr,examples.nearest.Nearest`."""

import numpy as np

from dvrp import DEPOT, Snapshot


class Nearest:
    """Each vehicle in turn drives to the nearest request that fits, and reloads when none does."""

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> list[list[int]]:
        pending = set(snapshot.requests)
        routes: list[list[int]] = [[] for _ in snapshot.vehicles]
        for reloads in ([[]], [[], [DEPOT]]):  # second trips only once every vehicle has a first
            for vehicle, route in zip(snapshot.vehicles, routes, strict=True):
                while pending:
                    here = snapshot.distances[route[-1] if route else vehicle.start]
                    nearest = sorted(pending, key=lambda node: (here[node], node))
                    steps = ([*reload, node] for reload in reloads for node in nearest)
                    step = next((s for s in steps if snapshot.fits(vehicle, route + s)), None)
                    if step is None:
                        break
                    route += step
                    pending.remove(step[-1])
        return routes
