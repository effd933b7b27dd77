"""What the columns of an orders file may be called."""

import re
from collections.abc import Sequence

from dvrp.formats.text.numbers import normalise
from dvrp.problem import InputError

# For each column, names that surely mean it, then names that do if none of those is there.
_NAMES = {
    "id": (
        "id orderid orderno ordernr ordernumber requestid stopid jobid deliveryid",
        "order request reference ref customerid customerno custno no nr number node",
        "name customer customername client stop",
    ),
    "x": ("x xcoord xcoordinate coordx posx xpos easting",),
    "y": ("y ycoord ycoordinate coordy posy ypos northing",),
    "lat": ("lat latitude",),
    "lon": ("lon lng long longitude",),
    "demand": ("demand", "size quantity qty load weight volume units parcels pallets", "amount"),
    "release": (
        "release releasetime released releasedat",
        "ordertime ordered orderedat created createdat received receivedat placed "
        "placedat available availableat availablefrom timeavail requesttime requestedat",
        "time timestamp datetime",
    ),
    "date": ("date orderdate releasedate createddate",),
    "service": (
        "service servicetime serviceduration",
        "duration unload unloadtime unloading unloadingtime stoptime dwell dwelltime",
    ),
}
_WINDOW = re.compile(
    r"tw(start|end|early|late|from|to|open|close|\d)?|.*window.*|earliest.*|latest.*|deadline.*"
    r"|due(date|time|by|at)?|readytime|deliver(y|ytime)?(by|before|after|from|to|until)"
    r"|time(from|to|until)|(from|to|until|start|end|opening|closing)time|opens?|closes?|timeslot"
)
_PICKUP = re.compile(r"(?i)pick[ -]?up|collect(ion)?")
MINUTES_IN = {
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds"], 1 / 60),
    **dict.fromkeys(["m", "min", "mins", "minute", "minutes"], 1.0),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours"], 60.0),
}
_UNITS = {*MINUTES_IN, "kg", "t", "lb", "lbs", "l", "m3", "km", "deg"}


def split_title(title: str) -> tuple[str, str]:
    """A title's name and unit: `Service time (min)` gives `servicetime` and `min`."""
    name, *bracketed = re.split(r"[(\[]", normalise(title).casefold(), maxsplit=1)
    words = re.findall(r"[^\W_]+", name)
    if bracketed:
        return "".join(words), bracketed[0].strip(")] .").removeprefix("in ")
    if len(words) > 1 and words[-1] in _UNITS:
        return "".join(words[:-1]).removesuffix("in" * (words[-2] == "in")), words[-1]
    return "".join(words), ""


def is_header(cells: Sequence[str]) -> bool:
    names = {split_title(cell[:100])[0] for cell in cells}
    has = {role for role in ("x", "y", "lat", "lon") if names & set(_NAMES[role][0].split())}
    return {"x", "y"} <= has or {"lat", "lon"} <= has


def unmodelled(title: str, cells: Sequence[str]) -> str | None:
    """What a column asks for that we do not model, if anything."""
    name = split_title(title)[0]
    if _WINDOW.fullmatch(name) and any(cells):
        return "customer time windows"
    is_amount = re.fullmatch("pickups?(demand|qty|quantity)?", name) and set(cells) - {"", "0"}
    is_kind = re.search("type|kind|action", name) and any(map(_PICKUP.fullmatch, cells))
    return "pickups" if is_amount or is_kind else None


def find_columns(header: Sequence[str]) -> dict[str, int]:
    """The position of each column that is there."""
    names = [split_title(title)[0] for title in header]
    columns = {}
    for role, tiers in _NAMES.items():
        for tier in (role, *tiers):
            found = [index for index, name in enumerate(names) if name in tier.split()]
            if len(found) > 1:
                titles = " and ".join(repr(header[index]) for index in found)
                raise InputError(f"{titles} could each be the {role}; call just one {role!r}")
            if found:
                columns[role] = found[0]
                break
    if "date" in columns and "release" not in columns:  # it may hold timestamps
        columns["release"] = columns.pop("date")
    if "demand" not in columns:
        raise InputError(f"there is no demand column among {', '.join(map(repr, header))}")
    if {"x", "y", "lat", "lon"} <= columns.keys():
        raise InputError("there are both x, y and lat, lon; keep one pair")
    return columns
