"""A workbench for the Dynamic Vehicle Routing Problem.

The names here and in `dvrp.solvers` are the public interface. Each is imported on first use.
"""

from typing import TYPE_CHECKING

from dvrp.lazy import exporter

if TYPE_CHECKING:
    from dvrp.api import simulate as simulate
    from dvrp.dispatch import DEPOT as DEPOT
    from dvrp.dispatch import Budget as Budget
    from dvrp.dispatch import Dispatcher as Dispatcher
    from dvrp.dispatch import InvalidPlanError as InvalidPlanError
    from dvrp.dispatch import Proposal as Proposal
    from dvrp.dispatch import Snapshot as Snapshot
    from dvrp.dispatch import Solver as Solver
    from dvrp.formats.plans.plan_file import read_plan as read_plan
    from dvrp.problem import Depot as Depot
    from dvrp.problem import Feature as Feature
    from dvrp.problem import Fleet as Fleet
    from dvrp.problem import Forecast as Forecast
    from dvrp.problem import Future as Future
    from dvrp.problem import Goods as Goods
    from dvrp.problem import History as History
    from dvrp.problem import InputError as InputError
    from dvrp.problem import Instance as Instance
    from dvrp.problem import Matrix as Matrix
    from dvrp.problem import Metric as Metric
    from dvrp.problem import Pickup as Pickup
    from dvrp.problem import Request as Request
    from dvrp.problem import Site as Site
    from dvrp.problem import Travel as Travel
    from dvrp.problem import VehicleType as VehicleType
    from dvrp.problem import faults as faults
    from dvrp.roads import Roads as Roads
    from dvrp.suites.generator import generate as generate
    from dvrp.suites.opening import read as read

__version__ = "0.1.0"

_HOMES = {
    "simulate": "api",
    "generate": "suites.generator",
    "Roads": "roads",
    "read": "suites.opening",
    "read_plan": "formats.plans.plan_file",
    **dict.fromkeys(
        ("DEPOT", "Budget", "Dispatcher", "InvalidPlanError", "Proposal", "Snapshot", "Solver"),
        "dispatch",
    ),
    **dict.fromkeys(
        ("Depot", "Fleet", "InputError", "Instance", "Metric", "Request", "faults"), "problem"
    ),
    **dict.fromkeys(("Feature", "Goods", "Matrix", "Site", "Travel", "VehicleType"), "problem"),
    **dict.fromkeys(("Forecast", "Future", "History", "Pickup"), "problem"),
}
__all__ = sorted(_HOMES)
__getattr__ = exporter(__name__, _HOMES)
