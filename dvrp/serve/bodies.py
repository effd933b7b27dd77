"""The JSON that goes in and out. The readers of the day's files check what an order says."""

import json
import re
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from dvrp.problem import InputError
from dvrp.serve.progress import Status

_MOST_FIELDS = 100
_SURROGATE = re.compile(r"[\ud800-\udfff]")  # JSON can spell half a character

Cell = str | int | float | None
"""As in a file, a number may be given as text, and a time as `10:30` or as a timestamp."""
Time = str | float


class _Body(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False, extra="forbid")


class _Row(_Body):
    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Cell | bool | list[str]]

    def given(self) -> dict[str, Any]:
        values = {name: value for name, value in self if value is not None}
        if len(values) > _MOST_FIELDS:
            raise InputError(f"an object may have {_MOST_FIELDS} fields at most")
        for name, value in values.items():
            if _SURROGATE.search(json.dumps([name, value], ensure_ascii=False)):
                raise InputError(f"{name}: the text is not valid Unicode")
        return values


class Order(_Row):
    """A row of an orders file. Other titles that such a file may have work too, as do measures."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"id": "A1", "lat": 52.09, "lon": 5.12, "demand": 3}]}
    )

    id: Cell = Field(None, description="Needed, under this or another title for it")
    lat: Cell = None
    lon: Cell = None
    x: Cell = None
    y: Cell = None
    location: Cell = Field(None, description="Its id in the matrix, or in the table of places")
    demand: Cell = None
    collect: Cell = None
    service: Cell = None
    earliest: Cell = None
    latest: Cell = None
    window: Cell = Field(None, description="As 10:00-12:00")
    pickup_lat: Cell = None
    pickup_lon: Cell = None
    pickup_x: Cell = None
    pickup_y: Cell = None
    pickup_location: Cell = None
    pickup_earliest: Cell = None
    pickup_latest: Cell = None
    pickup_service: Cell = None
    skills: Cell | list[str] = None
    prize: Cell = None


class Vehicle(_Row):
    """A row of a fleet's file. An id alone asks for one more vehicle of that type."""

    id: Cell = None
    capacity: Cell = None
    depot: Cell = None
    start: Cell = None
    end: Cell = None
    skills: Cell | list[str] = None


class Done(_Body):
    at: Time | None = Field(None, description="When the driver left the stop; by default now")
    pickup: bool = Field(False, description="Whether it was the order's pickup")


class Delay(_Body):
    minutes: Annotated[float, Field(ge=0, le=1e6)]


class Move(_Body):
    to: Time


class _Placed(BaseModel):
    id: str
    eta: Time | None = Field(description="When the delivery is expected to begin")
    vehicle: str | None = Field(description="Its name, as in /drivers/NAME")
    reason: str | None = Field(description="Why the order was refused, or cannot be served")


class Answer(_Placed):
    accepted: bool | None = Field(description="Null on a day with --answer later")
    unused: list[str] = Field(description="The order's fields that mean nothing to the day")


class Progress(_Placed):
    status: Status


class Named(BaseModel):
    vehicle: str


class Now(BaseModel):
    now: Time


class Problem(BaseModel):
    detail: str
