"""What a planner should know of how the orders were read."""

from collections.abc import Sequence

from dvrp.formats.assembly import Base, Entry
from dvrp.formats.orders.depots import Yard
from dvrp.formats.orders.places import has_places
from dvrp.formats.orders.plausibility import note_implausible
from dvrp.formats.orders.table import Orders
from dvrp.formats.orders.times import Written, has_release_times
from dvrp.formats.text.files import listed, note


def note_assumptions(
    orders: Orders,
    yards: dict[str, Yard],
    bases: dict[str, Base],
    entries: Sequence[Entry],
    written: Sequence[Written],
) -> None:
    orders.note_columns()
    if any(each.release for each in written) and not has_release_times(written):
        note("the releases are dates with no time of day, so every order is known at opening time")
    ends = [end for each in written for end in each.window if isinstance(end, float)]
    if orders.is_geographic and ends and max(ends) <= 24:
        note("the windows are numbers, so they are taken as minutes; for hours, pass a clock --day")
    names = [
        f"the depot on line {yard.row.line}" if yard.row else "the depot given by --depot"
        for yard in yards.values()
    ]
    names += [f"line {entry.line}: {entry.id}" for entry in entries]
    if has_places(orders):
        places = [(base.x, base.y) for base in bases.values()]
        places += [(entry.x, entry.y) for entry in entries]
        note_implausible(names, places, orders.is_geographic)
    if any(yards) and (idle := [entry.id for entry in entries if not entry.size]):
        note(f"no vehicle's depot, so served as orders with no demand: {listed(idle)}")
