"""The tuned numbers of PyVRP's vote."""

from dataclasses import dataclass

from dvrp.solvers.parameters import Parameters, within


@dataclass(frozen=True)
class Consensus(Parameters):
    effort: float = within(0.01, 1000, default=4.0)
    """What a decision with a vote gets, in ordinary decisions."""
    routing: float = within(0.01, 0.99, default=0.4674)
    """The share of that for the requests that leave. The scenarios share the rest."""
    scenarios: int = within(1, 1000, default=10)
    horizon: float = within(0, 1, default=0.0531)
    """The share of the day that a scenario covers, or up to the next decision if that is later."""
    quorum: float = within(0.01, 1, default=0.2237)
    """The share of the scenarios that must want a request to leave now."""
