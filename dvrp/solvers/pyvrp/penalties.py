"""What PyVRP's search pays for a plan that is overloaded or late."""

import numpy as np
import pyvrp

from dvrp.solvers.pyvrp.model import Model

_FOR_WINDOWS = 10.0  # a window is missed by far less than a working day is overrun
_FOR_PRIZES = 30.0  # a penalty then has to outweigh a prize, not a detour
_LOST = 100.0  # one that has grown this much no longer leads back to valid plans
_MOST = 1e16  # for being a whole day late, so that no cost overflows


class Penalties(pyvrp.PenaltyManager):
    """They start at the problem's own scale, as a short search has no time to adapt them.

    With optional requests they can rise until the least violation costs more than a prize.
    """

    def __init__(
        self, model: Model, is_required: bool, period: int, first: float, cap: float | None
    ) -> None:
        has_windows = np.isfinite(model.snapshot.latest).any()
        first *= 1 if is_required else _FOR_PRIZES
        load = first * model.cost_of_load
        late = first * model.cost_of_time * (_FOR_WINDOWS if has_windows else 1)
        ceiling = max(_LOST * load, _LOST * late, 0.0 if is_required else 2.0 * model.prize)
        ceiling = min(ceiling, _MOST / max(model.units.horizon, 10**6))  # a full load has 6 digits
        self._lost_at = ceiling if is_required and cap is None else np.inf
        if cap is None:
            floor = min(load, late, ceiling) / 1000
            params = pyvrp.PenaltyParams(period, min_penalty=floor, max_penalty=ceiling)
            super().__init__(([load], late, floor), params)
        else:
            params = pyvrp.PenaltyParams(period, max_penalty=cap)
            super().__init__(params.midpoint_penalties(model.required), params)

    @property
    def is_lost(self) -> bool:
        (load,), late, _ = self.penalties()
        return bool(max(load, late) >= self._lost_at)
