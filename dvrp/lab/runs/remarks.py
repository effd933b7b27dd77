"""Notes on a setting that will not do on some day what its user may expect."""

from collections.abc import Iterator
from typing import Any

from dvrp.dispatch.model.settings import AT_ONCE
from dvrp.lab.runs.setting import Setting
from dvrp.problem import Feature, Instance
from dvrp.problem.features import rich_features
from dvrp.solvers.sisr import SISR


def remarks_on(setting: Setting, solver: Any, day: Instance) -> Iterator[str]:
    if getattr(solver, "lookahead", False) and (rules := rich_features(day)):
        first, *others = (feature for feature in Feature if feature in rules)
        cause = f"does not cover {first}" + " (among other rules)" * bool(others)
        is_sisr = isinstance(solver, SISR)
        prices_time = is_sisr and setting.live.get("answer") == AT_ONCE and day.fleet.vehicles
        if day.forecast and not prices_time:
            yield f"the forecast is not used, as looking ahead {cause}"
        elif is_sisr and not prices_time and _steps_aside(setting, day):
            yield f"looking ahead {cause}, so only the orders known so far are planned"
    if "delays" in setting.live and not Feature.WINDOWS.is_in(day):
        yield "no order has a window or a promise, so no delay can make one late"


def _steps_aside(setting: Setting, day: Instance) -> bool:
    """Whether orders come during the day, and SISR has no other way to prepare for them."""
    cutoff = day.default_cutoff if setting.cutoff is None else setting.cutoff
    opens, closes = day.depot.opens, day.orders_until
    is_open = closes is None or closes > opens
    is_dynamic = is_open and any(day.known_from(r, cutoff) > opens for r in day.requests)
    is_on_demand = day.wait_cost > 0 and any(request.pickup for request in day.requests)
    return is_dynamic and not is_on_demand
