"""Notes on a setting that will not do on some day what its user may expect."""

from collections.abc import Iterator
from typing import Any

from dvrp.lab.runs.setting import Setting
from dvrp.problem import Feature, Instance
from dvrp.problem.features import rich_features


def remarks_on(setting: Setting, solver: Any, day: Instance) -> Iterator[str]:
    if day.forecast and getattr(solver, "lookahead", False) and (rules := rich_features(day)):
        named = ", ".join(sorted(rules))
        yield f"the forecast is not used, as looking ahead does not cover a day with {named}"
    if "delays" in setting.live and not Feature.WINDOWS.is_in(day):
        yield "no order has a window or a promise, so no delay can make one late"
