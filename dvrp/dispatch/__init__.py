"""The day as it unfolds: reveal requests, ask a solver, commit legs."""

from dvrp.dispatch.dispatcher import Dispatcher
from dvrp.dispatch.live.answers import Answer
from dvrp.dispatch.result import Decision, Result
from dvrp.dispatch.settings import Budget
from dvrp.dispatch.simulator import simulate, warm_up
from dvrp.dispatch.snapshot import Snapshot
from dvrp.dispatch.solver import InvalidPlanError, Proposal, Solver, require_able
from dvrp.dispatch.updates import Update
from dvrp.dispatch.vehicle import DEPOT, Vehicle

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
