"""How a warm-started solver spreads its effort over the day."""

import math
import time
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.problem import Goods
from dvrp.solvers.parameters import Parameters, within

MOST_REQUESTS = 300  # beyond this a step is dearer, but there are no more steps


@dataclass(frozen=True)
class Pacing(Parameters):
    """The effort of three kinds of decision, as multiples of an ordinary one's."""

    idle: float = within(0.001, 1000, default=0.15)
    """While no vehicle is about to leave, so that nobody acts on the plan."""
    settling: float = within(0.001, 1000, default=20.0)
    """The first plan with every request known, which decides most of the cost."""
    quiet: float = within(0.001, 1000, default=0.02)
    """The later ones, which have nothing new to go on."""


class Pace(NamedTuple):
    steps: int
    stop_time: float | None
    """Under a time limit, when to stop instead."""

    def expected(self, steps_a_second: float) -> float:
        """How many steps it amounts to."""
        if self.stop_time is None:
            return self.steps
        return steps_a_second * (self.stop_time - time.perf_counter())

    def after(self, steps: int) -> "Pace":
        """What is left of this effort after so many steps."""
        return self._replace(steps=max(self.steps - steps, 0))

    def share(self, share: float) -> "Pace":
        """The first part of this effort."""
        now = time.perf_counter()
        stop_time = self.stop_time and now + share * (self.stop_time - now)
        return Pace(math.ceil(share * self.steps), stop_time)


def pace(snapshot: Snapshot, steps_a_request: float, pacing: Pacing) -> Pace:
    """This decision's effort. It notes in the snapshot's memory when the plan has settled."""
    later = snapshot.decisions_left - 1
    if snapshot.is_final:
        # A day with no earlier plans to build on gets their effort too.
        weight, to_come = pacing.settling * (2 if snapshot.is_first else 1), 0.0
    elif not snapshot.past_cutoff:
        time_left = snapshot.last_order - snapshot.now
        before = min(math.ceil(time_left / snapshot.slice - 1e-9) - 1, later)
        weight = pacing.idle if _is_idle(snapshot) else 1.0
        to_come = before + (pacing.settling if later > before else 0)
    elif "settled" not in snapshot.memory:
        snapshot.memory["settled"] = np.ones(1, np.bool_)
        weight, to_come = pacing.settling * (2 if snapshot.is_first else 1), pacing.quiet * later
    else:
        planned = {node for vehicle in snapshot.vehicles for node in vehicle.route}
        left_out = snapshot.prizes[list(set(snapshot.requests) - planned)]
        weight = 1.0 if np.isinf(left_out).any() else pacing.quiet
        to_come = weight * later
    size = min(max(len(snapshot.requests), 20), MOST_REQUESTS)
    steps = math.ceil(steps_a_request * size * weight * snapshot.budget.scale)
    return Pace(steps, snapshot.stop_time(weight / (weight + to_come)))


def _is_idle(snapshot: Snapshot) -> bool:
    """Judged by the last plan. Never with loaded goods, where a surprise commits a whole trip."""
    if snapshot.used or snapshot.goods is Goods.LOADED:
        return False
    soon = snapshot.rules.commitment * snapshot.depot.day + 2 * snapshot.slice
    busy = [vehicle for vehicle in snapshot.vehicles if vehicle.route]
    return bool(busy) and all(snapshot.schedule(v, v.route).slack > soon for v in busy)
