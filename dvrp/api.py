"""The simulator, with the default solver filled in."""

from dvrp import dispatch, solvers
from dvrp.dispatch import Budget, Result, Solver
from dvrp.problem import Instance


def simulate(
    instance: Instance,
    solver: Solver | None = None,
    *,
    cutoff: float | None = None,
    slices: int = 40,
    commitment: float | None = None,
    budget: Budget | None = None,
    seed: int = 0,
    decide: str = "slices",
    answer: str = "later",
    keep_vehicle: bool = False,
    margin: float = 0.0,
    replan: bool = True,
    delays: float = 0.0,
    breakdowns: int = 0,
) -> Result:
    """Run a whole day through the dispatcher: by default with SISR, at the instance's cut-off."""
    chosen = solvers.SISR() if solver is None else solver
    return dispatch.simulate(
        instance,
        chosen,
        cutoff=cutoff,
        slices=slices,
        commitment=commitment,
        budget=budget,
        seed=seed,
        decide=decide,
        answer=answer,
        keep_vehicle=keep_vehicle,
        margin=margin,
        replan=replan,
        delays=delays,
        breakdowns=breakdowns,
    )
