"""The tuned numbers of the couriers' policy."""

from dataclasses import dataclass

from dvrp.solvers.parameters import Parameters, within


@dataclass(frozen=True)
class Couriers(Parameters):
    """Prices are in minutes of one customer's wait."""

    steps: float = within(0, 1e6, default=80.0)
    """With bundles, the search's steps for each request that has no place yet,"""
    removed: float = within(1, 100, default=4.0)
    """the mean number of stops that a step takes out,"""
    heat: float = within(1e-6, 10, default=0.05)
    """and its temperature, as a share of the plan's mean leg."""
    drive_price: float = within(0, 100, default=0.03)
    """Of a minute of driving."""
    busy_price: float = within(0, 100, default=0.32)
    """Of a minute until a vehicle is free again, when all vehicles are busy."""
    busy_power: float = within(0, 10, default=2.0)
    """That price is multiplied by the share of busy vehicles, to this power."""
    sample: int = within(0, 10_000, default=200)
    """Idle vehicles are placed for so many of the latest orders. With 0, none moves."""
    taken: float = within(0, 0.95, default=0.57)
    """The chance that a vehicle is taken by the time that an order needs it."""
    nearness: float = within(0, 10, default=0.45)
    """The price of a minute's drive to a pickup that is reached in time."""
    move_price: float = within(0, 100, default=0.03)
    """What a move must save the next orders, for each minute that it takes."""
    lag: float = within(0, 2, default=0.49)
    """The share of a move that is still ahead when the vehicle is needed, if all are busy."""
    pause: float = within(0, 1, default=0.002)
    """The least time between two looks at the vehicles that have become idle,"""
    review: float = within(0.0001, 1, default=0.015)
    """and the time between two looks at all idle ones, as shares of the day."""
