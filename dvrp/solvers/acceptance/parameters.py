"""The tuned numbers of accepting. Times are in units of what a request usually takes."""

from dataclasses import dataclass

from dvrp.solvers.parameters import Parameters, within


@dataclass(frozen=True)
class Price(Parameters):
    """A request may take `least + slope * x + curve * x²`, where x is the spare time for each."""

    least: float = within(0, 1000, default=0.69)
    slope: float = within(0, 1000, default=1.0)
    curve: float = within(0, 1000, default=3.2)
    too_late: float = within(0, 100, default=3.6)
    """Requests that come within this of closing time are not counted."""
    ample: float = within(0, 100, default=1.0)
    """Where routes are not shaped, none is refused for its time once x is this large."""


@dataclass(frozen=True)
class Potential(Parameters):
    steps: float = within(0, 100_000, default=400.0)
    """For an answer, or at a slice."""
    first_steps: float = within(0, 100_000, default=600.0)
    """For each request of a first plan."""
    heat: float = within(0, 10, default=0.055)
    places: int = within(1, 1000, default=192)
    """How many are sampled from the forecast."""
    nearness: float = within(0, 100, default=0.077)
    """The weight of passing near them,"""
    leeway: float = within(0, 10, default=0.17)
    """which counts up to this far beyond the detour that would be accepted,"""
    choosy: float = within(0, 0.99, default=0.46)
    """and less far for a vehicle that is short of time."""
    horizon: float = within(0.01, 100, default=0.95)
    """How far ahead they count, in durations of the mean route."""
    unstretched: float = within(0.01, 1, default=0.51)
    """The share of a vehicle's spare time that is expected to be used only after its last stop."""
    cushion: float = within(0.01, 1000, default=1.1)
    cushion_share: float = within(0, 100, default=0.28)
    """Added to each vehicle's spare time, the second for the time left. Less spreads work more."""
    homeward: float = within(0, 2, default=1.45)
    homeward_fades: float = within(0.01, 1000, default=6.2)
    """The discount off a distant drive home, and the spare time at which it is halved."""
    idle: float = within(0, 1000, default=2.8)
    idle_fades: float = within(0.01, 1000, default=1.3)
    """The penalty for having no stop left, and the spare time at which it is halved."""
