"""The columns of an order's pickup, which are titled as a delivery's are, with a word more."""

import re
from collections.abc import Collection, Mapping, Sequence

from dvrp.formats.orders.names import (
    GUESSES,
    NAMES,
    OF_A_STOP,
    OF_ONE_END,
    PICKUP,
    PLACE_ROLES,
)
from dvrp.formats.text.sheets import Sheet
from dvrp.formats.text.titles import candidates, is_called, require_one, split_title
from dvrp.problem import InputError

_TAKEN_ON = re.compile(
    r"\b(pick(ed)? ?ups?|collect(ions?|ed)?|return(s|ed)?|backhauls?|retour(en|s)?|abhol(ung)?"
    r"|recogidas?)(?!or|ing|able)"
)
_FETCHED = re.compile(r"\b(pick ?up|collection|collect|abhol(ung)?|recogida)")
_ORIGIN = re.compile(r"^(origin|source|sender|shipper|restaurant|from)\b")
_DESTINATION = re.compile(r"^(deliver(y|ed)?|drop( ?off)?|dest(ination)?|recipient|receiver|to)\b")
_NO = ("", "0", "-", "no", "n", "false")


def _words(title: str) -> str:
    return " ".join(split_title(title)[0])


def is_pickup(title: str) -> bool:
    """Whether the title speaks of taking goods on, so that it must never pass for a delivery's."""
    is_taken_on = _TAKEN_ON.search(f"{_words(title)} {split_title(title)[1]}")
    return bool(is_taken_on) and not re.search("deliver|drop", _words(title))


def is_fetched(title: str) -> bool:
    return bool(re.search("pick", _words(title)))


def without_pickup(title: str) -> str:
    """`Return weight (kg)` gives `weight (kg)`."""
    return f"{_TAKEN_ON.sub('', _words(title).replace(' to ', ' '))} ({split_title(title)[1]})"


def pickup_titles(header: Sequence[str]) -> dict[int, str]:
    """By position, what the titles of a pickup say beside that.

    `origin_lat` is one only beside a title such as `destination_lat`.
    """
    titles = _rests(header, _FETCHED)
    origins, ends = _rests(header, _ORIGIN), _rests(header, _DESTINATION)
    if any(candidates(header, role, GUESSES) for role in ("lat", "x")):  # `from` alone is no place
        origins = {n: rest for n, rest in origins.items() if rest}
    is_sent = all(any(map(_is_place, side.values())) for side in (origins, ends))
    if is_sent and not any(map(_is_place, titles.values())):
        # `from_time` still opens the delivery's window.
        return {n: t for n, t in origins.items() if _is_place(t) or _words(header[n])[:4] != "from"}
    return {n: rest for n, rest in titles.items() if is_pickup(header[n])}


def pickup_columns(
    sheet: Sheet, taken: Mapping[str, int], named: Collection[str]
) -> dict[str, int]:
    """Roles such as `pickup_lat`, apart from those that the user has `named`."""
    header = sheet.header.cells
    titles = pickup_titles(header)
    has_end = any(is_called(title, "drop(off)? dest(ination)? to") for title in header)
    for n in (n for n, rest in titles.items() if not rest and _words(header[n]) != "collect"):
        is_timed = any(re.match(r"\d\d?:\d\d", cell) for cell in sheet.column(n))
        titles[n] = "location" * (not is_timed and (has_end or _holds_names(sheet.column(n))))
    found = _columns(header, titles, PICKUP, taken, named)
    if not is_paired(found | dict(taken)):  # a mere time of pickup may be when loading took place
        return {role: n for role, n in found.items() if titles[n] != "time"}
    return found


def delivery_columns(
    header: Sequence[str], taken: Mapping[str, int], named: Collection[str]
) -> dict[str, int]:
    """Beside a pickup's titles, the delivery's may have a word more too, as in `dropoff_by`."""
    rests = _rests(header, _DESTINATION).items()
    titles = {n: rest or "location" for n, rest in rests if rest != "time"}
    return _columns(header, titles, "", taken, named)


def is_paired(roles: Collection[str]) -> bool:
    return any(PICKUP + role in roles for role in (*PLACE_ROLES, "location"))


def names_its_pickups(header: Sequence[str]) -> bool:
    return any(_has_role(rest or "location", "location") for rest in pickup_titles(header).values())


def is_marked(cell: str) -> bool:
    """Whether a cell of the column `kind` calls its row a collection."""
    return bool(_TAKEN_ON.fullmatch(_words(cell))) or cell.casefold() in ("yes", "y", "true", "1")


def kind_column(sheet: Sheet, taken: Collection[int]) -> dict[str, int]:
    """A column that calls every row a pickup. A mix could be collections, or halves of pairs."""
    for index, title in enumerate(sheet.header.cells):
        cells = {cell.casefold() for cell in sheet.column(index)} - {"", "depot"}
        is_flag = is_called(title, "(is)?(pickup|return|collection)") and not cells <= {*_NO}
        is_kind = re.search("type|kind|action", _words(title)) and any(map(is_pickup, cells))
        is_of_vehicles = re.search("vehicle|truck|van|car", _words(title))
        if index in taken or is_of_vehicles or not (is_flag or is_kind):
            continue
        if all(map(is_marked, cells)):
            return {"kind": index}
        if any(map(is_marked, cells)):
            raise InputError(
                f"{title!r} marks some rows as pickups. If their goods go to the depot, pass "
                f'--column kind="{title}"; if they go to another row\'s place, give both places '
                "in one row, as with pickup_lat and pickup_lon"
            )
    return {}


def _rests(header: Sequence[str], word: re.Pattern[str]) -> dict[int, str]:
    titles = enumerate(map(_words, header))
    return {n: word.sub("", title, 1).strip() for n, title in titles if word.search(title)}


def _has_role(title: str, role: str) -> bool:
    return any(candidates([title], role, names) for names in (NAMES, OF_ONE_END, GUESSES))


def _is_place(rest: str) -> bool:
    return any(_has_role(rest or "location", role) for role in (*PLACE_ROLES, "location"))


def _holds_names(cells: Sequence[str]) -> bool:
    """A column called just `pickup` may hold names, amounts, or yes and no."""
    values = [cell for cell in cells if cell.casefold() not in _NO and not is_marked(cell)]
    return bool(values) and not any(re.match(r"\W*\d", value) for value in values)


def _columns(
    header: Sequence[str],
    titles: Mapping[int, str],
    prefix: str,
    taken: Mapping[str, int],
    named: Collection[str],
) -> dict[str, int]:
    rests, columns = [titles.get(n, "") for n in range(len(header))], dict[str, int]()
    for names in (NAMES, OF_ONE_END, GUESSES):
        for role in OF_A_STOP:
            is_open = prefix + role not in (*named, *taken, *columns)
            found = candidates(rests, role, names, [*taken.values(), *columns.values()])
            if is_open and found:
                advice = f'choose one, as in --column {prefix}{role}="{header[found[0]]}"'
                columns[prefix + role] = require_one(header, found, prefix + role, advice)
    return columns
