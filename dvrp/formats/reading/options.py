"""What a user may have to say about a file."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from numbers import Real
from pathlib import Path
from typing import Any

from dvrp.formats.text.files import day_files
from dvrp.formats.text.measures import parse_capacity
from dvrp.problem import Travel
from dvrp.problem.errors import InputError, require_flag, require_number, require_positive

PATHS = ("fleet", "distances", "times", "roads", "history", "places")
"""The options that name more input. `roads` may be a server's address."""
_TEXTS = (
    "day",
    "depot",
    "date",
    "encoding",
    "sheet",
    "end_at",
    *(name for name in PATHS if name != "roads"),
)
TITLES = {"column": 'demand="Total kg"', "fleet_column": 'capacity="Max kg"'}
"""The options that give columns their roles, each with an example."""
_SET_BY_WAVES = ("vehicles", "fleet", "goods", "orders_until", "history")
_CHOICES = {
    "decimal": ("the decimal mark", ".", ","),
    "goods": ("the goods", "loaded", "stock"),
    "rounding": ("the rounding", "nearest", "dimacs"),
}


@dataclass(frozen=True)
class ReadOptions:
    """Each replaces what the file says. All are held as JSON would hold them."""

    capacity: float | Mapping[str, float] | None = None
    """One number, or one for each measure, which may be given as `weight=1200,volume=9`."""
    vehicles: int | None = None
    day: str | None = None
    """Opening and closing time: `08:00-18:00`, or plain numbers such as `0-480`."""
    speed: float | None = None
    """Distance per hour on a day with clock times or degrees; otherwise per time unit."""
    depot: str | None = None
    """A row's id, or `x,y`, or `lat,lon`."""
    date: str | None = None
    """The day to plan, as `2026-03-02`, where timestamps fall on several."""
    rounded: bool = False
    """The same as the rounding `nearest`."""
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    goods: str | None = None
    promise: float | None = None
    """A request with no latest time must begin within this long of becoming known."""
    orders_until: str | float | None = None
    """When ordering closes: `14:00` on a clock day, otherwise a number."""
    loading: float | None = None
    fleet: str | None = None
    distances: str | None = None
    times: str | None = None
    roads: str | Travel | None = None
    """A map file, a server's address, or what a stored plan has kept of either."""
    column: Mapping[str, str] | None = None
    """Titles by role. It may be given as `role=title`, or a list of those."""
    rounding: str | None = None
    waves: int | None = None
    """The seed that draws the competition's dynamic day from a static file."""
    history: str | None = None
    places: str | None = None
    """A table of coordinates by id, for orders that name their place."""
    fleet_column: Mapping[str, str] | None = None
    """As `column`, for the fleet."""
    end_at: str | None = None
    """Where vehicles end: a row's id, two coordinates, or `anywhere`."""
    max_distance: float | None = None
    fixed_cost: float | None = None
    hour_cost: float | None = None
    """These four hold for every vehicle whose row in the fleet has no value of its own."""
    wait_cost: float | None = None
    """For each minute from an order's release until its delivery begins."""
    late_cost: float | None = None
    """For each minute past a `latest`, which is then soft."""

    def __post_init__(self) -> None:
        for name in PATHS:
            if isinstance(path := getattr(self, name), os.PathLike):
                object.__setattr__(self, name, os.fspath(path))
        for name in TITLES:
            object.__setattr__(self, name, _titles_by_role(name, getattr(self, name)))
        object.__setattr__(self, "capacity", parse_capacity(self.capacity))
        self._require_numbers()
        self._require_texts()
        self._require_agreement()

    def given(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: v for name, v in values.items() if v is not None and v is not False}

    @property
    def has_matrix(self) -> bool:
        return bool(self.distances or self.times)

    @property
    def measures(self) -> list[str]:
        """Those of `capacity`. A plain number's has no name."""
        return list(self.capacity) if isinstance(self.capacity, Mapping) else [""]

    @property
    def main_capacity(self) -> float | None:
        given = self.capacity
        return given[self.measures[0]] if isinstance(given, Mapping) else given

    @property
    def further_capacities(self) -> tuple[tuple[str, float], ...]:
        return tuple(self.capacity.items())[1:] if isinstance(self.capacity, Mapping) else ()

    def path(self, name: str) -> Path:
        return Path(getattr(self, name)).expanduser()

    def files(self) -> list[Path]:
        """Every file that the options name, those in a folder of past days too."""
        paths = [self.path(name) for name in PATHS if isinstance(getattr(self, name), str)]
        return [
            file
            for path in paths
            for file in (day_files(path) if path.is_dir() else [path])
            if file.is_file()
        ]

    def _require_numbers(self) -> None:
        for name in ("speed", "promise", "max_distance"):
            if (value := getattr(self, name)) is not None:
                require_positive(f"the {name.replace('_', ' ')}", value)
        for name in ("fixed_cost", "hour_cost", "wait_cost", "late_cost"):
            if (value := getattr(self, name)) is not None:
                require_number(f"the {name.replace('_', ' ')}", value, 0)
        if self.vehicles is not None:
            require_number("the number of vehicles", self.vehicles, 1, whole=True)
        if self.loading is not None:
            require_number("the loading time", self.loading, 0)
        if self.waves is not None:
            require_number("the seed of the waves", self.waves, 0, whole=True)
        if isinstance(self.orders_until, Real):
            require_number("the time at which ordering closes", self.orders_until)
        require_flag("rounded", self.rounded)

    def _require_texts(self) -> None:
        for name in _TEXTS:
            if not isinstance(getattr(self, name), str | None):
                raise InputError(f"{name} must be text, not {getattr(self, name)!r}")
        for name in PATHS:
            if getattr(self, name) == "":
                raise InputError(f"--{name} is empty; name a file")
        if not isinstance(self.roads, str | Travel | None):
            raise InputError(f"roads must be a map file or a server's address, not {self.roads!r}")
        if not isinstance(self.orders_until, str | Real | None):
            raise InputError(f"orders_until must be a time, not {self.orders_until!r}")
        for name, (what, one, other) in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, one, other):
                raise InputError(f"{what} must be {one!r} or {other!r}, not {value!r}")

    def _require_agreement(self) -> None:
        if self.rounded and self.rounding == "dimacs":
            raise InputError("--rounded means --rounding nearest; give one rounding")
        for name in _SET_BY_WAVES if self.waves is not None else ():
            if getattr(self, name) is not None:
                flag = name.replace("_", "-")
                raise InputError(f"--waves brings the competition's rules; leave out --{flag}")
        if self.fleet and (self.capacity or self.vehicles):
            raise InputError("--fleet takes the place of --capacity and --vehicles; leave them out")
        if self.fleet_column and not self.fleet:
            raise InputError("--fleet-column names a column of the --fleet, and there is none")
        if self.roads and self.has_matrix:
            raise InputError("--roads takes the place of --distances and --times; give one source")
        if (self.rounded or self.rounding) and (self.roads or self.has_matrix):
            raise InputError("rounding is for straight lines, not for roads or matrices")


def _titles_by_role(name: str, given: object) -> dict[str, str] | None:
    if given is None:
        return None
    if isinstance(given, Mapping):
        pairs = [(role, title) for role, title in given.items() if title is not None]
    else:
        words = given if isinstance(given, Sequence) and not isinstance(given, str) else [given]
        pairs = [str(word).partition("=")[::2] for word in words]
    titles, flag = dict[str, str](), "--" + name.replace("_", "-")
    for role, title in pairs:
        if not (role and str(title).strip()):
            raise InputError(f"a column is named as in {flag} {TITLES[name]}, not {given!r}")
        if titles.setdefault(str(role).strip().lower(), str(title)) != str(title):
            raise InputError(f"{flag} names two columns as the {role}")
    return titles or None
