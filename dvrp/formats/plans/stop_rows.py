"""The rows of the stop lists, which GeoJSON shares."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from dvrp.formats.plans.figures import units_of
from dvrp.formats.plans.itinerary import Call, Itinerary, Purpose, itineraries
from dvrp.formats.plans.unserved import outcomes
from dvrp.formats.text.clock import DAY, show_time
from dvrp.formats.text.numbers import show_number
from dvrp.problem import Feature, Goods, Instance, Metric, Pickup, Plan, Request, Site
from dvrp.problem.features import rich_features

Row = dict[str, Any]


class StopLists:
    """A row for each driver's start and every stop after it, and one for each unserved request."""

    def __init__(self, day: Instance, plan: Plan) -> None:
        self._day, self._minute, self._measures = day, units_of(day).minute, day.fleet.measures
        self.columns = _columns(day)
        self.drivers = [list(self._rows(itinerary)) for itinerary in itineraries(day, plan)]
        self.unserved = [
            self._row(request.site, self._order(request, request), note=f"{outcome}: {reason}")
            for request, outcome, reason in outcomes(day, plan)
        ]

    def _rows(self, itinerary: Itinerary) -> Iterator[Row]:
        name, _, calls, broke_down = itinerary
        has_types = bool(self._day.fleet.types)
        for stop, call in enumerate(calls):
            is_last, is_depot = stop == len(calls) - 1, call.purpose is Purpose.DEPOT
            is_over = is_last and not (call.task or call.loaded)
            is_stuck = is_last and broke_down is not None and (is_depot or broke_down < call.leave)
            chores = list(_at_depot(calls, stop)) if is_depot else []
            is_loading = call.loaded or call.done > call.begin
            notes = [*chores, *self._waits(call, bool(is_loading))]
            if is_last and broke_down is not None:
                notes.append(f"broke down at {self._time(broke_down)}")
            has_work = call.task or (is_depot and call.done > call.begin)
            own = {"id": "depot" if is_depot and not has_types else call.site.id}
            yield self._row(
                call.site,
                self._order(call.request, call.task) if call.request else own,
                driver=name if has_types else int(name),
                stop=stop,
                action=_action(call),
                **({} if is_over else self._amounts("on_board", call.load)),
                arrive=self._time(call.arrive) if stop else None,
                begin=self._time(call.begin) if has_work else None,
                leave=None if is_over or is_stuck else self._time(call.leave),
                to_load="; ".join(call.loaded) or None,
                note="; ".join(notes) or None,
            )

    def _row(self, site: Site, subject: Row, **values: object) -> Row:
        values |= subject | {"x": site.x, "y": site.y, "lon": site.x, "lat": site.y}
        return {column: values.get(column) for column in self.columns}

    def _order(self, request: Request, task: Request | Pickup | None) -> Row:
        """Without a task, the vehicle only waits at the order's pickup."""
        values: Row = {"id": request.id, "location": (task or request.pickup or request).location}
        if task:
            values |= {"earliest": self._time(task.earliest), "latest": self._time(task.latest)}
            values |= self._amounts("demand", request.sizes_in(self._measures))
        if task is request and request.collects_any:
            values |= self._amounts("collect", request.collects_in(self._measures))
        return values

    def _amounts(self, column: str, amounts: Sequence[float]) -> Row:
        return dict(zip(_in_each(column, self._measures), map(_amount, amounts), strict=True))

    def _waits(self, call: Call, is_loading: bool) -> Iterator[str]:
        before = self._span(call.begin - call.arrive)
        if before and call.task:
            yield f"wait {before} for the window to open"
        elif before:
            yield f"first wait {before}" if is_loading else f"wait {before} before leaving"
        if late := self._span(call.lateness):
            yield f"{late} late"
        if after := self._span(call.leave - call.done):
            yield f"wait {after} before leaving"

    def _time(self, time: float) -> str | float | None:
        if not math.isfinite(time):
            return None
        if not (clock := self._day.clock):
            return round(time, 2)
        shown = show_time(time, clock)
        # Count on past 24:00, or the same time would appear twice.
        if not clock.midnight and self._day.depot.day > DAY:
            return f"{round(time * 60) // 3600:02}{shown[2:]}"
        return shown

    def _span(self, length: float) -> str:
        """Empty if it is too short to mention."""
        if self._minute is None:
            return show_number(round(length, 2)) if round(length, 2) > 0 else ""
        hours, minutes = divmod(max(round(length / self._minute), 0), 60)
        return " ".join(f"{n} {unit}" for n, unit in ((hours, "h"), (minutes, "min")) if n)


def _action(call: Call) -> str:
    request = call.request
    if not (request and call.purpose is Purpose.DELIVERY and request.collects_any):
        return call.purpose.value
    return "delivery and collection" if request.pickup or request.is_from_depot else "collection"


def _at_depot(calls: list[Call], stop: int) -> Iterator[str]:
    if stop and any(calls[stop - 1].load):
        yield "unload"
    if calls[stop].loaded:
        yield "reload" if any(call.task for call in calls[:stop]) else "load"


def _columns(day: Instance) -> list[str]:
    """Only those that the day has a use for. The paper's kind of day always has the same."""
    place = ["lat", "lon"] if day.metric is Metric.GEOGRAPHIC else ["x", "y"]
    pickups = [request.pickup for request in day.requests if request.pickup]
    has_windows = any(task.has_window for tasks in (day.requests, pickups) for task in tasks)
    has_loading = any(depot.loading for depot in day.depots)
    is_plain = not (has_windows or has_loading or day.fleet.types or day.travel)
    features, measures = rich_features(day), day.fleet.measures
    takes_on = bool(features & {Feature.PAIRS, Feature.COLLECTIONS})
    has_load = takes_on or bool(measures) or (day.goods is Goods.LOADED and not is_plain)
    return [
        *["driver", "stop"],
        *["action"] * (takes_on or Feature.OWN_ENDS in features),
        "id",
        *["location"] * any(pickup.location for pickup in pickups),
        *place * day.has_coordinates,
        *_in_each("demand", measures),
        *_in_each("collect", measures) * (Feature.COLLECTIONS in features),
        *_in_each("on_board", measures) * has_load,
        *["earliest", "latest"] * has_windows,
        "arrive",
        *["begin"] * (has_windows or has_loading),
        *["leave", "note"],
        # On other days they are simply the orders of the rows that follow.
        *["to_load"] * (takes_on and any(request.is_from_depot for request in day.requests)),
    ]


def _in_each(column: str, measures: Sequence[str]) -> list[str]:
    return [column, *(f"{column}_{measure}" for measure in measures)]


def _amount(size: float) -> float:
    size = float(f"{size:.15g}")  # a sum of decimals, without its binary remainder
    return int(size) if size.is_integer() else size
