"""What PyVRP's search pays for a plan that is overloaded, late or too long."""

import numpy as np
import pyvrp

from dvrp.problem import Feature
from dvrp.solvers.pyvrp.model import Model

_FOR_WINDOWS = 10.0  # a window is missed by far less than a working day is overrun
_FOR_PRIZES = 30.0  # a penalty then has to outweigh a prize, not a detour
_LOST = 100.0  # one that has grown this much no longer leads back to valid plans
_STEADY = 100.0  # high enough for a search to care for little but a valid plan
_MOST = 1e16  # for being a whole day late, so that no cost overflows


class Penalties(pyvrp.PenaltyManager):
    """They start at the problem's own scale, as a short search has no time to adapt them.

    With optional requests they can rise until the least violation costs more than a prize.
    """

    def __init__(
        self, model: Model, is_required: bool, period: int, first: float, cap: float | None
    ) -> None:
        snapshot, scales = model.snapshot, model.scales
        first *= 1 if is_required else _FOR_PRIZES
        loads = [first * load for load in scales.loads]
        late = first * scales.time * (_FOR_WINDOWS if np.isfinite(snapshot.latest).any() else 1)
        far = first * scales.length * (Feature.RANGE in snapshot.features)
        ceiling = max(_LOST * max(*loads, late, far), 0.0 if is_required else 2.0 * scales.prize)
        ceiling = min(ceiling, _highest(model))
        self._lost_at = ceiling if is_required and cap is None else np.inf
        if cap is None:
            floor = min(*loads, late, ceiling) / 1000
            params = pyvrp.PenaltyParams(period, min_penalty=floor, max_penalty=ceiling)
            super().__init__((loads, late, far), params)
        else:
            params = pyvrp.PenaltyParams(period, max_penalty=cap)
            super().__init__(params.midpoint_penalties(model.required), params)

    @property
    def is_lost(self) -> bool:
        loads, late, far = self.penalties()
        return bool(max(*loads, late, far) >= self._lost_at)


def steady(model: Model) -> pyvrp.PenaltyManager:
    """High penalties that never change."""
    scales, most = model.scales, _highest(model)
    first = (
        [_STEADY * load for load in scales.loads],
        _STEADY * scales.time,
        _STEADY * scales.length,
    )
    return pyvrp.PenaltyManager(first, pyvrp.PenaltyParams(2**62, min_penalty=0, max_penalty=most))


def _highest(model: Model) -> float:
    barred = model.units.longest * (Feature.RANGE in model.snapshot.features)
    return _MOST / max(model.units.horizon, barred, 10**6)  # a full load has 6 digits
