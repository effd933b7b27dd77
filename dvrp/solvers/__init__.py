"""The solvers. Each is imported on first use, as Numba takes a while to load."""

from typing import TYPE_CHECKING

from dvrp.lazy import exporter

if TYPE_CHECKING:
    from dvrp.solvers.cma_es import CMAES as CMAES
    from dvrp.solvers.continuous.contdvrp import ContDVRP as ContDVRP
    from dvrp.solvers.continuous.de import DE as DE
    from dvrp.solvers.continuous.encodings import Clusters as Clusters
    from dvrp.solvers.continuous.encodings import Priorities as Priorities
    from dvrp.solvers.continuous.encodings import Tour as Tour
    from dvrp.solvers.continuous.objective import Objective as Objective
    from dvrp.solvers.continuous.objective import Optimiser as Optimiser
    from dvrp.solvers.continuous.penalty import FleetPenalty as FleetPenalty
    from dvrp.solvers.continuous.pso import PSO as PSO
    from dvrp.solvers.genetic.ga import GA as GA
    from dvrp.solvers.hindsight import Hindsight as Hindsight
    from dvrp.solvers.insertion import Insertion as Insertion
    from dvrp.solvers.pyvrp import PyVRP as PyVRP
    from dvrp.solvers.sisr import SISR as SISR

_HOMES = {
    "CMAES": "cma_es",
    "ContDVRP": "continuous.contdvrp",
    "DE": "continuous.de",
    "Clusters": "continuous.encodings",
    "Priorities": "continuous.encodings",
    "Tour": "continuous.encodings",
    "Objective": "continuous.objective",
    "Optimiser": "continuous.objective",
    "FleetPenalty": "continuous.penalty",
    "PSO": "continuous.pso",
    "GA": "genetic.ga",
    "Insertion": "insertion",
    "PyVRP": "pyvrp",
    "Hindsight": "hindsight",
    "SISR": "sisr",
}
__all__ = sorted(_HOMES)
__getattr__ = exporter(__name__, _HOMES)
