"""Stop lists, for the people who drive a plan."""

import math
import unicodedata
from collections.abc import Iterator
from itertools import count, groupby
from pathlib import Path
from typing import Any

from dvrp.formats.plans.figures import units_of
from dvrp.formats.plans.itinerary import Call, itineraries
from dvrp.formats.text.clock import DAY, show_time
from dvrp.formats.text.files import write_text
from dvrp.formats.text.numbers import show_number
from dvrp.formats.text.spreadsheet import format_csv
from dvrp.problem import Depot, Goods, Instance, Metric, Plan, Request

Row = dict[str, Any]

FILES = ("driver-*.csv", "unserved.csv")
"""What a folder of stop lists may hold."""
_LONGEST_NAME = 200  # bytes; file systems take 255
_JOINERS = "_\u200c\u200d"  # Persian and Indian scripts spell with the last two


class StopLists:
    """A row for each driver's start and every stop after it, and one for each unserved request."""

    def __init__(self, day: Instance, plan: Plan) -> None:
        self._day, self._minute = day, units_of(day).minute
        self.columns = _columns(day)
        self.drivers = [list(self._rows(*itinerary)) for itinerary in itineraries(day, plan)]
        requests = {request.id: request for request in day.requests}
        self.unserved = [
            self._row(requests[entry.request], note=f"unserved: {entry.reason}")
            for entry in plan.unserved
        ]

    def _rows(self, name: str, calls: list[Call]) -> Iterator[Row]:
        for stop, call in enumerate(calls):
            is_last = stop == len(calls) - 1
            has_work = isinstance(call.place, Request) or call.place.loading > 0
            yield self._row(
                call.place,
                driver=name if self._day.fleet.types else int(name),
                stop=stop,
                on_board=None if is_last else _amount(call.rest),
                arrive=self._time(call.arrive) if stop else None,
                begin=self._time(call.begin) if has_work and not is_last else None,
                leave=None if is_last else self._time(call.leave),
                note=None if is_last else "; ".join(self._notes(call, stop)) or None,
            )

    def _row(self, place: Request | Depot, **values: object) -> Row:
        values |= {"x": place.x, "y": place.y, "lon": place.x, "lat": place.y}
        if isinstance(place, Request):
            window = {"earliest": self._time(place.earliest), "latest": self._time(place.latest)}
            values |= {"id": place.id, "demand": _amount(place.size), **window}
        else:
            values["id"] = place.id if self._day.fleet.types else "depot"
        return {column: values.get(column) for column in self.columns}

    def _notes(self, call: Call, stop: int) -> Iterator[str]:
        before, after = self._span(call.begin - call.arrive), self._span(call.leave - call.done)
        if isinstance(call.place, Depot):
            yield "reload" if stop else "load"
            if before:
                yield f"first wait {before}"
        elif before:
            yield f"wait {before} for the window to open"
        if after:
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


def _columns(day: Instance) -> list[str]:
    """Only those that the day has a use for. The paper's kind of day always has the same."""
    place = ["lat", "lon"] if day.metric is Metric.GEOGRAPHIC else ["x", "y"]
    has_windows = any(request.has_window for request in day.requests)
    has_loading = any(depot.loading for depot in day.depots)
    is_plain = not (has_windows or has_loading or day.fleet.types or day.travel)
    return [
        *["driver", "stop", "id"],
        *place * day.has_coordinates,
        "demand",
        *["on_board"] * (day.goods is Goods.LOADED and not is_plain),
        *["earliest", "latest"] * has_windows,
        "arrive",
        *["begin"] * (has_windows or has_loading),
        *["leave", "note"],
    ]


def _amount(size: float) -> float:
    size = float(f"{size:.15g}")  # a sum of decimals, without its binary remainder
    return int(size) if size.is_integer() else size


def write_stop_lists(path: Path, instance: Instance, plan: Plan) -> None:
    """All drivers in one file if `path` ends in .csv; otherwise a folder with a file for each."""
    lists = StopLists(instance, plan)
    if path.suffix.lower() == ".csv":
        files = {path: [row for rows in (*lists.drivers, lists.unserved) for row in rows]}
    else:
        names = _file_names([str(rows[0]["driver"]) for rows in lists.drivers])
        files = {path / name: rows for name, rows in zip(names, lists.drivers, strict=True)}
        files |= {path / "unserved.csv": lists.unserved} if lists.unserved else {}
        for stale in files_in(path) - files.keys():
            if stale.read_bytes().startswith("driver,stop,".encode("utf-8-sig")):
                stale.unlink()  # ours, from a plan with other drivers
    for target, rows in files.items():
        table = [lists.columns, *(row.values() for row in rows)]
        write_text(target, format_csv(table), "utf-8-sig")  # Excel needs the mark


def files_in(folder: Path) -> set[Path]:
    """The folder's files that are named like stop lists."""
    return {file for pattern in FILES for file in folder.glob(pattern) if file.is_file()}


def _file_names(drivers: list[str]) -> list[str]:
    """Safe on any system, and distinct even where it ignores case."""
    taken: dict[str, str] = {}
    for driver in drivers:
        stem = f"driver-{_file_words(driver) or 'unnamed'}"
        names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        name = next(name for name in names if _as_compared(name) not in taken)
        taken[_as_compared(name)] = f"{name}.csv"
    return list(taken.values())


def _file_words(name: str) -> str:
    """The name's letters, digits and symbols, joined by `-`. Marks stay, as many are vowels."""

    def is_kept(character: str) -> bool:
        category = unicodedata.category(character)
        return category[0] in "LMN" or category == "So" or character in _JOINERS

    runs = groupby(unicodedata.normalize("NFC", name), is_kept)
    words = "-".join("".join(run) for is_word, run in runs if is_word)
    end = len(words.encode()[:_LONGEST_NAME].decode(errors="ignore"))
    while 0 < end < len(words) and unicodedata.category(words[end])[0] == "M":
        end -= 1
    return words[:end].rstrip("-")


def _as_compared(name: str) -> str:
    """Windows compares names in upper case, and macOS without their joiners too."""
    plain = unicodedata.normalize("NFD", name.upper().casefold())
    return "".join(c for c in plain if unicodedata.category(c) != "Cf")
