"""The dispatcher's parameters (section 3.4) and the effort that a solver may spend."""

from collections.abc import Mapping
from dataclasses import dataclass

from dvrp.problem import Goods, InputError, Instance
from dvrp.problem.errors import require_flag, require_number, require_positive

MAX_SLICES = 10_000
EVENTS, SLICES = "events", "slices"
AT_ONCE, LATER = "at-once", "later"

# Table 7: the advanced commitment time T_AC for each cut-off.
COMMITMENT = {0.5: 0.04, 0.6: 0.20, 0.7: 0.30}
COMMITMENT_WITH_PENALTY = {0.5: 0.20, 0.6: 0.25, 0.7: 0.35}
COMMITMENT_OF_GA = {0.5: 0.15, 0.6: 0.20, 0.7: 0.35}


def nearest_row(table: Mapping[float, float], cutoff: float) -> float:
    """The entry for the nearest cut-off; of two as near, the earlier."""
    return table[min(table, key=lambda row: (round(abs(row - cutoff), 9), row))]


def default_commitment(solver: object, cutoff: float, day: Instance | None = None) -> float:
    """T_AC, by the kind of day.

    With stock goods it is what the solver's own `commitment(cutoff)` asks for, or else Table 7's
    plain row. A loaded trip takes no more stops once it has left, so there time in hand is wasted,
    and T_AC is 0. Only with a limited fleet does a solver's own still hold, as the paper's solvers
    have it, unless the solver says that it `times_trips` itself.
    """
    own = getattr(solver, "commitment", None)
    if day is not None and day.goods is Goods.LOADED:
        keeps_its_own = callable(own) and not getattr(solver, "times_trips", False)
        if day.fleet.vehicles is None or not keeps_its_own:
            return 0.0
    return float(own(cutoff)) if callable(own) else nearest_row(COMMITMENT, cutoff)


@dataclass(frozen=True)
class Rules:
    """T_CO, n_ts and T_AC. The two times are shares of the working day."""

    cutoff: float
    slices: int
    commitment: float
    decide: str = SLICES
    answer: str = LATER
    keep_vehicle: bool = False
    margin: float = 0.0
    replan: bool = True
    """These five are described in `Dispatcher`."""

    def __post_init__(self) -> None:
        for name, choices in (("decide", (EVENTS, SLICES)), ("answer", (AT_ONCE, LATER))):
            if (given := getattr(self, name)) not in choices:
                raise InputError(f"{name} must be {' or '.join(choices)}, not {given!r}")
        require_flag("keep_vehicle", self.keep_vehicle)
        require_flag("replan", self.replan)
        require_number("margin", self.margin, 0, 10)
        require_number("cutoff", self.cutoff, 0, 1)
        require_number("slices", self.slices, 1, MAX_SLICES, whole=True)
        require_number("commitment", self.commitment, 0, 1)


@dataclass(frozen=True)
class Budget:
    """How hard a solver works over a whole day."""

    scale: float = 1.0
    """A share of the solver's default effort."""
    seconds: float | None = None
    """A limit on wall-clock time, in place of `scale`. Such a run is not repeatable."""
    threads: int | None = None
    """The cores that a solver may use: all of them if None. It never changes a plan."""

    def __post_init__(self) -> None:
        require_positive("budget.scale", self.scale)
        if self.seconds is not None:
            require_positive("budget.seconds", self.seconds)
        if self.threads is not None:
            require_number("budget.threads", self.threads, 1, whole=True)
