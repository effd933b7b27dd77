"""The tuned numbers of accepting. Times are in units of what a request usually takes."""

from dataclasses import dataclass

from dvrp.solvers.parameters import Parameters, within


@dataclass(frozen=True)
class Price(Parameters):
    """Beyond a mean service, a request may take `least + slope * x + curve * x²`.

    Here x is the fleet's spare time for each request still to come.
    """

    least: float = within(0, 1000, default=0.09)
    slope: float = within(0, 1000, default=0.87)
    curve: float = within(0, 1000, default=2.3)
    small_fleet: float = within(0, 100, default=0.9)
    """That grows by this share, divided by the number of vehicles: few pass near fewer places."""
    too_late: float = within(0, 100, default=2.4)
    doubtful: float = within(0, 1000, default=9.3)
    """Requests within `too_late` of closing time are not counted on, nor are this many more."""
    unshaped: float = within(0, 1000, default=0.55)
    ample: float = within(0, 100, default=1.15)
    """Where routes are not shaped, a factor on the limit, and the x from which there is none."""


@dataclass(frozen=True)
class Potential(Parameters):
    steps: float = within(0, 100_000, default=800.0)
    """For an answer, or at a slice."""
    first_steps: float = within(0, 100_000, default=600.0)
    """For each request of a first plan."""
    heat: float = within(0, 10, default=0.055)
    places: int = within(1, 1000, default=192)
    """How many are sampled from the forecast."""
    nearness: float = within(0, 100, default=0.15)
    """The weight of passing near them, for a fleet with no time to spare,"""
    leeway: float = within(0, 10, default=0.35)
    """which counts up to this far beyond the detour that would be accepted,"""
    choosy: float = within(0, 0.99, default=0.52)
    """and less far for a vehicle that is short of time."""
    horizon: float = within(0.01, 100, default=0.86)
    """How far ahead they count, in durations of the mean route."""
    cushion: float = within(0.01, 1000, default=1.1)
    cushion_share: float = within(0, 100, default=0.38)
    """Added to each vehicle's spare time, the second for the time left. Less spreads work more."""
    homeward: float = within(0, 2, default=1.66)
    homeward_fades: float = within(0.01, 1000, default=5.0)
    """The discount off a distant drive home, and the spare time at which it is halved."""
    idle: float = within(0, 1000, default=4.4)
    idle_fades: float = within(0.01, 1000, default=1.3)
    """The penalty for having no stop left, and the spare time at which it is halved."""
