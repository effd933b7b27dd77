"""The problem of the paper's section 3.1: a day's requests, a plan, and the rules a plan obeys."""

from dvrp.problem.check import faults
from dvrp.problem.errors import InputError
from dvrp.problem.features import Feature
from dvrp.problem.fleet import Fleet, VehicleType
from dvrp.problem.forecast import Forecast, Future, History
from dvrp.problem.goods import Goods
from dvrp.problem.instance import Clock, Instance
from dvrp.problem.metric import Metric
from dvrp.problem.plan import Action, Breakdown, Leg, Plan, Unserved
from dvrp.problem.sites import Depot, Pickup, Request, Site
from dvrp.problem.travel import Matrix, Travel

__all__ = [
    "Action",
    "Breakdown",
    "Clock",
    "Depot",
    "Feature",
    "Fleet",
    "Forecast",
    "Future",
    "Goods",
    "History",
    "InputError",
    "Instance",
    "Leg",
    "Matrix",
    "Metric",
    "Pickup",
    "Plan",
    "Request",
    "Site",
    "Travel",
    "Unserved",
    "VehicleType",
    "faults",
]
