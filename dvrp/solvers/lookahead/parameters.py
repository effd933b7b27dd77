"""The tuned numbers of looking ahead with loaded goods."""

from dataclasses import dataclass

from dvrp.solvers.parameters import Parameters, within


@dataclass(frozen=True)
class LookAhead(Parameters):
    """SISR has one group for each of the two kinds of loaded day."""

    effort: float = within(0.01, 1000, default=8.0)
    """What a decision gets, in ordinary decisions."""
    removed: float = within(1, 1000, default=14.0)
    hot: float = within(0.001, 100, default=0.4)
    """As SISR's own two, in the searches for the trips that leave now."""

    horizon: float = within(0, 1, default=0.28)
    """The share of the day that a scenario covers when it sets prizes."""
    scenario_steps: float = within(0, 1000, default=3.0)
    """For each request of such a scenario. Many short searches beat a few long ones."""
    routing: float = within(0.01, 0.99, default=0.5)
    """The share of the effort for prizes that goes to the trips rather than to the scenarios."""
    memory: float = within(0, 1, default=0.55)
    """The weight of the last round's scenarios against this round's."""
    undecided: float = within(0.01, 1, default=0.7)
    leaving: float = within(0, 1, default=0.28)
    waiting: float = within(0, 1, default=0.9)
    """The chance that a scenario holds a request: at first, if it is to leave, and if to wait."""
    by_size: float = within(0, 1, default=0.35)
    """The share of a trip's common cost that is divided by size. The rest goes by time taken."""
    elsewhere: float = within(0, 1, default=0.5)
    """The weight, in a request's share of the cost, of what it would add to another trip."""

    marginal: float = within(0, 10, default=0.785)
    """A prize is this multiple of that share, as one more request costs less than the mean one."""
    soon: float = within(0.001, 1, default=0.095)
    """A share of the day."""
    closes_soon: float = within(-1, 1, default=0.28)
    opens_soon: float = within(-1, 1, default=0.06)
    early: float = within(-0.3, 0.3, default=-0.018)
    """What a prize gains if its window closes soon, or opens soon, and for each `soon` to go."""

    consensus: float = within(0.01, 0.9, default=0.35)
    """The share of the effort that goes to the vote, where vehicles are scarce."""
    quorum: float = within(0.01, 1, default=0.3)
    """The share of the scenarios that must want a request to leave now."""
    padding: float = within(0, 10, default=0.7)
    """A plan that knows its future fits more into a day than any real one. So in the vote, each
    request to come takes this share of its drive from the depot on top of its service."""
