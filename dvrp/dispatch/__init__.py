"""The day as it unfolds: reveal requests, ask a solver, commit legs."""

from dvrp.dispatch.dispatcher import Dispatcher
from dvrp.dispatch.live.answers import Answer
from dvrp.dispatch.model.result import Decision, Result
from dvrp.dispatch.model.settings import Budget
from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.solver import InvalidPlanError, Proposal, Solver, require_able
from dvrp.dispatch.model.vehicle import DEPOT, Vehicle
from dvrp.dispatch.simulator import simulate, warm_up
from dvrp.dispatch.updates import Update

__all__ = [
    "DEPOT",
    "Answer",
    "Budget",
    "Decision",
    "Dispatcher",
    "InvalidPlanError",
    "Proposal",
    "Result",
    "Snapshot",
    "Solver",
    "Update",
    "Vehicle",
    "require_able",
    "simulate",
    "warm_up",
]
