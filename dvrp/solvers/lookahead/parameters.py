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

    horizon: float = within(0, 1, default=0.35)
    """The share of the day that a scenario covers when it sets prizes."""
    scenario_steps: float = within(0, 1000, default=2.5)
    """For each request of such a scenario. Many short searches beat a few long ones."""
    routing: float = within(0.01, 0.99, default=0.5)
    """The share of the effort for prizes that goes to the trips rather than to the scenarios."""
    memory: float = within(0, 1, default=0.55)
    """The weight of the last round's scenarios against this round's."""
    undecided: float = within(0.01, 1, default=0.7)
    leaving: float = within(0, 1, default=0.38)
    waiting: float = within(0, 1, default=0.9)
    """The chance that a scenario holds a request: at first, if it is to leave, and if to wait."""

    detour: float = within(0, 10, default=0.75)
    common_soon: float = within(0, 10, default=0.41)
    common_later: float = within(0, 10, default=0.07)
    elsewhere: float = within(0, 10, default=0.265)
    """The weights in `costs_of_waiting`."""
    soon: float = within(0.001, 1, default=0.085)
    """A share of the day, which counts from the next decision."""
    closes_soon: float = within(-1, 10, default=0.35)
    opens_soon: float = within(-1, 10, default=0.1)
    early: float = within(-1, 10, default=0.16)
    """As shares of the mean prize: what a prize gains if its window is about to close, what it
    loses if the window opens soon or is open, and what it gains while most of the day is left."""
    marginal: float = within(0, 10, default=0.98)
    """Every prize is multiplied by this. The higher it is, the more leaves at once."""

    consensus: float = within(0.01, 0.9, default=0.35)
    """The share of the effort that goes to the vote, where vehicles are scarce."""
    quorum: float = within(0.01, 1, default=0.3)
    """The share of the scenarios that must want a request to leave now."""
    padding: float = within(0, 10, default=0.7)
    """A plan that knows its future fits more into a day than any real one. So in the vote, each
    request to come takes this share of its drive from the depot on top of its service."""
