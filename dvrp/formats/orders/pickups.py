"""Columns that speak of pickups or returns, which must never pass for deliveries."""

import re
from collections.abc import Collection, Mapping

from dvrp.formats.orders.names import GUESSES, NAMES
from dvrp.formats.text.sheets import Sheet
from dvrp.formats.text.titles import candidates, is_called, split_title
from dvrp.problem import InputError

_PICKUP = re.compile(
    r"\b(pick(ed)?[ -]?ups?|collect(?!or)(ions?|ed)?|return(?!ing|able)(s|ed)?|backhauls?"
    r"|retour(en|s)?|abhol(ung)?|recogidas?)"
)
_DELIVERY = re.compile(r"deliver|drop")
_IGNORE = "--column collect=none plans the deliveries alone"


def is_pickup(title: str) -> bool:
    words = " ".join(split_title(title)[0])
    bracketed = split_title(title)[1]
    return bool(_PICKUP.search(f"{words} {bracketed}")) and not _DELIVERY.search(words)


def collected_column(sheet: Sheet, pickups: Collection[int]) -> int | None:
    """The one among `pickups` that says how much is taken on, unless that is nothing at all."""
    header = sheet.header.cells
    found = [n for n in sorted(pickups) if _is_amount(header[n]) and has_amounts(sheet, n)]
    if len(found) > 1:
        raise InputError(
            f"pickups ({header[found[0]]!r} and {header[found[1]]!r}): choose one, as in "
            f'--column collect="{header[found[0]]}", or {_IGNORE}'
        )
    return found[0] if found else None


def has_amounts(sheet: Sheet, index: int) -> bool:
    return any(re.search("[1-9]", cell) and ":" not in cell for cell in sheet.column(index))


def kind_of_all(sheet: Sheet) -> str | None:
    """The title of a column that marks every order as a pickup. A mix is refused."""
    for index, title in enumerate(sheet.header.cells):
        if re.search("type|kind|action", "".join(split_title(title)[0])):
            kinds = {cell.casefold() for cell in sheet.column(index)} - {"", "depot"}
            if (pickups := set(filter(_PICKUP.fullmatch, kinds))) and pickups != kinds:
                raise InputError(
                    f"pickups ({title!r}) among deliveries: dvrp does not model that; "
                    "plan each kind from a file of its own"
                )
            if pickups:
                return title
    return None


def refuse_flags_and_places(sheet: Sheet, pickups: Collection[int]) -> None:
    """Refuse pickups on the way. A single pickup place for all orders is just the depot."""
    for index in sorted(pickups):
        title, cells = sheet.header.cells[index], {c.casefold() for c in sheet.column(index)}
        is_place = any(candidates([title], role, GUESSES) for role in ("lat", "lon", "x", "y"))
        is_place |= is_called(title, "*(location|place|node|site)(id)? *latlo?ng?")
        is_flag = is_called(title, "(is)?pickups?") and cells - {"", "0", "-", "no", "false"}
        if is_flag or (is_place and len(cells - {""}) > 1 and "return" not in title.lower()):
            raise mixed(title)


def mixed(title: str) -> InputError:
    return InputError(f"pickups ({title!r}) beside deliveries: dvrp does not model that; {_IGNORE}")


def is_ignored(named: Mapping[str, str]) -> bool:
    return named.get("collect", "").lower() == "none"


def _is_amount(title: str) -> bool:
    """Whether the title means a quantity of goods. An "amount to collect" is usually cash."""
    words, unit = split_title(title)
    rest = re.sub(r"\bto\b", "", _PICKUP.sub("", " ".join(words))).strip()
    if unit in ("eur", "usd", "gbp", "€", "$", "£") or (rest == "amount" and "collect" in words):
        return False
    return not rest or bool(candidates([rest], "demand", NAMES))
