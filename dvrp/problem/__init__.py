"""The problem of the paper's section 3.1: a day's requests, a plan, and the rules a plan obeys."""

from dvrp.problem.check import faults
from dvrp.problem.errors import InputError
from dvrp.problem.instance import Clock, Depot, Fleet, Instance, Request
from dvrp.problem.metric import Metric
from dvrp.problem.plan import Leg, Plan, Unserved

__all__ = [
    "Clock",
    "Depot",
    "Fleet",
    "InputError",
    "Instance",
    "Leg",
    "Metric",
    "Plan",
    "Request",
    "Unserved",
    "faults",
]
