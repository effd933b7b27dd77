"""What a user may have to say about a file."""

from dataclasses import dataclass, fields

from dvrp.problem.errors import InputError, require_flag, require_number, require_positive


@dataclass(frozen=True)
class ReadOptions:
    """`capacity`, `vehicles`, `day` and `speed` also replace what an instance file says."""

    capacity: float | None = None
    vehicles: int | None = None
    day: str | None = None
    """Opening and closing time: `08:00-18:00`, or plain numbers such as `0-480`."""
    speed: float | None = None
    """An hour's distance on a day with clock times or degrees; otherwise a time unit's."""
    depot: str | None = None
    """A row's id, or `x,y`, or `lat,lon`."""
    date: str | None = None
    """The day to plan, as `2026-03-02`, where timestamps fall on several."""
    rounded: bool = False
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        for name, value in (("capacity", self.capacity), ("speed", self.speed)):
            if value is not None:
                require_positive(f"the {name}", value)
        if self.vehicles is not None:
            require_number("the number of vehicles", self.vehicles, 1, whole=True)
        require_flag("rounded", self.rounded)
        for name in ("day", "depot", "date", "encoding", "sheet"):
            if not isinstance(getattr(self, name), str | None):
                raise InputError(f"{name} must be text, not {getattr(self, name)!r}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"the decimal mark must be '.' or ',', not {self.decimal!r}")

    def given(self) -> dict[str, object]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if value not in (None, False)}
