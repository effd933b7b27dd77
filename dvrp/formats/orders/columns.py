"""What the columns of an orders file may be called."""

import re
from collections.abc import Iterator, Sequence

from dvrp.formats.options import ReadOptions
from dvrp.formats.text.sheets import Row, Sheet
from dvrp.formats.text.titles import (
    candidates,
    is_called,
    require_one,
    show_titles,
    split_title,
    titled,
)
from dvrp.problem import InputError

WINDOW_ROLES = ("earliest", "latest", "window")
_NONE = "none"

_KEY = "(id|code|no|nr|num|number|ref|reference|key|name)"
_OF_AN_ORDER = "(order|request|job|task|delivery|shipment|consignment|tracking|invoice|ticket)"
_OF_A_PLACE = "(client|customer|cust|shop|store|outlet|site|location|account|recipient|consignee)"
_SLOT = "(window|tw|timeslot|deliveryslot|slot)"
_AMOUNTS = "quantity qty load weight volume units parcels pallets"

_NAMES = {
    "x": ("xcoord xcoordinate coordx posx xpos easting", "*x *easting *xcoord(inate)?"),
    "y": ("ycoord ycoordinate coordy posy ypos northing", "*y *northing *ycoord(inate)?"),
    "lat": ("latitude", "*lat *latitude? lat* latitude* breite(ngrad)? breedtegraad"),
    "lon": (
        "lng long longitude",
        "*lon *lng *long *longitude? lon* lng* longitude* längengrad lengtegraad",
    ),
    "latlon": ("lat(itude)?(lon|lng|long|longitude)",),
    "id": (
        "id orderid orderno ordernr ordernumber requestid stopid jobid deliveryid",
        "order request reference ref customerid customerno custno no nr number node",
        "name customer customername client stop",
        f"*{_OF_AN_ORDER}{_KEY}",
        f"*{_OF_A_PLACE}{_KEY} (stop|point|place){_KEY}",
    ),
    "demand": (
        f"size {_AMOUNTS}",
        "amount",
        "*demand demand*",
        " ".join(f"*{word}" for word in _AMOUNTS.split())
        + " *(packages|boxes|cartons|crates|cases|items|pieces|colli) (order|shipment)size kg"
        + " gewicht menge aantal poids quantité peso cantidad",
    ),
    "release": (
        "releasetime released releasedat",
        "ordertime ordered orderedat created createdat received receivedat placed "
        "placedat available availableat availablefrom timeavail requesttime requestedat",
        "time timestamp datetime",
        "*release(time)? *order(ed|placed|received|created)?(at|on|time|timestamp|datetime) "
        "order(placed|received|created) creat(ed|ion)(on|time) time(ordered|oforder)",
    ),
    "date": ("orderdate releasedate createddate",),
    "service": (
        "servicetime serviceduration",
        "duration unload unloadtime unloading unloadingtime stoptime dwell dwelltime",
        "*(service|unload|unloading|stop|visit|dwell|handling)(time|duration) timeonsite",
    ),
    "earliest": (
        f"earliest* *earliest *{_SLOT}(start|begin|from|open|early)s?(time|at)? ready(time|at) "
        f"(start|begin)(of)?(time)?{_SLOT} deliver(y|ytime)?(after|from|start) notbefore",
        "time(from|start) (from|start|open|opening)time opens?",
    ),
    "latest": (
        f"latest* *latest *{_SLOT}(end|stop|to|until|close|late)s?(time|at)? *deadline deadline* "
        f"end(of)?(time)?{_SLOT} deliver(y|ytime)?(by|before|to|until|end) notafter "
        "due(time|by|at)?",
        "duedate time(to|until|end) (to|until|end|close|closing)time closes?",
    ),
    "window": ("*window *timeslot deliveryslot tw",),
    "day": ("(delivery|service|visit|planned|plan|route|due)date",),
    "location": ("(location|matrix|place|site)id",),
}
_SHARED_BY_ORDERS = f"name stop *{_OF_A_PLACE}{_KEY}? (point|place){_KEY}"
_OPTIONAL = ("id", "release", "service")
_WINDOW = re.compile(
    r"tw(start|end|early|late|from|to|open|close)?\d?|.*window.*|earliest.*|latest.*|deadline.*"
    r"|due(date|time|by|at)?|readytime|deliver(y|ytime)?(by|before|after|from|to|until)"
    r"|time(from|to|until)|(from|to|until|start|end|opening|closing)time|opens?|closes?|timeslot"
)
_ADDRESS = "*address address* *street *post(al)?code *zip(code)? plz adres(se)? *city *town"
_PICKUP = re.compile(r"(?i)pick[ -]?up|collect(ion)?")


def header_score(cells: Sequence[str], options: ReadOptions) -> int:
    """How many roles a row's cells name, if they are enough for orders."""
    named = {role for role, title in (options.column or {}).items() if titled(cells, title)}
    found = {role: at for role in _NAMES if (at := candidates(cells, role, _NAMES))}
    is_placed = "latlon" in found or any(
        found.get(a) and found.get(b) and found[a] != found[b]
        for a, b in (("x", "y"), ("lat", "lon"))
    )
    is_listed = (
        options.has_matrix
        and found.keys() & {"id", "location"}
        and (len(found) > 1 or sum(map(bool, cells)) == 1)
        and not any(is_called(cell, "*capacity") for cell in cells)  # a fleet's worksheet
    )
    return len(named | found.keys()) if named or is_placed or is_listed else 0


def unrecognised(header: Row, options: ReadOptions) -> InputError:
    """For a table in which no columns give the places."""
    return InputError(f"line {header.line}: {_lack_of_places(header.cells, options)}")


def _lack_of_places(header: Sequence[str], options: ReadOptions) -> str:
    seen = f"the titles seen are {show_titles(header)}"
    if options.has_matrix:
        return f'no column has the ids; {seen}. Name it, as in --column id="Shop"'
    naming = 'name them, as in --column lat="North" --column lon="East"'
    if addresses := [title for title in header if is_called(title, _ADDRESS)]:
        return (
            f"there are addresses ({show_titles(addresses)}) but no coordinates: they need "
            f"geocoding first, which dvrp does not do; {seen}. If two hold coordinates, {naming}"
        )
    return f"no columns are x and y, or lat and lon; {seen}. If two are, {naming}"


def has_addresses(header: Sequence[str]) -> bool:
    return any(is_called(title, _ADDRESS) for title in header)


def may_repeat(title: str) -> bool:
    """Whether a column of ids names customers, who may order twice."""
    return is_called(title, _SHARED_BY_ORDERS)


def find_columns(sheet: Sheet, options: ReadOptions) -> dict[str, int]:
    """The position of each column that is there."""
    header, named = sheet.header.cells, options.column or {}
    columns = dict(_named_columns(header, options))
    for role in _NAMES:
        if role in named or not _is_wanted(role, columns, options):
            continue
        found = candidates(header, role, _NAMES, () if role == "location" else [*columns.values()])
        is_a_guess = role in _OPTIONAL and not any(
            is_called(header[index], " ".join((role, *_NAMES[role][: 2 + (role != "service")])))
            for index in found
        )
        if is_a_guess and role == "id":
            found = [index for index in found if all(_cells(sheet, index))][:1]
        if found and not (is_a_guess and len(found) > 1):
            advice = f'choose one, as in --column {role}="{header[found[0]]}"'
            columns[role] = require_one(header, found, role, advice)
    _keep_one_kind_of_place(columns, header, options)
    if not named.keys() & WINDOW_ROLES:
        _find_plain_window(sheet, columns)
        _refuse_other_windows(sheet, columns)
    _refuse_pickups(sheet, columns, named.get("demand"))
    if "date" in columns and "release" not in columns:  # it may hold timestamps
        columns["release"] = columns.pop("date")
    return columns


def _named_columns(header: Sequence[str], options: ReadOptions) -> Iterator[tuple[str, int]]:
    for role, title in (options.column or {}).items():
        if role not in _NAMES:
            raise InputError(f"--column knows no role {role!r}; there are {', '.join(_NAMES)}")
        if found := titled(header, title):
            yield role, require_one(header, found, role, "give them different titles")
        elif title.lower() != _NONE:
            raise InputError(f"--column {role}: there is no {title!r} among {show_titles(header)}")


def _is_wanted(role: str, columns: dict[str, int], options: ReadOptions) -> bool:
    if role == "day":
        return any(other in columns for other in WINDOW_ROLES)
    if role in ("lat", "lon", "latlon") and {"x", "y"} <= (options.column or {}).keys():
        return False
    return role != "location" or options.has_matrix


def _keep_one_kind_of_place(
    columns: dict[str, int], header: Sequence[str], options: ReadOptions
) -> None:
    kinds = [
        kind for kind in (("lat", "lon"), ("latlon",), ("x", "y")) if columns.keys() >= {*kind}
    ]
    named = [kind for kind in kinds if (options.column or {}).keys() & kind]
    plain = [
        kind
        for kind in kinds
        if all(is_called(header[columns[r]], _NAMES[r][0] + f" {r}") for r in kind)
    ]
    kinds = named or plain or kinds
    if ("lat", "lon") in kinds and ("x", "y") in kinds:
        title = header[columns["lat"]]
        raise InputError(f'there are both x, y and lat, lon; choose, as in --column lat="{title}"')
    if not kinds and not options.has_matrix:
        raise InputError(_lack_of_places(header, options))
    for role in {"x", "y", "lat", "lon", "latlon"}.difference(*kinds[:1]):
        columns.pop(role, None)


def _find_plain_window(sheet: Sheet, columns: dict[str, int]) -> None:
    """`From` and `To` could be anything, unless they hold clock times."""
    ends = [
        [
            index
            for index, title in enumerate(sheet.header.cells)
            if is_called(title, patterns)
            and any(re.match(r"\d\d?:\d\d", cell) for cell in _cells(sheet, index))
        ]
        for patterns in ("from start begin von", "to end until bis")
    ]
    if all(len(found) == 1 for found in ends) and not columns.keys() & WINDOW_ROLES:
        columns["earliest"], columns["latest"] = ends[0][0], ends[1][0]


def _refuse_other_windows(sheet: Sheet, columns: dict[str, int]) -> None:
    """A plan that ignored a window would look right, and be wrong."""
    for index, title in enumerate(sheet.header.cells):
        name = "".join(split_title(title)[0])
        if index not in columns.values() and _WINDOW.fullmatch(name) and any(_cells(sheet, index)):
            raise InputError(
                f"{title!r} seems to hold windows, and dvrp models one for each stop; say which "
                "with --column earliest=, latest= or window= (window=none for no windows)"
            )


def _refuse_pickups(sheet: Sheet, columns: dict[str, int], demand: str | None) -> None:
    for index, title in enumerate(sheet.header.cells):
        name, cells = "".join(split_title(title)[0]), _cells(sheet, index)
        is_amount = re.fullmatch("pickups?(demand|qty|quantity)?", name) and set(cells) - {"", "0"}
        is_kind = re.search("type|kind|action", name) and any(map(_PICKUP.fullmatch, cells))
        if (is_amount and not (demand and columns.get("demand") == index)) or is_kind:
            raise InputError(f"pickups ({title!r}): dvrp does not model that")


def _cells(sheet: Sheet, index: int) -> list[str]:
    return [row.cells[index] if index < len(row.cells) else "" for row in sheet.rows]
