"""Whether a row is the header of some orders, and what to say if it is not."""

from collections.abc import Collection, Sequence

from dvrp.formats.orders.names import (
    ADDRESS,
    CUSTOMER,
    GUESSES,
    NAMES,
    PLACE_KEY,
    PLACE_ROLES,
)
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.sheets import Row
from dvrp.formats.text.titles import (
    candidates,
    is_called,
    show_titles,
    titled,
)
from dvrp.problem import InputError


def header_score(cells: Sequence[str], options: ReadOptions) -> int:
    """How many roles a row's cells name, if they are enough for orders."""
    named = {role for role, title in (options.column or {}).items() if titled(cells, title)}
    is_listed = (options.has_matrix or options.places) and listing_score(cells)
    is_enough = named or is_listed or is_placed(cells, options)
    return max(len(named | _roles(cells).keys()), 1) if is_enough else 0


def listing_score(cells: Sequence[str]) -> int:
    """The same for orders whose places are in a matrix, or in another table."""
    found = _roles(cells)
    roles, ids = set(found), found.get("id", [])[:1]
    has_place = any(is_called(cell, PLACE_KEY) for n, cell in enumerate(cells) if n not in ids)
    is_a_matrix = any(is_called(cell, "from* origin* source*") for cell in cells)
    if roles and has_place and not is_a_matrix:
        roles.add("location")
    is_listed = (
        roles & {"id", "location"}
        and (len(roles) > 1 or sum(map(bool, cells)) == 1)
        and not any(is_called(cell, "*capacity") for cell in cells)  # a fleet's worksheet
    )
    return len(roles) if is_listed else 0


def is_placed(cells: Sequence[str], options: ReadOptions) -> bool:
    """Whether a header has coordinates."""
    found = _roles(cells, PLACE_ROLES)
    found |= {role: at for role, t in (options.column or {}).items() if (at := titled(cells, t))}
    return "latlon" in found or any(
        found.get(a) and found.get(b) and found[a] != found[b]
        for a, b in (("x", "y"), ("lat", "lon"))
    )


def has_ids(cells: Sequence[str]) -> bool:
    return bool(_roles(cells, ("id", "location")))


def _roles(cells: Sequence[str], roles: Collection[str] = NAMES) -> dict[str, list[int]]:
    return {
        role: at
        for role in roles
        if (at := candidates(cells, role, NAMES) or candidates(cells, role, GUESSES))
    }


def unrecognised(header: Row, options: ReadOptions) -> InputError:
    """For a table in which no columns give the places."""
    return InputError(f"line {header.line}: {lack_of_places(header.cells, options)}")


def lack_of_places(header: Sequence[str], options: ReadOptions) -> str:
    seen = f"the titles seen are {show_titles(header)}"
    if options.has_matrix:
        return f'no column has the ids; {seen}. Name it, as in --column id="Shop"'
    naming = 'name them, as in --column lat="North" --column lon="East"'
    if addresses := address_titles(header):
        return (
            f"there are addresses ({show_titles(addresses)}) but no coordinates: they need "
            f"geocoding first, which dvrp does not do; {seen}. If two hold coordinates, {naming}"
        )
    other = "; if another file has them, pass it as --places" * (not options.places)
    return f"no columns are x and y, or lat and lon; {seen}. If two are, {naming}{other}"


def address_titles(header: Sequence[str]) -> list[str]:
    return [title for title in header if is_called(title, ADDRESS)]


def may_repeat(title: str) -> bool:
    """Whether a column of ids names customers, who may order twice."""
    return is_called(title, CUSTOMER)
